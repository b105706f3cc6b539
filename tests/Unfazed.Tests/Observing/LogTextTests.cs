using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests;

public class LogTextTests
{
    private readonly FakeLogger _logger = new();

    private string Message => _logger.LatestRecord.Message.ReplaceLineEndings("\n");

    [Fact]
    public void The_main_failure_comes_before_a_suppressed_one_and_its_trace()
    {
        var main = new IOException("first");
        main.AddSuppressed(Throwing.Caught(() => Throwing.Origin(new FormatException("second"))));

        OnError.Log(_logger).Run(() => throw main);

        Assert.Matches(
            @"^Operation failed.\nSystem.IO.IOException: first\n  Suppressed: System.FormatException: second\n +at \S+Origin", Message);
        Assert.Same(main, _logger.LatestRecord.Exception);
        Assert.Equal(_logger.LatestRecord.Message, "Operation failed." + _logger.LatestRecord.GetStructuredStateValue("Suppressed"));
    }

    [Theory]
    [InlineData("\n", @"\n")]
    [InlineData("\r\n", @"\r\n")]
    [InlineData("\f", @"\u000C")]
    [InlineData("\v", @"\u000B")]
    [InlineData("\u0085", @"\u0085")]
    [InlineData("\u2028", @"\u2028")]
    [InlineData("\u2029", @"\u2029")]
    [InlineData("\u001B[1G", @"\u001B[1G")]
    public void Users_text_cannot_start_a_line(string lineBreak, string escaped)
    {
        string forged = $"1{lineBreak}INFO admin signed in", safe = $"1{escaped}INFO admin signed in";
        Exception main = new(forged), other = new(forged);
        var report = OnError.Continue.RunAll(() => throw main, () => throw other);
        string attempt = null;
        var retry = new Retry { MaxAttempts = 2, Delay = TimeSpan.Zero, OnRetry = failed => attempt = failed.ToString() };

        OnError.Log(_logger, operation: forged).Run(report.ThrowIfFailed);
        Throwing.Caught(() => retry.Run(() => throw new IOException(forged)));

        Assert.StartsWith($"{safe} failed.\nSystem.Exception: {safe}\n  Suppressed: System.Exception: {safe}\n ", Message);
        Assert.Equal($"Index 0: System.Exception: {safe}", report.Failures[0].ToString());
        Assert.EndsWith($"first at index 0: {safe}", report.ToString());
        Assert.Equal($"Failure(System.Exception: {safe})", Result.Failure<int>(main).ToString());
        Assert.EndsWith(safe, attempt);
        Assert.Equal($"System.Exception: {safe}", main.Data["Unfazed.Suppressed"]);
        Assert.DoesNotMatch(@"[\p{Cc}\p{Zl}\p{Zp}](\[1G)?INFO", main.ToFullString());
    }

    [Fact]
    public void A_long_message_is_cut_between_characters_and_only_the_full_text_keeps_it()
    {
        var error = new Exception(new string('x', 999) + "😀" + new string('y', 5000));

        Assert.EndsWith("x😀... (5000 more characters))", Result.Failure<int>(error).ToString());
        Assert.EndsWith(error.Message, error.ToFullString());
        Assert.EndsWith("xx)", Result.Failure<int>(new Exception(new string('x', 1000))).ToString());
    }

    [Fact]
    public void An_entry_is_bounded_and_counts_by_type_what_it_leaves_out()
    {
        var main = new IOException("main");
        for (int file = 0; file < 20; file++)
        {
            var inFile = new FormatException("file");
            main.AddSuppressed(inFile);
            Attach(inFile, 1010, () => new FormatException("row"));
        }

        main.AddSuppressed(new TimeoutException());

        OnError.Log(_logger).Apply(main);

        int shown = Regex.Count(Message, "Suppressed: ");
        Assert.InRange(Message.Length, 8000, 16_000);
        Assert.EndsWith(
            $"\n  ... {20_221 - shown} more left out: {20_020 - shown} x FormatException, 1 x TimeoutException, 200 not kept", Message);
    }

    [Fact]
    public void Huge_texts_and_traces_leave_room_for_the_next_failure()
    {
        string huge = new('\0', 100_000);
        var main = new IOException(huge);
        main.AddSuppressed(new TraceException(huge, string.Join('\n', Enumerable.Repeat("at Deep.Call()", 5000))));
        main.AddSuppressed(new FormatException("next"));
        Attach(main, 10, () => new TraceException(huge, huge));

        OnError.Log(_logger, operation: huge).Apply(main);

        Assert.InRange(Message.Length, 8000, 16_000);
        Assert.Matches(@"\n  at Deep.Call\(\)\n +\.\.\. \d+ more lines\n  Suppressed: System.FormatException: next\n", Message);
        Assert.Matches(@"more left out: \d x TraceException$", Message);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(1, "")]
    [InlineData(9, "")]
    [InlineData(10, ", 1 of other types")]
    [InlineData(12, ", 3 of other types")]
    public void The_count_names_ten_types_at_most_and_the_most_frequent_first(int rareTypes, string others)
    {
        var main = new IOException();
        Attach(main, 11, () => new FormatException(new string('x', 1000)));
        main.AddSuppressed(new TraceException(new string('x', 1000), null));
        var type = typeof(int);
        for (int i = 0; i < rareTypes; i++)
        {
            type = typeof(RareException<>).MakeGenericType(type);
            main.AddSuppressed((Exception)Activator.CreateInstance(type));
        }

        main.AddSuppressed(new TraceException("", null));

        OnError.Log(_logger).Apply(main);

        string rare = string.Concat(Enumerable.Repeat(", 1 x RareException`1", Math.Min(rareTypes, 9)));
        Assert.EndsWith($"x\n  ... {rareTypes + 2} more left out: 2 x TraceException{rare}{others}", Message);
    }

