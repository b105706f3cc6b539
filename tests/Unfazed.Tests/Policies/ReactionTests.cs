using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests;

public class ReactionTests
{
    private readonly Exception _failure = new IOException("disk");
    private readonly List<Exception> _handled = [];
    private readonly FakeLogger _logger = new();

    [Fact]
    public void ThenThrow_handles_and_then_throws_the_same_exception()
    {
        var thrown = Throwing.Caught(() => OnError.Handle(_handled.Add).ThenThrow().Get(() => Throwing.Origin(_failure)));

        Throwing.AssertThrownFromOrigin(_failure, thrown);
        Assert.Equal([_failure], _handled);
        Assert.Empty(thrown.GetSuppressed());
    }

    [Fact]
    public void A_handler_that_throws_wins_with_the_failure_attached()
    {
        var fromHandler = new FormatException();

        Assert.Same(fromHandler, Throwing.Caught(() => OnError.Handle(_ => throw fromHandler).Run(() => throw _failure)));
        Assert.Equal([_failure], fromHandler.GetSuppressed());
    }

    [Fact]
    public void A_translation_keeps_the_original_as_a_cause_or_else_suppressed()
    {
        Exception Translated(Func<Exception, Exception> translate) =>
            Throwing.Caught(() => OnError.Translate(translate).Run(() => throw _failure));

        var wrapped = Translated(e => new InvalidDataException("", new AggregateException(e)));
        var bare = Translated(_ => new InvalidDataException());
        var missing = Translated(_ => null);

        Assert.Empty(Assert.IsType<InvalidDataException>(wrapped).GetSuppressed());
        Assert.Equal([_failure], Assert.IsType<InvalidDataException>(bare).GetSuppressed());
        Assert.Equal([_failure], Assert.IsType<InvalidOperationException>(missing).GetSuppressed());
        Assert.Contains("returned null", missing.Message);
        Assert.Same(_failure, Translated(e => e));
    }

    [Fact]
    public async Task A_policy_reacts_once_to_a_failure_however_its_uses_nest()
    {
        var policy = OnError.Handle(_handled.Add).ThenThrow();
        int[] one = [1];

        Throwing.Caught(() => policy.Run(() => OnError.Handle(_ => { }).ThenThrow().Run(() => policy.Run(() => throw _failure))));
        Throwing.Caught(
            () => one.AsFailable(policy).SelectMany(_ => one.AsFailable(policy).Peek(_ => throw _failure).AsEnumerable()).Count());
        await Throwing.CaughtAsync(
            async () => await policy.RunAsync(async () => await policy.RunAsync(() => Task.FromException(_failure))));

        Assert.Equal([_failure, _failure, _failure], _handled);
    }

    [Fact]
    public async Task A_result_that_a_pipeline_has_dealt_with_is_not_handled_again()
    {
        var policy = OnError.Handle(_handled.Add);
        var source = new[] { _failure }.AsFailable(policy);

        foreach (var failing in new[] { source.Select(Throwing.Origin), source.Bind(Result.Failure<int>) })
        {
            _handled.Clear();
            Assert.Equal(1, failing.AsResults().AsFailable(policy).Bind(result => result).ToBatch().Report.Failed);
            Assert.Equal(0, await failing.SelectAsync((x, _) => ValueTask.FromResult(x)).AsResults()
                .AsFailable(policy).Bind(result => result).CountAsync());
            Assert.Equal([_failure, _failure], _handled);
        }
    }

    [Fact]
    public void Try_lets_pass_what_a_nested_use_threw_but_not_what_an_earlier_one_did()
    {
        var policy = OnError.Handle(e =>
        {
            _handled.Add(e);
            throw _failure;
        });
        Result<int> Inner() => policy.Try<int>(() => throw _failure);

        Assert.Same(_failure, Throwing.Caught(() => _ = policy.Try(Inner)));
        Assert.Single(_handled);
        Assert.Same(_failure, Throwing.Caught(() => _ = Inner()));
        Assert.Equal(2, _handled.Count);
    }

    [Fact]
    public void A_pipeline_leaves_the_callers_own_result_unhandled()
    {
        var stored = Result.Try(() => Throwing.Origin(_failure));
        var pipeline = new[] { stored, stored }.AsFailable(OnError.Handle(_handled.Add)).Bind(result => result);

        Assert.Empty(pipeline.AsEnumerable().ToList());
        Assert.Empty(pipeline.ToList());
        Assert.Equal(4, _handled.Count);
    }

    [Fact]
    public void A_result_remembers_every_policy_that_has_dealt_with_it()
    {
        var (first, second) = (OnError.Handle(_handled.Add), OnError.Handle(_handled.Add));
        IEnumerable<Result<int>> results = [first.Try(_failure, Throwing.Origin)];

        foreach (var policy in new[] { second, first, second })
        {
            results = results.AsFailable(policy).Bind(result => result).AsResults();
        }

        Throwing.AssertThrownFromOrigin(_failure, Throwing.Caught(() => results.Single().ValueOrThrow()));
        Assert.Equal(2, _handled.Count);
    }

