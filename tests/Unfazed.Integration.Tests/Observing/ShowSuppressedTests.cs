using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Compliance.Classification;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using Microsoft.Extensions.Logging.Testing;
using OpenTelemetry.Logs;
using Serilog;
using Serilog.Formatting.Display;
using ILogger = Microsoft.Extensions.Logging.ILogger;

namespace Unfazed.Tests.Observing;

#pragma warning disable CA1848 // The plain call that most apps make is what is under test.

[Collection<WholeProcess>]
public partial class ShowSuppressedTests
{
    private const string Template = "Cannot save {OrderId}";

    private static readonly string Shown =
        "\nSystem.IO.IOException: first\n  Suppressed: System.FormatException: second".ReplaceLineEndings();

    private readonly IOException _failure = new("first");

    public ShowSuppressedTests() => _failure.AddSuppressed(new FormatException("second"));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_console_shows_it_whether_it_is_added_before_or_after(bool before)
    {
        string text = ConsoleLog.Of(
            logging => _ = before
                ? logging.AddPlainConsole().ShowSuppressedExceptions()
                : logging.ShowSuppressedExceptions().AddPlainConsole(),
            LogInScope);

        Assert.Equal(
            """
            fail: Shop[7]
                  => Tenant acme
                  Cannot save 42
                  System.IO.IOException: first
                    Suppressed: System.FormatException: second
                  System.IO.IOException: first

            """,
            text);
    }

    [Fact]
    public void The_json_console_keeps_the_template_the_properties_and_the_scopes()
    {
        var entry = JsonNode.Parse(ConsoleLog.Of(
            logging => logging.ShowSuppressedExceptions().AddJsonConsole(console => console.IncludeScopes = true), LogInScope));

        Assert.Equal("Cannot save 42" + Shown, (string)entry["Message"]);
        Assert.Equal(Shown, (string)entry["State"]["SuppressedExceptions"]);
        Assert.Equal((Template, 42), ((string)entry["State"]["{OriginalFormat}"], (int)entry["State"]["OrderId"]));
        Assert.Equal("acme", (string)entry["Scopes"][0]["Tenant"]);
    }

    [Fact]
    public void Serilog_gets_a_property_that_an_output_template_can_show()
    {
        var sink = new SerilogSink();
        using var factory = LoggerFactory.Create(logging => logging.ShowSuppressedExceptions().AddSerilog(sink.CreateLogger()));
        using var text = new StringWriter();

        LogInScope(factory.CreateLogger("Shop"));
        OnError.Log(factory.CreateLogger("Shop")).Apply(_failure);
        // begin-snippet: observing-serilog
        const string OutputTemplate = "[{Level:u3}] {Message:lj}{SuppressedExceptions}{NewLine}{Exception}";
        // end-snippet
        sink.Events.ForEach(logged => new MessageTemplateTextFormatter(OutputTemplate).Format(logged, text));

        var entry = sink.Events[0];
        Assert.Equal((Template, _failure), (entry.MessageTemplate.Text, entry.Exception));
        Assert.Equal(("42", "\"acme\""), (entry.Properties["OrderId"].ToString(), entry.Properties["Tenant"].ToString()));
        Assert.Equal(
            $"[ERR] Cannot save 42{Shown}\n{_failure}\n[ERR] Operation failed.{Shown}\n{_failure}\n".ReplaceLineEndings(), text.ToString());
    }

    [Fact]
    public void OpenTelemetry_gets_an_attribute_and_the_same_exception()
    {
        List<LogRecord> records = [];
        using var factory = LoggerFactory.Create(logging => logging.ShowSuppressedExceptions().AddOpenTelemetry(options =>
        {
            options.IncludeScopes = true;
            options.AddInMemoryExporter(records);
        }));
        List<object> scopes = [];

        LogInScope(factory.CreateLogger("Shop"));

        var record = Assert.Single(records);
        record.ForEachScope((scope, all) => all.Add(scope.Scope.ToString()), scopes);
        Assert.Equal((Template, _failure, 7), (record.Body, record.Exception, record.EventId.Id));
        Assert.Equal([new("OrderId", 42), new("SuppressedExceptions", Shown), new("{OriginalFormat}", Template)], record.Attributes);
        Assert.Equal(["Tenant acme"], scopes);
    }

    [Theory]
    [InlineData("Production", false)]
    [InlineData("Development", false)]
    [InlineData("Production", true)]
    public async Task The_hosts_entry_for_an_unhandled_exception_shows_it(string environment, bool serilogIsTheFactory)
    {
        var sink = new SerilogSink();
        var builder = LocalServer.CreateBuilder(environment);
        _ = serilogIsTheFactory ? builder.Host.UseSerilog(sink.CreateLogger()) : (object)builder.Logging.AddSerilog(sink.CreateLogger());
        builder.Logging.AddFilter<Serilog.Extensions.Logging.SerilogLoggerProvider>(null, LogLevel.Error);
        // begin-snippet: observing-show
        builder.Logging.ShowSuppressedExceptions();
        // end-snippet
        await using var app = builder.Build();
        app.MapGet("/", string () => throw new InvalidOperationException("wrapper", _failure));
        using var client = await app.ConnectAsync();

        using var response = await client.GetAsync("/");
        await app.StopAsync();

        var entry = Assert.Single(sink.Events, logged => logged.Exception is not null);
        Assert.Equal(HttpStatusCode.InternalServerError, response.StatusCode);
        Assert.Contains("Microsoft.AspNetCore", entry.Properties["SourceContext"].ToString());
        Assert.Contains("Suppressed: System.FormatException: second", entry.Properties["SuppressedExceptions"].ToString());
    }

