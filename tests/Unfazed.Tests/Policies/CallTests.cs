namespace Unfazed.Tests;

public class CallTests
{
    private readonly Exception _failure = new IOException();
    private readonly List<Exception> _handled = [];

    private ErrorPolicy Policy => OnError.Handle(_handled.Add);

    [Fact]
    public void Calls_return_the_value_or_the_handled_failure()
    {
        Assert.True(Policy.Run(() => { }));
        Assert.True(Policy.Run(2, x => Assert.Equal(2, x)));
        Assert.Equal(Result.Success(3), Policy.Try(2, x => x + 1));
        Assert.Equal(3, OnError.Throw.Get(2, x => x + 1));
        Assert.Empty(_handled);

        Assert.False(Policy.Run(() => throw _failure));
        var failed = Policy.Try(() => Throwing.Origin(_failure));

        Throwing.AssertThrownFromOrigin(_failure, Throwing.Caught(() => failed.ValueOrThrow()));
        Assert.Equal([_failure, _failure], _handled);
    }

    [Fact]
    public async Task Every_async_form_gives_the_value_and_passes_the_token_and_state()
    {
        using var source = new CancellationTokenSource();
        var (token, policy) = (source.Token, OnError.Throw);
        int Check(int state, CancellationToken given) => given == token ? state : throw new InvalidOperationException();

        Assert.True(await policy.RunAsync(async ct => Check(await Task.FromResult(1), ct), token));
        Assert.True(await policy.RunAsync(ct => Task.FromResult(Check(1, ct)), token));
        Assert.True(await policy.RunAsync(1, (state, ct) => Task.FromResult(Check(state, ct)), token));
        Assert.Equal(1, (await policy.TryAsync(ct => Task.FromResult(Check(1, ct)), token)).ValueOrThrow());
        Assert.Equal(2, await policy.GetAsync(ct => ValueTask.FromResult(Check(2, ct)), token));
        Assert.Equal(3, await policy.GetAsync(ct => Task.FromResult(Check(3, ct)), token));
        Assert.Equal(4, await policy.GetAsync(4, (state, ct) => Task.FromResult(Check(state, ct)), token));
        Assert.Equal(5, await policy.GetAsync(() => Task.FromResult(5)));
        Assert.Equal(6, await policy.GetAsync(() => ValueTask.FromResult(6)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_throw_before_the_first_await_is_like_one_after_it(bool before)
    {
        async Task<int> Later()
        {
            await Task.Yield();
            return Throwing.Origin(_failure);
        }

        Task<int> Work() => before ? Task.FromResult(Throwing.Origin(_failure)) : Later();
        var (run, attempt, get) = (Policy.RunAsync(Work).AsTask(), Policy.TryAsync(Work).AsTask(), OnError.Throw.GetAsync(Work).AsTask());

        Assert.False(await run);
        Assert.Same(_failure, (await attempt).Error);
        Assert.Same(_failure, await Throwing.CaughtAsync(() => get));
        Assert.False(await OnError.Continue.RunAsync(() => new ValueTask(Work())));
        Assert.Same(_failure, (await OnError.Continue.TryAsync(() => new ValueTask<int>(Work()))).Error);
    }

    [Fact]
    public async Task Cancellation_passes_and_an_inner_timeout_is_a_failure()
    {
        using var source = new CancellationTokenSource();
        var stop = new OperationCanceledException();

        Assert.False(await Policy.RunAsync(_ => throw stop, source.Token));
        Assert.Same(stop, (await Policy.TryAsync<int>(_ => throw stop, source.Token)).Error);
        await source.CancelAsync();

        Assert.Same(stop, await Throwing.CaughtAsync(async () => await Policy.RunAsync(_ => throw stop, source.Token)));
        Assert.Same(stop, await Throwing.CaughtAsync(async () => _ = await Policy.TryAsync<int>(_ => throw stop, source.Token)));
        Assert.Equal(2, _handled.Count);
    }

    [Fact]
    public async Task Every_fault_of_a_lambdas_task_is_kept()
    {
        Exception[] faults = [new(), new(), new(), new()];
        TaskCompletionSource<int> first = new(), second = new();

        var (run, attempt) = (Policy.RunAsync(() => first.Task).AsTask(), Policy.TryAsync(() => second.Task).AsTask());
        first.SetException(faults[..2]);
        await run;
        second.SetException(faults[2..]);
        _ = await attempt;

        Assert.Equal(faults, _handled.SelectMany(e => e.GetSuppressed().Prepend(e)));
    }

    [Fact]
    public async Task A_null_task_is_a_failure_that_says_so()
    {
        Assert.False(await Policy.RunAsync(() => (Task)null));
        Assert.Contains("returned null", Assert.IsType<InvalidOperationException>(Assert.Single(_handled)).Message);
    }

    [Fact]
    public void Success_allocates_nothing()
    {
        var (policy, throwing, done) = (Policy, OnError.Throw, Task.FromResult(1000));
        var wrapped = policy.Wrap((int a, int b) => a + b, 0);

        Assert.Equal(0, Allocation.Of(() =>
        {
            policy.Run(static () => { });
            _ = policy.Try(static () => 1);
            throwing.Get("1", static text => text.Length);
            wrapped(1, 2);
            policy.RunAsync(static _ => ValueTask.CompletedTask).Now();
            _ = policy.TryAsync(done, static (done, _) => done).Now();
            throwing.GetAsync(static _ => ValueTask.FromResult(1000)).Now();
        }));
    }
}
