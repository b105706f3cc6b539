namespace Unfazed.Tests;

public class MemoizeTests
{
    // Only bounds how long a deadlock can hang the suite.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private int _calls;

    [Fact]
    public void Null_keys_and_null_results_are_kept()
    {
        var echo = Counted((string text) => text).Memoize();

        Assert.Equal([null, "", null, ""], new[] { null, "", null, "" }.Select(echo).ToList());
        Assert.Equal(2, _calls);
    }

    [Fact]
    public void The_least_recently_used_result_goes_first()
    {
        var callNumber = Counted((char _) => _calls).Memoize(capacity: 2);

        Assert.Equal([1, 2, 1, 3, 1, 4, 5], "abacabc".Select(callNumber).ToList());
        Assert.Throws<ArgumentOutOfRangeException>("capacity", () => callNumber.Memoize(0));
    }

    [Fact]
    public void A_hit_allocates_nothing()
    {
        var square = Counted((int n) => n * n).Memoize();

        Assert.Equal(0, Allocation.Of(() => square(3)));
    }

    [Fact]
    public void A_failure_is_not_kept()
    {
        var flaky = Counted((int n) => _calls == 1 ? throw new IOException() : n).Memoize();

        Assert.Throws<IOException>(() => flaky(7));
        Assert.Equal((7, 7, 2), (flaky(7), flaky(7), _calls));
    }

    [Fact]
    public async Task A_running_task_is_shared_and_a_failed_one_is_not_kept()
    {
        var first = new TaskCompletionSource<int>();
        var load = Counted((int n) => _calls == 1 ? first.Task : Task.FromResult(n)).Memoize();

        Task<int>[] callers = [load(7), load(7)];
        first.SetException(new IOException());
        await Assert.AllAsync(callers, caller => Assert.ThrowsAsync<IOException>(() => caller));
        Assert.Equal(1, _calls);
        Assert.Equal((7, 7, 2), (await load(7), await load(7), _calls));
    }

    [Fact]
    public async Task A_ValueTask_is_kept_in_a_form_that_can_be_awaited_again()
    {
        var load = Counted((int n) => _calls == 1 ? ValueTask.FromCanceled<int>(new(canceled: true)) : new(n)).Memoize();

        await Assert.ThrowsAsync<TaskCanceledException>(async () => await load(7));
        Assert.Equal((7, 7, 2), (await load(7), await load(7), _calls));
    }

    [Fact]
    public void Recursion_uses_the_cache()
    {
        Func<int, long> fibonacci = null;
        fibonacci = Counted((int n) => n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2)).Memoize();

        Assert.Equal((12_586_269_025, 51), (fibonacci(50), _calls));
    }

    [Fact]
    public void Recursion_on_one_key_runs_as_it_would_unmemoized()
    {
        Func<int, int> nested = null;
        nested = Counted((int n) => _calls < 3 ? nested(n) + 1 : 0).Memoize();

        Assert.Equal((2, 2, 3), (nested(0), nested(0), _calls));
    }

    [Fact]
    public void Endless_recursion_on_one_key_throws_and_poisons_nothing()
    {
        bool endless = true;
        Func<int, int> looping = null;
        looping = Counted((int n) => endless ? looping(n) + 1 : n).Memoize();

        Assert.IsType<InsufficientExecutionStackException>(new Caller(() => looping(7)).Join().Error);
        endless = false;
        Assert.Equal(7, looping(7));
    }

    [Fact]
    public void Threads_that_need_each_others_keys_do_not_deadlock()
    {
        using var bothRunning = new Barrier(2);
        using var isNested = new ThreadLocal<bool>();
        var functions = new Func<int, int>[2];
        functions[0] = Needing(1).Memoize();
        functions[1] = Needing(0).Memoize();

        Caller[] callers = [new(() => functions[0](0)), new(() => functions[1](0))];

        Assert.Equal([1, 2], callers.Select(caller => caller.Join().ValueOrThrow()).Order());

        Func<int, int> Needing(int other) => key =>
        {
            if (isNested.Value)
            {
                return 0;
            }

            isNested.Value = true;
            Assert.True(bothRunning.SignalAndWait(Patience));
            return functions[other](key) + 1;
        };
    }

    [Fact]
    public void Concurrent_callers_share_one_call()
    {
        Assert.All(Race(first: () => 42), outcome => Assert.Equal(Result.Success(42), outcome));
        Assert.Equal(1, _calls);
    }

    [Fact]
    public void Concurrent_callers_share_one_failure()
    {
        var error = new IOException();

        Assert.All(Race(first: () => throw error), outcome => Assert.Same(error, outcome.Error));
        Assert.Equal(1, _calls);
    }

    [Fact]
    public void One_callers_cancellation_does_not_reach_the_others()
    {
        var outcomes = Race(first: () => throw new OperationCanceledException());

        Assert.IsType<OperationCanceledException>(outcomes[0].Error);
        Assert.All(outcomes[1..], outcome => Assert.Equal(Result.Success(0), outcome));
        Assert.Equal(2, _calls);
    }

    /// <summary>Three callers join a running call, while other keys overflow the cache. Then that call ends as given.</summary>
    private Result<int>[] Race(Func<int> first)
    {
        using var release = new ManualResetEventSlim();
        var slow = Counted((int _) => _calls == 1 && release.Wait(Patience) ? first() : 0);
        var memoized = Functions.Memoize((int key) => key == 0 ? slow(key) : key, capacity: 1);
        Assert.Equal(1, memoized(1));

        var callers = Enumerable.Range(0, 4).Select(index =>
        {
            var caller = new Caller(() => memoized(0));
            Assert.True(SpinWait.SpinUntil(() => Volatile.Read(ref _calls) > 0 && caller.IsBlocked, Patience));
            Assert.Equal(index + 2, memoized(index + 2));
            return caller;
        }).ToList();
        release.Set();
        return [.. callers.Select(caller => caller.Join())];
    }

    private Func<T, TResult> Counted<T, TResult>(Func<T, TResult> function) => input =>
    {
        Interlocked.Increment(ref _calls);
        return function(input);
    };

    private sealed class Caller
    {
        private readonly Thread _thread;
        private Result<int> _outcome;

        public Caller(Func<int> call)
        {
            _thread = new(Run, maxStackSize: 512 * 1024) { IsBackground = true };
            _thread.Start();

            void Run()
            {
                if (Record.Exception(() => _outcome = Result.Success(call())) is { } error)
                {
                    _outcome = Result.Failure<int>(error);
                }
            }
        }

        public bool IsBlocked => _thread.ThreadState.HasFlag(ThreadState.WaitSleepJoin);

        public Result<int> Join() => _thread.Join(Patience) ? _outcome : throw new TimeoutException("The caller is deadlocked.");
    }
}
