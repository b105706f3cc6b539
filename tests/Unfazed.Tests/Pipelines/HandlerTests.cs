using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests;

/// <summary>Labels, typed handlers, async handlers and <c>OnEnd</c>.</summary>
public class HandlerTests
{
    private static readonly string[] Rows = ["1", "x", "0"];
    private readonly List<string> _events = [];
    private readonly List<Report> _ends = [];
    private readonly Exception _broken = new IOException();

    [Fact]
    public async Task A_label_and_a_typed_handler_get_the_sources_item_whichever_stage_failed_and_only_then()
    {
        string Label(string row)
        {
            _events.Add(row);
            return $"<{row}>";
        }

        Batch<int>[] batches =
        [
            Rows.AsFailable(OnError.Continue, Label).Select(int.Parse).Select(x => 1 / x).ToBatch(),
            await Rows.ToAsyncEnumerable().AsFailable(OnError.Continue, Label).Select(int.Parse).Select(x => 1 / x).ToBatchAsync(),
        ];
        Rows.AsFailable(OnError.Continue, (row, e) => _events.Add($"{row.Length} {e.GetType().Name}")).Select(int.Parse).Count();
        await Rows.ToAsyncEnumerable().AsFailable(OnError.Continue, (row, _) => _events.Add(row)).Select(int.Parse).CountAsync();
        Assert.Throws<FormatException>(() => Rows.AsFailable(OnError.Throw, Label).Select(int.Parse).Count());

        Assert.All(batches, batch => Assert.Equal(["<x>", "<0>"], batch.Failures.Select(failure => failure.Label)));
        Assert.Equal(["x", "0", "x", "0", "1 FormatException", "x"], _events);
    }

    [Fact]
    public void A_failure_that_is_logged_and_thrown_has_its_label_and_the_runs_name_in_the_log_and_its_label_in_the_report()
    {
        var logger = new FakeLogger();

        var thrown = Throwing.Caught(
            () => Rows.AsFailable(OnError.Log(logger).ThenThrow(), row => $"<{row}>").Named("sum").OnEnd(_ends.Add).Select(int.Parse)
                .Count());

        Assert.Equal(("<x>", "sum"), (
            logger.LatestRecord.GetStructuredStateValue("Label"), logger.LatestRecord.GetStructuredStateValue("Operation")));
        Assert.Equal(
            (1, "x", "<x>", thrown), (_ends[0].EndedBy.Index, _ends[0].EndedBy.Item, _ends[0].EndedBy.Label, _ends[0].EndedBy.Exception));
        Assert.Equal((1, 0, 1), _ends[0].Totals());
    }

    [Theory]
    [InlineData("label")]
    [InlineData("typed")]
    [InlineData("async")]
    public async Task One_that_throws_ends_the_run_with_the_failure_attached_and_the_item_unsettled(string kind)
    {
        var thrown = await Throwing.CaughtAsync(async () => _ = kind switch
        {
            "label" => Rows.AsFailable(OnError.Continue, _ => throw _broken).OnEnd(_ends.Add).Select(int.Parse).Count(),
            "typed" => Rows.AsFailable(OnError.Continue, (_, _) => throw _broken).OnEnd(_ends.Add).Select(int.Parse).Count(),
            _ => await Parsed().OnFailureAsync((_, _) => Task.FromException(_broken)).CountAsync(),
        });

        Assert.Same(_broken, thrown);
        Assert.Same(Assert.Single(_ends).EndedBy.Exception, Assert.IsType<FormatException>(Assert.Single(thrown.GetSuppressed())));
        Assert.Equal((1, 1), (_ends[0].Succeeded, _ends[0].ResumeAt));
    }

    [Fact]
    public void The_failure_of_a_handler_that_throws_is_attached_even_after_a_thousand_others()
    {
        Exception last = null;

        var thrown = Throwing.Caught(() => Enumerable.Range(0, 1100).AsFailable(OnError.Continue, (x, _) => _ = x == 1099 ? throw _broken : last)
            .Bind(_ => Result.Failure<int>(last = new FormatException())).Count());

        Assert.Contains(last, thrown.GetSuppressed());
    }