    [Fact]
    public void A_shared_failure_that_passes_through_pipelines_keeps_its_trace_short()
    {
        var results = new[] { _failure }.AsFailable(OnError.Continue).Bind(Result.Failure<int>).AsResults();

        int[] frames = [.. Enumerable.Range(0, 50)
            .Select(_ => Throwing.Caught(() => results.Single().ValueOrThrow()).StackTrace.Split('\n').Length)];

        Assert.InRange(frames[^1], 1, frames[0] + 2); // Inlining may move a frame or two.
    }

    [Fact]
    public async Task A_result_or_a_task_that_the_policy_has_dealt_with_is_not_handled_again()
    {
        var policy = OnError.Handle(_handled.Add);
        var (throwing, one) = (policy.ThenThrow(), new[] { _failure });

        Assert.Equal(1, one.AsFailable(policy).Bind(e => policy.Try(e, Throwing.Origin).Map(x => x)).ToBatch().Report.Failed);
        await Throwing.CaughtAsync(async () => await throwing.WhenAllAsync([throwing.GetAsync<int>(_ => throw _failure).AsTask()]));
        Assert.Equal(2, _handled.Count);

        one.AsFailable(policy).Bind(e => OnError.Continue.Try(e, Throwing.Origin)).ToBatch();
        Assert.Equal(3, _handled.Count);
    }

    [Theory]
    [InlineData("task")]
    [InlineData("apply")]
    [InlineData("rethrow")]
    public async Task A_failure_that_was_first_thrown_from_a_result_keeps_the_frames_it_then_gathered(string route)
    {
        var task = LoadAsync();
        var caught = await Throwing.CaughtAsync(() => task);

        var thrown = await Throwing.CaughtAsync(async () =>
        {
            if (route == "apply" && OnError.Throw.Catches(caught))
            {
                OnError.Throw.Apply(caught);
            }

            _ = route == "task" ? await OnError.Throw.WhenAllAsync([task]) : throw caught.Rethrow();
        });

        Assert.Contains(nameof(LoadAsync), thrown.StackTrace);

        async Task<int> LoadAsync() => (await Task.FromResult(Result.Failure<int>(_failure))).ValueOrThrow();
    }

    [Fact]
    public void Nested_translations_by_one_policy_wrap_once_and_by_two_wrap_twice()
    {
        static ThrowingPolicy Wrapping() => OnError.Translate(e => new InvalidDataException("", e));
        var policy = Wrapping();

        Assert.Equal(2, Throwing.Caught(() => policy.Run(() => policy.Run(() => throw _failure))).CausalChain().Count());
        Assert.Equal(3, Throwing.Caught(() => policy.Run(() => Wrapping().Run(() => throw _failure))).CausalChain().Count());
    }

    [Fact]
    public void Log_writes_a_fixed_template_with_users_text_as_an_argument()
    {
        OnError.Log(_logger, LogLevel.Warning, "Sync {0} {Secret}").Run(() => throw _failure);

        var entry = Assert.Single(_logger.Collector.GetSnapshot());
        Assert.Equal(
            (LogLevel.Warning, 1, _failure, "Sync {0} {Secret} failed."), (entry.Level, entry.Id.Id, entry.Exception, entry.Message));
        Assert.Equal("{Operation} failed.{Suppressed}", entry.GetStructuredStateValue("{OriginalFormat}"));
    }

    [Fact]
    public void Log_gives_the_index_and_never_the_item()
    {
        new[] { "fine", "secret" }.AsFailable(OnError.Log(_logger)).Where(item => item != "fine").ForEach(_ => throw _failure);

        var entry = Assert.Single(_logger.Collector.GetSnapshot());
        Assert.Equal((LogLevel.Error, "Operation failed at index 1."), (entry.Level, entry.Message));
        Assert.DoesNotContain(entry.StructuredState, pair => pair.Value?.Contains("secret") is true);
    }

    [Fact]
    public void Log_shows_what_is_suppressed_on_the_failure_and_on_its_causes()
    {
        var outer = new InvalidDataException("outer", _failure);
        outer.AddSuppressed(new Exception("one"));
        _failure.AddSuppressed(new Exception("two", outer));

        OnError.Log(_logger).Apply(outer);

        Assert.Equal(
            """
            Operation failed.
            System.IO.InvalidDataException: outer
              Suppressed: System.Exception: one
            Caused by: System.IO.IOException: disk
              Suppressed: System.Exception: two
              Caused by: System.IO.InvalidDataException: outer (shown above)
            """,
            _logger.LatestRecord.Message.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void A_disabled_level_logs_nothing_and_still_handles()
    {
        var logger = new FakeLogger(FakeLogCollector.Create(new() { CollectRecordsForDisabledLogLevels = true }));
        logger.ControlLevel(LogLevel.Error, enabled: false);

        Assert.False(OnError.Log(logger).Run(() => throw _failure));
        Assert.Equal(0, logger.Collector.Count);
    }

    [Fact]
    public void An_unknown_level_is_refused() =>
        Assert.Contains(
            "not a log level", Assert.Throws<ArgumentOutOfRangeException>("level", () => OnError.Log(_logger, (LogLevel)99)).Message);
}
