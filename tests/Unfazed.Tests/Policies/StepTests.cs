namespace Unfazed.Tests;

public class StepTests
{
    private readonly Exception _handled = new IOException();
    private readonly Exception _unhandled = new FormatException();
    private readonly ErrorPolicy _policy = OnError.Continue.For<IOException>();
    private readonly List<string> _calls = [];

    [Fact]
    public void Every_step_runs_in_order_and_the_report_names_the_one_that_failed()
    {
        Action failing = () => throw _handled;

        var report = _policy.RunAll(() => _calls.Add("a"), failing, () => _calls.Add("c"));

        var failure = Assert.Single(report.Failures);
        Assert.Equal(["a", "c"], _calls);
        Assert.Equal((2, 1, failing, _handled), (report.Succeeded, failure.Index, failure.Item, failure.Exception));
    }

    [Fact]
    public async Task An_unhandled_failure_stops_the_run_and_carries_the_earlier_ones()
    {
        var second = new FormatException();

        var sync = Throwing.Caught(
            () => _ = _policy.RunAll(() => throw _handled, () => Throwing.Origin(_unhandled), () => _calls.Add("late")));
        var async = await Throwing.CaughtAsync(
            async () => _ = await _policy.RunAllAsync([_ => throw _handled, _ => throw second, async _ => await Call("late")]));

        Throwing.AssertThrownFromOrigin(_unhandled, sync);
        Assert.Same(second, async);
        Assert.All([sync, async], thrown => Assert.Equal([_handled], thrown.GetSuppressed()));
        Assert.Empty(_calls);
    }

    [Fact]
    public void A_collection_of_steps_is_never_taken_for_a_target()
    {
        Action[] steps = [() => _calls.Add("a"), () => _calls.Add("b")];
        Func<int> notAnAction = () => 1;

        Assert.Equal([2, 2, 1], new[] { _policy.RunAll(steps), _policy.RunAll(steps.ToList()), _policy.RunAll(steps[0]) }.Select(
            report => report.Succeeded));
        Assert.Equal("ababa", string.Concat(_calls));
        Assert.Contains("RunAllAsync", Assert.Throws<ArgumentException>("target", () => _policy.RunAll(new List<Func<Task>>())).Message);
        Assert.Throws<ArgumentException>("target", () => _policy.RunAll(notAnAction));
        Assert.Equal(1, _policy.RunAll(notAnAction, target => target()).Succeeded);
        Assert.Equal(default, _policy.RunAll("no steps"));
    }

    [Fact]
    public void A_null_step_is_refused_before_any_runs()
    {
        var refusal = Assert.Throws<ArgumentNullException>("steps", () => _policy.RunAll(() => _calls.Add("a"), null));
        Assert.Throws<ArgumentNullException>("steps", () => _policy.RunAllAsync([_ => Call("a"), null]).Now());

        Assert.Contains("index 1", refusal.Message);
        Assert.Empty(_calls);
    }

    [Fact]
    public async Task Cancellation_stops_async_steps_before_the_next_one()
    {
        using var source = new CancellationTokenSource();
        List<Func<CancellationToken, Task>> steps =
            [_ => throw _handled, token => token == source.Token ? source.CancelAsync() : null, _ => Call("late")];

        var thrown = await Throwing.CaughtAsync(async () => _ = await _policy.RunAllAsync(steps, source.Token));

        Assert.Equal(source.Token, Assert.IsType<OperationCanceledException>(thrown).CancellationToken);
        Assert.Equal([_handled], thrown.GetSuppressed());
        Assert.Empty(_calls);
    }

    [Fact]
    public void Async_steps_and_subscribers_run_on_the_callers_context() => SingleThreadContext.Run(async () =>
    {
        var context = SynchronizationContext.Current;
        async Task Step()
        {
            Assert.Same(context, SynchronizationContext.Current);
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }

        Assert.Equal(3, (await OnError.Throw.RunAllAsync([_ => Step(), _ => Step(), _ => Step()])).Succeeded);
        Assert.Equal(2, (await OnError.Throw.RaiseAsync((Func<Task>)Step + Step)).Succeeded);
    });