    [Fact]
    public async Task Handlers_run_in_the_order_given_and_the_run_waits_for_each()
    {
        async Task Write(string text)
        {
            await Task.Yield();
            _events.Add(text);
        }

        await Parsed().OnFailureAsync((failure, _) => Write($"first {failure.Item}")).OnFailure(_ => _events.Add("second"))
            .OnFailureAsync(async (_, _) => await Write("third")).ForEachAsync(x => Write($"{x}"));

        Assert.Equal(["1", "first x", "second", "third", "0"], _events);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_dead_letter_is_written_and_no_two_at_once(bool unordered)
    {
        var gauge = new Gauge();
        var source = Enumerable.Range(0, 200).AsFailable(OnError.Continue);

        await (unordered ? source.Unordered() : source).OnFailureAsync(async (failure, _) =>
        {
            using var call = gauge.Enter();
            await Task.Yield();
            _events.Add($"{failure.Index}");
        }).ForEachAsync(_ => Task.FromException(_broken), maxConcurrency: 8).Soon();

        Assert.Equal((200, 1), (_events.Distinct().Count(), gauge.Peak));
    }

    [Fact]
    public async Task A_dead_letter_is_still_written_while_an_early_end_cancels_the_other_work()
    {
        var failed = new TaskCompletionSource();

        await new[] { 0, 1 }.AsFailable(OnError.Continue)
            .OnFailureAsync((failure, ct) => Task.Run(() => _events.Add($"{failure.Item}"), ct))
            .SelectAsync(async (x, ct) =>
            {
                await (x == 0 ? failed.Task : Task.CompletedTask);
                _ = x == 1 && failed.TrySetResult();
                await Task.Delay(x == 0 ? 0 : Timeout.Infinite, ct).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                return x == 0 ? x : throw _broken;
            }, 2).FirstOrNoneAsync().Soon();

        Assert.Equal(["1"], _events);
    }

    [Fact]
    public async Task OnEnd_is_called_once_on_any_terminal_and_a_value_in_a_loops_body_is_not_yet_settled()
    {
        _ = Parsed().Count();
        _ = Parsed().FirstOrNone();
        _ = Parsed().Collect(c => c.Count());
        _ = Parsed().AsEnumerable().ToList();
        _ = Parsed().AsEnumerable().First(x => x == 0);
        _ = await Parsed().SelectAsync(x => Task.FromResult(x)).AsAsyncEnumerable().ToListAsync();
        _ = await Parsed().SelectAsync(x => Task.FromResult(x)).AsAsyncEnumerable().FirstAsync();
        _ = Parsed().AsResults().First(result => result.IsFailure);

        Assert.Equal(
            [(2, 1, 3), (1, 0, 1), (2, 1, 3), (2, 1, 3), (2, 1, 2), (2, 1, 3), (1, 0, 0), (1, 1, 1)], _ends.Select(Waiting.Totals));
        Assert.Equal("x", _ends[0].Failures[0].Item);
        Assert.All(_ends, report => Assert.Null(report.EndedBy));
    }

    [Fact]
    public void OnEnd_comes_after_the_source_is_closed_and_its_failure_does_not_hide_an_earlier_one()
    {
        using var source = new StrictSequence<string>(Rows);

        var thrown = Throwing.Caught(() => source.AsFailable(OnError.Throw).OnEnd(_ => throw _broken)
            .OnEnd(report => _events.Add($"{source.Disposed} {report.Totals()} {report.EndedBy.Item}")).Select(int.Parse).Count());

        Assert.Equal([_broken], Assert.IsType<FormatException>(thrown).GetSuppressed());
        Assert.Equal(["1 (1, 0, 1) x"], _events);
        Assert.Same(_broken, Throwing.Caught(() => Parsed().OnEnd(_ => throw _broken).Count()));
    }

    [Fact]
    public void No_item_has_ended_a_run_that_was_cancelled_or_ran_out_of_budget_or_survived_an_exception()
    {
        Throwing.Caught(() => Parsed().ForEach(_ => throw new OperationCanceledException()));
        Throwing.Caught(() => Parsed().MaxFailures(0).Count());
        Rows.AsFailable(OnError.Throw).OnEnd(_ends.Add).ForEach(_ => Throwing.SurviveReplacedException());

        Assert.Equal([(0, 0, 0), (1, 1, 2), (3, 0, 3)], _ends.Select(Waiting.Totals));
        Assert.All(_ends, report => Assert.Null(report.EndedBy));
    }

    [Fact]
    public void An_item_that_a_collector_failed_on_is_not_settled()
    {
        Throwing.Caught(() => Parsed().Collect(c => c.Sum(x => 1 / x)));

        Assert.Equal(((1, 1, 2), "0"), (_ends[0].Totals(), _ends[0].EndedBy.Item));
    }

    [Theory]
    [InlineData("Count", false)]
    [InlineData("AsEnumerable", false)]
    [InlineData("ForEach", true)]
    public void A_failed_item_is_kept_only_where_something_can_read_it(string terminal, bool isKept)
    {
        var (first, isAlive) = (new WeakReference(null), !isKept);
        [MethodImpl(MethodImplOptions.NoInlining)]
        object Make(int index)
        {
            object item = new();
            first.Target = index == 0 ? item : first.Target;
            return item;
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        object Check(int index)
        {
            if (index == 3)
            {
                GC.Collect();
                isAlive = first.IsAlive;
            }

            return Make(index);
        }

        var pipeline = Enumerable.Range(0, 4).Select(Check).AsFailable(OnError.Continue, item => item)
            .Select<int>(_ => throw new FormatException());
        _ = terminal switch
        {
            "Count" =>
            pipeline.Count(),
            "AsEnumerable" => pipeline.AsEnumerable().Count(),
            _ => pipeline.ForEach(_ => { }).Failed
        };

        Assert.Equal(isKept, isAlive);
    }

    private Failable<int> Parsed() => Rows.AsFailable(OnError.Continue.For<FormatException>()).OnEnd(_ends.Add).Select(int.Parse);
}
