using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests.Observing;

public class LogFirstExitTests
{
    private const string EndingVariable = "UNFAZED_TEST_ENDING";
    private const string Count = "Sync failed 997 more times with System.IO.IOException.";

    [Theory]
    [InlineData("exit")]
    [InlineData("crash")]
    public async Task A_process_that_ends_within_the_minute_logs_the_count_once(string ending)
    {
        using var process = Process.Start(new ProcessStartInfo(Environment.ProcessPath)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [EndingVariable] = ending },
        });

        string[] texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();

        Assert.Single(texts[0].Split('\n'), line => line.Contains(Count, StringComparison.Ordinal));
        Assert.Equal(ending == "crash", process.ExitCode != 0);
    }

    [Fact]
    public void The_count_is_logged_when_asked_for_however_many_runs_have_ended()
    {
        var logger = new FakeLogger();
        var policy = OnError.Continue.For<FormatException>().Else(FailOften(logger));
        for (int run = 0; run < 105; run++)
        {
            _ = policy.RunAll(() => throw new IOException());
        }

        // begin-snippet: observing-log-first-flush
        policy.FlushLog();
        // end-snippet
        policy.FlushLog();

        Assert.Equal(("5", 3 + 100 + 1), (logger.LatestRecord.GetStructuredStateValue("Omitted"), logger.Collector.Count));
    }

    [Fact]
    public void The_process_lets_go_of_a_policy_whose_count_is_written()
    {
        var logger = Use();

        GC.Collect();

        Assert.False(logger.IsAlive);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static WeakReference Use()
        {
            var logger = new FakeLogger();
            FailOften(logger).FlushLog();
            return new(logger);
        }
    }

    /// <summary>Makes the process that the test starts end before it runs any test.</summary>
    [ModuleInitializer]
    internal static void EndIfAsked()
    {
        if (Environment.GetEnvironmentVariable(EndingVariable) is not { } ending)
        {
            return;
        }

        using (var factory = LoggerFactory.Create(logging => logging.AddPlainConsole()))
        {
            FailOften(factory.CreateLogger("Shop"));
        }

        Environment.Exit(ending == "crash" ? throw new InvalidOperationException("crash") : 0);
    }

    private static ErrorPolicy FailOften(ILogger logger)
    {
        var policy = OnError.LogFirst(3, logger, operation: "Sync");
        for (int i = 0; i < 1000; i++)
        {
            policy.Apply(new IOException("The service is down."));
        }

        return policy;
    }
}