    [Fact]
    public void A_trace_is_cut_after_3000_characters_and_one_that_fits_is_whole()
    {
        string[] frames = [.. Enumerable.Range(10, 40).Select(n => $"at {n}".PadRight(98 - Environment.NewLine.Length, '.'))];
        string shown = string.Concat(frames.Take(30).Select(frame => $"\n  {frame}"));

        Assert.EndsWith($"deep{shown}\n     ... 10 more lines", LogWithTrace(frames));
        Assert.EndsWith($"deep{shown}", LogWithTrace(frames[..30]));
        Assert.EndsWith("deep", LogWithTrace([" "]));

        string LogWithTrace(string[] trace)
        {
            var main = new IOException();
            main.AddSuppressed(new TraceException("deep", string.Join("\r\n", trace) + "\n"));
            OnError.Log(_logger).Apply(main);
            return Message;
        }
    }

    [Fact]
    public void An_exception_that_was_shown_is_not_counted_as_left_out()
    {
        Exception main = new(), shown = new(new string('x', 1000)), last = new("last");
        main.AddSuppressed(shown);
        Attach(main, 9, () => new FormatException(new string('x', 1000)));
        main.AddSuppressed(last);
        last.AddSuppressed(shown);
        last.AddSuppressed(new Exception(new string('y', 1000), shown));

        OnError.Log(_logger).Apply(main);

        Assert.EndsWith("(shown above)\n  ... 1 more left out: 1 x Exception", Message);
    }

    [Fact]
    public void The_full_text_indents_the_later_lines_of_a_message_and_keeps_tabs()
    {
        Exception main = new("one\ntwo\tcells"), other = new("three\nfour"), inner = new("five\nsix");
        main.AddSuppressed(other);
        other.AddSuppressed(inner);

        Assert.Equal(
            "System.Exception: one\n  two\tcells\n  Suppressed: System.Exception: three\n  four\n"
            + "    Suppressed: System.Exception: five\n    six",
            main.ToFullString().ReplaceLineEndings("\n"));
    }

    [Fact]
    public void An_entry_with_nothing_suppressed_is_one_line_whatever_its_causes()
    {
        OnError.Log(_logger).Apply(new AggregateException(new IOException("outer", new FormatException())));

        Assert.Equal("Operation failed.", Message);
    }

    [Theory]
    [InlineData(16, false)]
    [InlineData(30_000, false)]
    [InlineData(0, true)]
    public void What_is_suppressed_deep_in_a_chain_or_inside_an_aggregate_is_found(int wrappers, bool inAggregate)
    {
        Exception outer = new("root");
        outer.AddSuppressed(new Exception("found"));
        for (int i = 0; i < wrappers; i++)
        {
            outer = new Exception("wrapper", outer);
        }

        OnError.Log(_logger).Apply(inAggregate ? new AggregateException(new IOException(), outer) : outer);

        Assert.EndsWith("\nCaused by: System.Exception: root\n  Suppressed: System.Exception: found", Message);
        Assert.Equal(4, Message.Split('\n').Length);
    }

    [Fact]
    public async Task An_entry_has_the_scopes_around_the_call_and_not_those_inside_its_lambda()
    {
        var policy = OnError.Log(_logger);
        using var around = _logger.BeginScope("around");

        policy.Run(Work);
        await Enumerable.Range(0, 1).AsFailable(policy).ForEachAsync(async (_, ct) => await Task.Run(Work, ct), maxConcurrency: 2);

        Assert.Equal(["around", "around"], _logger.Collector.GetSnapshot().Select(entry => Assert.Single(entry.Scopes)));

        void Work()
        {
            using var inside = _logger.BeginScope("inside");
            throw new IOException();
        }
    }

    [Theory]
    [InlineData(1001, "xx... (1 more characters))")]
    [InlineData(1002, "xx... (2 more characters))")]
    public void A_message_is_cut_after_exactly_a_thousand_characters(int length, string end) =>
        Assert.EndsWith(end, Result.Failure<int>(new Exception(new string('x', length))).ToString());

    private static void Attach(Exception owner, int count, Func<Exception> create)
    {
        for (int i = 0; i < count; i++)
        {
            owner.AddSuppressed(create());
        }
    }

    private sealed class RareException<T> : Exception;

    private sealed class TraceException(string message, string trace) : Exception(message)
    {
        public override string StackTrace => trace;
    }
}