    [Fact]
    public void A_factory_that_is_registered_later_still_shows_it_for_typed_loggers()
    {
        var sink = new SerilogSink();
        using var services = new ServiceCollection()
            .AddLogging(logging => logging.ShowSuppressedExceptions())
            .AddSerilog(sink.CreateLogger())
            .BuildServiceProvider();

        LogInScope(services.GetRequiredService<ILogger<Uri>>());

        Assert.Contains("second", Assert.Single(sink.Events).Properties["SuppressedExceptions"].ToString());
        Assert.Equal("\"System.Uri\"", sink.Events[0].Properties["SourceContext"].ToString());
    }

    [Fact]
    public void Nothing_is_shown_twice()
    {
        using var services = new ServiceCollection()
            .AddLogging(logging => logging.ShowSuppressedExceptions().AddFakeLogging().ShowSuppressedExceptions())
            .BuildServiceProvider();
        var logger = services.GetRequiredService<ILogger<Uri>>();
        using var forwarding = LoggerFactory.Create(logging => logging.ShowSuppressedExceptions().AddProvider(new Forwarder(logger)));

        LogInScope(logger);
        LogInScope(forwarding.CreateLogger("Shop"));
        OnError.Log(logger).Apply(_failure);

        Assert.Equal(
            ["Cannot save 42" + Shown, "Cannot save 42" + Shown, "Operation failed." + Shown],
            services.GetFakeLogCollector().GetSnapshot().Select(entry => entry.Message));
    }

    [Fact]
    public void Other_entries_are_passed_on_as_they_are_with_no_allocation()
    {
        var last = new LastState();
        using var factory = LoggerFactory.Create(logging => logging.ShowSuppressedExceptions().AddProvider(new Forwarder(last)));
        var logger = factory.CreateLogger("Shop");
        var plain = new IOException("outer", new FormatException());

        foreach (var error in new[] { null, plain })
        {
            Assert.Equal(0, Allocation.Of(() => logger.Log(LogLevel.Error, 0, "state", error, static (state, _) => state)));
            Assert.Same("state", last.State);
        }

        Assert.Equal(0, Allocation.Of(() => logger.Log(LogLevel.Trace, 0, "state", _failure, static (state, _) => state)));
    }

    [Fact]
    public void Filters_that_name_a_provider_still_apply() => Assert.Empty(ConsoleLog.Of(
        logging => logging.AddPlainConsole().ShowSuppressedExceptions().AddFilter<ConsoleLoggerProvider>(_ => false), LogInScope));

    [Fact]
    public void A_factory_that_the_app_handed_over_is_extended_and_not_disposed()
    {
        var logger = new FakeLogger();
        using var own = LoggerFactory.Create(logging => logging.AddProvider(new Forwarder(logger)));
        var registered = new ServiceCollection().AddSingleton(own).AddLogging(logging => logging.ShowSuppressedExceptions());

        using (var services = registered.BuildServiceProvider())
        {
            services.GetRequiredService<ILoggerFactory>().CreateLogger("Shop").Log(LogLevel.Error, 0, 5, _failure, (n, _) => $"No. {n}");
        }

        Assert.Equal("No. 5" + Shown, logger.LatestRecord.Message);
        Assert.True(own.CreateLogger("Later").IsEnabled(LogLevel.Error));
    }

    [Fact]
    public void A_redacted_property_is_kept_and_stays_redacted()
    {
        using var services = new ServiceCollection()
            .AddRedaction()
            .AddLogging(logging => logging.AddFakeLogging().EnableRedaction().ShowSuppressedExceptions())
            .BuildServiceProvider();

        CannotMail(services.GetRequiredService<ILogger<Uri>>(), _failure, "ann@example.com");

        var entry = services.GetFakeLogCollector().LatestRecord;
        Assert.Equal(("Cannot mail ." + Shown, ""), (entry.Message, entry.GetStructuredStateValue("Address")));
        Assert.Equal([new("SuppressedExceptions", Shown)], (IEnumerable<KeyValuePair<string, object>>)Assert.Single(entry.Scopes));
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "Cannot mail {Address}.")]
    private static partial void CannotMail(ILogger logger, Exception error, [UnknownDataClassification] string address);

    private void LogInScope(ILogger logger)
    {
        using var scope = logger.BeginScope("Tenant {Tenant}", "acme");
        logger.LogError(7, _failure, Template, 42);
    }

    private sealed class Forwarder(ILogger logger) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName) => logger;

        public void Dispose()
        {
        }
    }

    private sealed class LastState : ILogger
    {
        public object State { get; private set; }

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel level) => true;

        public void Log<TState>(LogLevel level, EventId id, TState state, Exception error, Func<TState, Exception, string> formatter) =>
            State = state;
    }
}