    [Fact]
    public void Every_kind_of_subscriber_gets_its_arguments_after_one_that_throws()
    {
        var args = new EventArgs();
        Report[] reports =
        [
            _policy.Raise((Action)(() => throw _handled) + (() => _calls.Add("a"))),
            _policy.Raise((Action<string>)(_ => throw _handled) + _calls.Add, "b"),
            _policy.Raise((EventHandler)((_, _) => throw _handled) + ((sender, e) => _calls.Add($"{sender}{e == args}")), "c", args),
            _policy.Raise((EventHandler<int>)((_, _) => throw _handled) + ((sender, e) => _calls.Add($"{sender}{e}")), "d", 4),
            _policy.RaiseEach((Func<string>)(() => throw _handled) + (() => "e"), handler => _calls.Add(handler())),
        ];

        Assert.Equal(["a", "b", "cTrue", "d4", "e"], _calls);
        Assert.All(reports, report => Assert.Equal((1, 0), (report.Succeeded, Assert.Single(report.Failures).Index)));
    }

    [Fact]
    public async Task Every_kind_of_async_subscriber_is_awaited()
    {
        async Task Fail()
        {
            await Task.Yield();
            throw _handled;
        }

        var calls = (Func<string, Task>)Call + (_ => Fail());
        Report[] reports =
        [
            await _policy.RaiseAsync((Func<Task>)(() => Call("a")) + Fail),
            await _policy.RaiseAsync((Func<ValueTask>)(() => new(Call("b"))) + (() => new(Fail()))),
            await _policy.RaiseAsync(calls, "c"),
            await _policy.RaiseAsync((Func<string, ValueTask>)(text => new(Call(text))) + (_ => new(Fail())), "d"),
            await _policy.RaiseEachAsync(calls, (handler, _) => handler("e")),
            await _policy.RaiseEachAsync(calls, async (handler, _) => await handler("f")),
        ];

        Assert.Equal("abcdef", string.Concat(_calls));
        Assert.All(reports, report => Assert.Equal((1, 1), (report.Succeeded, Assert.Single(report.Failures).Index)));
    }

    [Fact]
    public async Task A_subscribers_token_is_the_calls_token_and_not_an_argument()
    {
        using var source = new CancellationTokenSource();
        Task TimeOut(CancellationToken token) => throw (token == source.Token ? new OperationCanceledException() : _unhandled);
        var policy = OnError.Continue.Except<FormatException>();

        Report[] reports =
        [
            await policy.RaiseAsync((Func<CancellationToken, Task>)TimeOut, source.Token),
            await policy.RaiseAsync((Func<CancellationToken, ValueTask>)(ct => new(TimeOut(ct))), source.Token),
            await policy.RaiseAsync((Func<int, CancellationToken, Task>)((x, ct) => TimeOut(x == 1 ? ct : default)), 1, source.Token),
            await policy.RaiseAsync((Func<int, CancellationToken, ValueTask>)((x, ct) => new(TimeOut(x == 1 ? ct : default))), 1, source.Token),
        ];

        Assert.All(reports, report => Assert.Equal(1, report.Failed));
    }

    [Fact]
    public async Task No_subscribers_is_an_empty_run()
    {
        Assert.Equal(default, _policy.Raise(null));
        Assert.Equal(default, await _policy.RaiseAsync((Func<int, Task>)null, 1));
    }

    [Fact]
    public void Success_allocates_nothing()
    {
        var handlers = (EventHandler<int>)((_, _) => { }) + ((_, _) => { });
        var asyncHandlers = (Func<int, Task>)(_ => Task.CompletedTask) + (_ => Task.CompletedTask);

        Assert.Equal(0, Allocation.Of(() =>
        {
            _ = _policy.Raise(handlers, this, 1);
            _ = _policy.RunAll(static () => { }, static () => { });
            _policy.RaiseAsync(asyncHandlers, 1).Now();
        }));
    }

    private async Task Call(string name)
    {
        await Task.Yield();
        _calls.Add(name);
    }
}
