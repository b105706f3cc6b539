using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests;

/// <summary>When calls share an exception, a handler is shown what its own call attached.</summary>
public class OwnFailuresTests
{
    private readonly Exception _shared = new IOException("config");
    private readonly List<string> _shown = [];
    private readonly FakeLogger _logger = new();

    private ErrorPolicy Showing => OnError.Handle(e => _shown.Add(string.Join(' ', e.RootCause().GetSuppressed().Select(x => x.Message))));

    [Fact]
    public void Each_requests_entry_holds_its_own_failure_and_no_other_also_past_the_thousandth()
    {
        var (config, log) = (new Lazy<int>(() => throw _shared), OnError.Log(_logger));

        for (int user = 1; user <= 1100; user++)
        {
            log.Run(() => OnError.Continue.RunAll(() => _ = config.Value, () => throw new FormatException($"user{user}.")).ThrowIfFailed());

            string entry = _logger.LatestRecord.Message;
            Assert.Contains($"user{user}.", entry);
            Assert.Equal(2, entry.Split("Suppressed: ").Length);
        }

        Assert.Equal(1000, _shared.GetSuppressed().Count);
        Assert.EndsWith("100 more, not kept", _shared.ToFullString());
    }

    [Fact]
    public void Each_step_of_one_run_is_shown_its_own()
    {
        Showing.RunAll(() => FailWith("a"), () => FailWith("b"), () => throw _shared);

        Assert.Equal(["a", "b", ""], _shown);
    }

    [Fact]
    public void What_is_attached_to_a_shared_cause_is_kept_apart_too()
    {
        var wrap = OnError.Translate(e => new InvalidDataException("", e));

        Showing.Run(() => wrap.Run(() => FailWith("a")));
        Showing.Run(() => wrap.Run(() => FailWith("b")));

        Assert.Equal(["a", "b"], _shown);
    }

    [Fact]
    public void Nested_policies_of_one_call_are_shown_the_same_and_a_handler_can_look_twice()
    {
        var twice = OnError.Handle(e => _shown.Add($"{e.GetSuppressed().Count} {e.GetSuppressed().Count}"));

        Showing.Run(() => Showing.ThenThrow().Run(() => FailWith("a")));
        Showing.RunAll(() => Showing.ThenThrow().RunAll(() => FailWith("b")));
        twice.RunAll(() => FailWith("c"));

        Assert.Equal(["a", "a", "b", "b", "1 1"], _shown);
    }

    [Fact]
    public void What_no_handler_has_read_is_shown_to_the_next_however_early_it_was_attached()
    {
        _shared.AddSuppressed(new Exception("early"));
        OnError.Handle(_ => { }).Run(() => FailWith("unread"));

        Showing.Run(() => FailWith("own"));

        Assert.Equal(["early unread own"], _shown);
    }

    [Fact]
    public async Task The_later_faults_of_a_cached_task_belong_to_every_call_that_awaits_it()
    {
        var cached = Task.WhenAll(Task.FromException(_shared), Task.FromException(new FormatException("second")));

        await Showing.RunAsync(() => cached);
        await Showing.RunAsync(() => cached);

        Assert.Equal(["second", "second"], _shown);
    }

    [Fact]
    public void Outside_its_handler_an_exception_shows_everything()
    {
        Showing.Run(() => FailWith("a"));
        int inAnothersHandler = 0, afterANestedHandler = 0;

        OnError.Handle(_ => inAnothersHandler = _shared.GetSuppressed().Count).Run(() => throw new FormatException());
        OnError.Handle(e =>
        {
            OnError.Handle(_ => { }).Run(() => throw new FormatException());
            afterANestedHandler = e.GetSuppressed().Count;
        }).Run(() => FailWith("b"));

        Assert.Equal((1, 1, 2), (inAnothersHandler, afterANestedHandler, _shared.GetSuppressed().Count));
    }

    [Fact]
    public void An_entry_counts_only_what_its_own_call_could_not_keep()
    {
        var log = OnError.Handle(e => _shown.Add(e.ToFullString().Split('\n')[^1].Trim()));

        log.Run(() => FailWith([.. Enumerable.Repeat("x", 1003)]));
        log.Run(() => FailWith("own"));
        log.Run(() => FailWith([.. Enumerable.Repeat("x", 1002)]));

        Assert.Equal(["Suppressed: 3 more, not kept", "Suppressed: System.Exception: own", "Suppressed: 2 more, not kept"], _shown);
    }

    [Fact]
    public void A_Try_is_shown_what_a_policy_inside_it_was_shown()
    {
        _ = Showing.Try(() => Showing.ThenThrow().Run(() => FailWith("a")));

        Assert.Equal(["a", "a"], _shown);
    }

    [Fact]
    public void A_handler_that_looks_twice_in_a_pipeline_sees_its_own_items_failures_both_times()
    {
        var twice = OnError.Handle(e => _shown.Add($"{e.GetSuppressed()[0].Message}{e.GetSuppressed()[0].Message}"));

        new[] { "a", "b" }.AsFailable(twice).ForEach(item => FailWith(item));

        Assert.Equal(["aa", "bb"], _shown);
    }

    [Fact]
    public void A_later_call_that_attaches_nothing_new_is_not_told_of_an_earlier_ones_overflow()
    {
        var log = OnError.Handle(e => _shown.Add(e.ToFullString().Split('\n')[^1].Trim()));

        log.Run(() => FailWith([.. Enumerable.Repeat("x", 1003)]));
        var kept = _shared.GetSuppressed()[0];
        log.Run(() =>
        {
            _shared.AddSuppressed(kept);
            throw _shared;
        });

        Assert.Equal(["Suppressed: 3 more, not kept", "Suppressed: System.Exception: x"], _shown);
    }

    private void FailWith(params string[] messages)
    {
        Array.ForEach(messages, message => _shared.AddSuppressed(new Exception(message)));
        throw _shared;
    }
}
