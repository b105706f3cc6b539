using Microsoft.Extensions.Logging;
using Serilog.Core;
using Serilog.Events;

namespace Unfazed.Tests.Observing;

/// <summary>For tests that redirect the console or listen to the meter, both of which the whole process shares.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class WholeProcess;

internal sealed class SerilogSink : ILogEventSink
{
    public List<LogEvent> Events { get; } = [];

    public Logger CreateLogger() => new Serilog.LoggerConfiguration().WriteTo.Sink(this).CreateLogger();

    public void Emit(LogEvent logEvent) => Events.Add(logEvent);
}

internal static class ConsoleLog
{
    /// <summary>What the console has been given once the factory is disposed.</summary>
    public static string Of(Action<ILoggingBuilder> configure, Action<ILogger> work)
    {
        var original = Console.Out;
        using var text = new StringWriter();
        Console.SetOut(text);
        try
        {
            using var factory = LoggerFactory.Create(configure);
            work(factory.CreateLogger("Shop"));
        }
        finally
        {
            Console.SetOut(original);
        }

        return text.ToString().ReplaceLineEndings("\n");
    }

    public static ILoggingBuilder AddPlainConsole(this ILoggingBuilder logging) => logging.AddSimpleConsole(console =>
    {
        console.ColorBehavior = Microsoft.Extensions.Logging.Console.LoggerColorBehavior.Disabled;
        console.IncludeScopes = true;
    });
}
