namespace Unfazed.Tests;

/// <summary>What a run does with its caller's tokens, thread and context.</summary>
public class CallerTests
{
    private readonly List<Exception> _handled = [];

    private Failable<int> Numbers => Enumerable.Range(0, 1000).AsFailable(OnError.Handle(_handled.Add));

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public async Task With_two_tokens_a_shutdown_fails_no_item_and_the_exception_names_the_token_that_fired(
        int concurrency, bool watchesOwn)
    {
        using CancellationTokenSource shutdown = new(), request = new();
        var started = new Signals<int>();
        var run = Numbers.WithCancellation(shutdown.Token).ForEachAsync((x, ct) =>
        {
            var waiting = new TaskCompletionSource().Task.WaitAsync(watchesOwn ? shutdown.Token : ct);
            started.Send(x);
            return waiting;
        }, concurrency, request.Token);

        await started.NextAsync(concurrency);
        await Task.Run(shutdown.Cancel);

        Assert.Equal(shutdown.Token, Assert.IsType<OperationCanceledException>(await run.Thrown(), exactMatch: false).CancellationToken);
        Assert.Equal((0, 0), (_handled.Count, started.Unread));
    }

    [Fact]
    public async Task A_clients_wrapper_around_the_runs_own_cancellation_does_not_replace_the_answer()
    {
        var started = new TaskCompletionSource();

        var first = await Numbers.SelectAsync(async (x, ct) =>
        {
            _ = x == 1 && started.TrySetResult();
            await (x == 0 ? started.Task : Wrapped(ct));
            return x;
        }, 2).FirstOrNoneAsync().Soon();

        Assert.Equal((Option.Some(0), 0), (first, _handled.Count));
    }

    [Fact]
    public async Task A_wrapper_around_the_callers_cancellation_passes_as_it_is()
    {
        using var stop = new CancellationTokenSource();

        var run = Numbers.ForEachAsync((_, ct) => Wrapped(ct), 1, stop.Token);
        await stop.CancelAsync();

        Assert.IsType<IOException>(await run.Thrown());
        Assert.Empty(_handled);
    }

    [Fact]
    public void An_interrupt_while_a_parallel_run_closes_is_thrown_once_the_work_has_ended_and_the_source_is_closed()
    {
        using var source = new StrictSequence<int>([0, 1]);
        using ManualResetEventSlim bothStarted = new(), release = new(), leaving = new();
        var gauge = new Gauge();
        (Exception Thrown, int Running, int Disposed) end = default;
        var caller = new Thread(() => end = (Record.Exception(() =>
        {
            var values = source.AsFailable(OnError.Continue).Unordered().InParallel(2).Where(x => gauge.During(() =>
            {
                if (x == 1)
                {
                    bothStarted.Set();
                }

                return (x == 0 ? bothStarted : release).Wait(Throwing.Patience);
            }));
            using var reader = values.AsEnumerable().GetEnumerator();
            reader.MoveNext();
            Thread.CurrentThread.Interrupt();
            leaving.Set();
        }), gauge.Current, source.Disposed));

        caller.Start();
        leaving.Wait(Throwing.Patience);
        SpinWait.SpinUntil(() => caller.ThreadState != ThreadState.Running, Throwing.Patience);
        release.Set();
        caller.Join();

        Assert.IsType<ThreadInterruptedException>(end.Thrown);
        Assert.Equal((0, 1), (end.Running, end.Disposed));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_items_async_local_reaches_neither_the_caller_nor_another_item(bool suppressFlow)
    {
        var tenant = new AsyncLocal<string> { Value = "caller" };
        bool Enter(int x)
        {
            string before = tenant.Value;
            tenant.Value = $"tenant {x}";
            return before is not ("caller" or null);
        }

        using (suppressFlow ? ExecutionContext.SuppressFlow() : (IDisposable)null)
        {
            Assert.Equal(0, Numbers.InParallel(2).Where(Enter).Count());
        }

        Assert.Equal(0, await Numbers.WhereAsync(x => Task.FromResult(Enter(x)), 1).CountAsync());
        Assert.Equal(0, await Numbers.WhereAsync(x => Task.FromResult(Enter(x)), 4).CountAsync());
        Assert.Equal("caller", tenant.Value);
    }

    [Fact]
    public async Task No_lambda_of_an_async_run_has_the_callers_context_or_scheduler()
    {
        List<bool> onCallers = [];
        void Note() => onCallers.Add(SynchronizationContext.Current is not null || TaskScheduler.Current != TaskScheduler.Default);
        var pipeline = new[] { 1, 2 }.AsFailable(OnError.Throw).Peek(_ => Note()).OnEnd(_ => Note()).SelectAsync(x => Task.FromResult(x));
        static Task Under(Func<Task> start)
        {
            SynchronizationContext.SetSynchronizationContext(new());
            using var restore = Resource.Defer(() => SynchronizationContext.SetSynchronizationContext(null));
            return start();
        }

        var reader = pipeline.AsResults().GetAsyncEnumerator();
        await Under(() => pipeline.CountAsync().AsTask());
        await Under(() => reader.MoveNextAsync().AsTask());
        await Under(() => reader.DisposeAsync().AsTask());
        await Task.Factory.StartNew(
            () => pipeline.CountAsync().AsTask(), default, default, new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler).Unwrap();

        Assert.Equal(Enumerable.Repeat(false, 8), onCallers);
    }

    [Fact]
    public async Task A_concurrency_of_one_after_InParallel_is_honoured_and_none_is_inherited()
    {
        using var own = new CancellationTokenSource();
        using var together = new Barrier(2);
        var parallel = new[] { 1, 2 }.AsFailable(OnError.Throw).InParallel(2).WithCancellation(own.Token);
        Task<bool> IsAlone(int _, CancellationToken ct) => Task.FromResult(ct == own.Token);
        Task<bool> Meets(int _) => Task.FromResult(together.SignalAndWait(Throwing.Patience));

        Assert.Equal([true, true], await parallel.SelectAsync(IsAlone, maxConcurrency: 1).ToListAsync());
        Assert.Equal(2, await parallel.WhereAsync(IsAlone, maxConcurrency: 1).CountAsync());
        Assert.Equal(2, (await parallel.ForEachAsync(async (x, ct) => Assert.True(await IsAlone(x, ct)), maxConcurrency: 1)).Succeeded);
        Assert.Equal(0, await parallel.WhereAsync(IsAlone).CountAsync());
        Assert.Equal(2, await parallel.WhereAsync(Meets).CountAsync());
    }

    private static async Task Wrapped(CancellationToken token) =>
        throw new IOException("The call was cancelled.", await Record.ExceptionAsync(() => Task.Delay(Timeout.Infinite, token)));
}
