namespace Unfazed.Tests;

/// <summary>Apart from steps, subscribers and cleanups, nothing returns to the caller's context, which may be blocked or busy.</summary>
public class ContextTests
{
    private readonly TaskCompletionSource<int> _gate = new();

    [Fact]
    public void Calls_and_wrappers_finish_without_it()
    {
        var (policy, throwing, gate) = (OnError.Continue, OnError.Throw, _gate.Task);
        ValueTask Wait() => new(gate);
        ValueTask<int> Value() => new(gate);

        AssertFinish(() =>
        [
            policy.RunAsync(Wait).AsTask(),
            policy.TryAsync(Value).AsTask(),
            throwing.GetAsync(Value).AsTask(),
            policy.WhenAllAsync([gate]).AsTask(),
            policy.WrapAsync(_ => Wait())(default).AsTask(),
            policy.WrapAsync<int>((_, _) => Wait())(1, default).AsTask(),
            policy.WrapAsync<int, int>((_, _, _) => Wait())(1, 2, default).AsTask(),
            policy.WrapAsync<int, int, int>((_, _, _, _) => Wait())(1, 2, 3, default).AsTask(),
            policy.WrapAsync(_ => gate)(default),
            policy.WrapAsync<int>((_, _) => gate)(1, default),
            policy.WrapAsync<int, int>((_, _, _) => gate)(1, 2, default),
            policy.WrapAsync<int, int, int>((_, _, _, _) => gate)(1, 2, 3, default),
            policy.WrapAsync(_ => Value(), 0)(default).AsTask(),
            policy.WrapAsync<int, int>((_, _) => Value(), 0)(1, default).AsTask(),
            policy.WrapAsync<int, int, int>((_, _, _) => Value(), 0)(1, 2, default).AsTask(),
            policy.WrapAsync<int, int, int, int>((_, _, _, _) => Value(), 0)(1, 2, 3, default).AsTask(),
            policy.WrapAsync(_ => gate, 0)(default),
            policy.WrapAsync<int, int>((_, _) => gate, 0)(1, default),
            policy.WrapAsync<int, int, int>((_, _, _) => gate, 0)(1, 2, default),
            policy.WrapAsync<int, int, int, int>((_, _, _, _) => gate, 0)(1, 2, 3, default),
            policy.WrapAsync<int>(_ => Value(), _ => 0)(default).AsTask(),
            policy.WrapAsync<int, int>((_, _) => Value(), _ => 0)(1, default).AsTask(),
            policy.WrapAsync<int, int, int>((_, _, _) => Value(), _ => 0)(1, 2, default).AsTask(),
            policy.WrapAsync<int, int, int, int>((_, _, _, _) => Value(), _ => 0)(1, 2, 3, default).AsTask(),
            policy.WrapAsync<int>(_ => gate, _ => 0)(default),
            policy.WrapAsync<int, int>((_, _) => gate, _ => 0)(1, default),
            policy.WrapAsync<int, int, int>((_, _, _) => gate, _ => 0)(1, 2, default),
            policy.WrapAsync<int, int, int, int>((_, _, _, _) => gate, _ => 0)(1, 2, 3, default),
            throwing.WrapAsync(_ => Value())(default).AsTask(),
            throwing.WrapAsync<int, int>((_, _) => Value())(1, default).AsTask(),
            throwing.WrapAsync<int, int, int>((_, _, _) => Value())(1, 2, default).AsTask(),
            throwing.WrapAsync<int, int, int, int>((_, _, _, _) => Value())(1, 2, 3, default).AsTask(),
            throwing.WrapAsync(_ => gate)(default),
            throwing.WrapAsync<int, int>((_, _) => gate)(1, default),
            throwing.WrapAsync<int, int, int>((_, _, _) => gate)(1, 2, default),
            throwing.WrapAsync<int, int, int, int>((_, _, _, _) => gate)(1, 2, 3, default),
        ]);
    }

    [Fact]
    public void Retries_finish_without_it()
    {
        var clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider();
        var retry = new Retry { MaxAttempts = 2, TimeProvider = clock };
        int attempts = 0;
        _gate.Task.ContinueWith(_ => clock.Advance(TimeSpan.FromSeconds(1)), TaskScheduler.Default);

        AssertFinish(() =>
        [
            retry.RunAsync(_ => _gate.Task).AsTask(),
            retry.GetAsync(_ => ++attempts == 1 ? throw new IOException() : _gate.Task).AsTask(),
            retry.UntilAsync(_ => Task.FromResult(0), _ => false).AsTask(),
            (retry with { MaxAttempts = 1 }).UntilAsync(_ => Task.FromResult(Resource.DeferAsync(() => _gate.Task)), _ => false).AsTask(),
        ]);
    }

    [Fact]
    public void Pipelines_finish_without_it_wherever_they_first_wait()
    {
        var (gate, one) = (_gate.Task, new[] { 1 }.AsFailable(OnError.Throw));
        async IAsyncEnumerable<int> Slow(bool toClose)
        {
            await (toClose ? Task.CompletedTask : gate).ConfigureAwait(false);
            await using var closing = Resource.DeferAsync(() => gate).ConfigureAwait(false);
            yield return 1;
        }

        AssertFinish(() =>
        [
            one.SelectAsync((_, _) => gate).Select(x => x).CountAsync().AsTask(),
            one.SelectAsync((_, _) => gate, 2).CountAsync().AsTask(),
            one.WhereAsync((_, _) => new(gate.ContinueWith(_ => true, TaskScheduler.Default))).CountAsync().AsTask(),
            one.ForEachAsync((_, _) => gate).AsTask(),
            Slow(toClose: false).AsFailable(OnError.Throw).SelectAsync((_, _) => gate).AsAsyncEnumerable().CollectAsync(c => c.Count()).AsTask(),
            Slow(toClose: true).AsFailable(OnError.Throw).AnyAsync().AsTask(),
            Slow(toClose: true).AsFailable(OnError.Throw).Take(1).AsResults().CollectAsync(c => c.Count()).AsTask(),
        ]);
    }

    private void AssertFinish(Func<Task[]> start)
    {
        var previous = SynchronizationContext.Current;
        var context = new CountingContext();
        SynchronizationContext.SetSynchronizationContext(context);
        var started = Resource.Use(Resource.Defer(() => SynchronizationContext.SetSynchronizationContext(previous)), _ => start());

        _gate.SetResult(1);

        Assert.True(Task.WaitAll(started, Throwing.Patience));
        Assert.Equal(0, context.Posts);
    }

    private sealed class CountingContext : SynchronizationContext
    {
        public int Posts { get; private set; }

        public override void Post(SendOrPostCallback d, object state)
        {
            Posts++;
            base.Post(d, state);
        }
    }
}
