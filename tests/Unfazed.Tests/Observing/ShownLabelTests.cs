using System.Globalization;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests;

/// <summary>How a pipeline's label and name appear in log entries, in text and in JSON.</summary>
public class ShownLabelTests
{
    private const string Error = """{"Type":"System.FormatException","Message":"bad"}""";

    private static readonly string[] OneRow = ["secret"];

    private readonly FakeLogger _logger = new();

    [Fact]
    public async Task Every_kind_of_run_logs_the_label_under_its_own_event_id_and_never_the_item()
    {
        var rows = OneRow.AsFailable(OnError.Log(_logger), row => row.Length).Named("Import").Select(row => row + "!");

        rows.ForEach(Fail);
        rows.InParallel(2).ForEach(Fail);
        await rows.ForEachAsync(async (row, ct) => await Task.Run(() => Fail(row), ct), maxConcurrency: 2);
        rows.ForEachChunk(10, chunk => Fail(chunk[0]));

        Assert.Equal(4, _logger.Collector.Count);
        Assert.All(_logger.Collector.GetSnapshot(), entry =>
        {
            Assert.Equal((4, "Import failed for 6 at index 0."), (entry.Id.Id, entry.Message));
            Assert.Equal("6", entry.GetStructuredStateValue("Label"));
            Assert.Equal("{Operation} failed for {Label} at index {Index}.{Suppressed}", entry.GetStructuredStateValue("{OriginalFormat}"));
        });
    }

    [Fact]
    public void A_null_label_gives_the_plain_entry_and_the_policys_operation_wins_over_the_name()
    {
        OneRow.AsFailable(OnError.Log(_logger, operation: "Parse"), _ => null).Named("Import").ForEach(Fail);

        Assert.Equal((2, "Parse failed at index 0."), (_logger.LatestRecord.Id.Id, _logger.LatestRecord.Message));
    }

    [Fact]
    public void A_label_reads_the_same_in_every_culture_and_stays_on_one_line()
    {
        (object Label, string Text, string Json)[] cases =
        [
            (42, "42", "42"),
            (ulong.MaxValue, "18446744073709551615", "18446744073709551615"),
            (1.5m, "1.5", "1.5"),
            (1.5, "1.5", "\"1.5\""),
            (new DateOnly(2026, 1, 2), "2026-01-02", "\"2026-01-02\""),
            (new DateTime(2026, 1, 2, 3, 4, 5, DateTimeKind.Utc), "2026-01-02T03:04:05.0000000Z", "\"2026-01-02T03:04:05.0000000Z\""),
            (Guid.Empty, Guid.Empty.ToString(), $"\"{Guid.Empty}\""),
            ((7, "a\nb"), @"(7, a\nb)", @"""(7, a\nb)"""),
            (new BrokenLabel(), "(unreadable: System.IO.IOException)", "\"(unreadable: System.IO.IOException)\""),
        ];
        var original = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            Assert.All(cases, expected =>
            {
                var report = OneRow.AsFailable(OnError.Log(_logger), _ => expected.Label).ForEach(Fail);

                Assert.Equal($"Operation failed for {expected.Text} at index 0.", _logger.LatestRecord.Message);
                Assert.Equal($"Index 0 ({expected.Text}): System.FormatException: bad", report.Failures[0].ToString());
                Assert.EndsWith($"first at index 0 ({expected.Text}): bad", report.ToString());
                Assert.Equal($$"""{"Index":0,"Label":{{expected.Json}},"Error":{{Error}}}""", JsonSerializer.Serialize(report.Failures[0]));
            });
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void A_report_names_the_item_that_ended_its_run()
    {
        Report ended = default;
        var rows = OneRow.AsFailable(OnError.Log(_logger).ThenThrow(), row => row.Length).OnEnd(report => ended = report);

        Throwing.Caught(() => rows.ForEach(Fail));

        Assert.EndsWith($"{Environment.NewLine}  ended at index 0 (6) by System.FormatException: bad", ended.ToString());
        Assert.Contains($$""","ResumeAt":0,"EndedBy":{"Index":0,"Label":6,"Error":{{Error}}},"Status":""", JsonSerializer.Serialize(ended));
    }

    [Fact]
    public void A_sink_gets_a_whole_number_or_a_guid_as_it_is_and_any_other_label_as_text()
    {
        object[] asTheyAre = [(sbyte)1, (byte)1, (short)1, (ushort)1, 1, 1u, 1L, 1UL, Guid.Empty];
        var sink = new LabelSink();

        asTheyAre.Concat([1.5m, 1.5, 'c']).AsFailable(OnError.Log(sink), label => label).ForEach(_ => Fail(""));

        Assert.Equal([.. asTheyAre, "1.5", "1.5", "c"], sink.Labels);
    }

    private static void Fail(string row) => throw new FormatException("bad");

    private sealed class BrokenLabel
    {
        public override string ToString() => Throwing.Origin(new IOException()).ToString();
    }

    private sealed class LabelSink : ILogger
    {
        public List<object> Labels { get; } = [];

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
                Labels.Add(((IEnumerable<KeyValuePair<string, object>>)state).Single(pair => pair.Key == "Label").Value);
    }
}
