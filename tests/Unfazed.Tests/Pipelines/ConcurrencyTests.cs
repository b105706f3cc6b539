using System.Threading.Channels;

namespace Unfazed.Tests;

public class ConcurrencyTests
{
    private readonly Gauge _gauge = new();

    [Fact]
    public async Task As_many_run_at_once_as_asked_and_results_keep_their_order()
    {
        var gates = Enumerable.Range(0, 12).Select(_ => new TaskCompletionSource()).ToArray();

        // In each group of four, the last to start releases the one before it, and so on.
        var values = await Enumerable.Range(0, 12).AsFailable(OnError.Throw).SelectAsync(async (x, _) =>
        {
            using var call = _gauge.Enter();
            await (x % 4 == 3 ? Task.CompletedTask : gates[x + 1].Task);
            gates[x].SetResult();
            return x;
        }, maxConcurrency: 4).ToListAsync().AsTask().WaitAsync(Throwing.Patience);

        Assert.Equal(Enumerable.Range(0, 12), values);
        Assert.Equal(4, _gauge.Peak);
    }

    [Fact]
    public async Task No_more_run_at_once_than_asked_and_the_source_is_not_read_past_its_end()
    {
        using var source = new StrictSequence<int>(Enumerable.Range(0, 500));

        var report = await source.AsFailable(OnError.Throw).ForEachAsync(async (_, _) =>
        {
            using var call = _gauge.Enter();
            for (int turns = 0; turns < 10; turns++)
            {
                await Task.Yield();
            }
        }, maxConcurrency: 3);

        Assert.Equal(500, report.Succeeded);
        Assert.InRange(_gauge.Peak, 1, 3);
    }

    [Fact]
    public async Task A_slow_consumer_holds_the_source_back_at_four_items_per_worker()
    {
        using var source = new StrictSequence<int>(Enumerable.InfiniteSequence(0, 1));
        var started = Channel.CreateUnbounded<int>();
        var values = source.AsFailable(OnError.Throw).SelectAsync(async (x, ct) =>
        {
            await started.Writer.WriteAsync(x, ct);
            return x;
        }, maxConcurrency: 3).AsAsyncEnumerable();

        int count = 0;
        await foreach (int x in values.Take(200))
        {
            for (; count < x + 13; count++)
            {
                await started.Reader.ReadAsync().AsTask().WaitAsync(Throwing.Patience);
            }

            Assert.Equal(x + 13, source.Read);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(int.MaxValue)]
    public async Task A_live_source_gets_each_answer_before_it_sends_the_next_and_can_be_left_while_silent(int concurrency)
    {
        var channel = Channel.CreateUnbounded<int>();
        channel.Writer.TryWrite(0);

        var report = await channel.Reader.ReadAllAsync().AsFailable(OnError.Throw)
            .SelectAsync((x, ct) => Task.Run(() => x + 1, ct), concurrency)
            .Take(50)
            .ForEachAsync(x => channel.Writer.TryWrite(x < 50 ? x : -1)).AsTask().WaitAsync(Throwing.Patience);

        Assert.Equal(50, report.Succeeded);
    }

    [Fact]
    public async Task Lambdas_get_the_callers_own_token_when_nothing_runs_concurrently()
    {
        using var source = new CancellationTokenSource();

        var tokens = await new[] { 1 }.AsFailable(OnError.Throw).WithCancellation(source.Token).WithCancellation(default)
            .SelectAsync((_, ct) => ValueTask.FromResult(ct)).ToListAsync(source.Token);

        Assert.Equal([source.Token], tokens);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task An_inner_timeout_is_a_failure_only_beside_a_token_or_with_a_TimeoutException(int concurrency)
    {
        using var source = new CancellationTokenSource();
        Exception plain = new OperationCanceledException(), timeout = new TaskCanceledException("", new TimeoutException());
        async Task<long> Failed(Exception e, CancellationToken token) =>
            (await new[] { e }.AsFailable(OnError.Continue).ForEachAsync((e, _) => Task.FromException(e), concurrency, token)).Failed;

        Assert.Equal(1, await Failed(plain, source.Token));
        Assert.Equal(1, await Failed(timeout, default));
        Assert.Same(plain, await Throwing.CaughtAsync(() => Failed(plain, default)));
    }

    [Fact]
    public async Task An_async_pipeline_that_is_unordered_delivers_past_a_slow_item()
    {
        var (slow, delivered) = (new TaskCompletionSource<int>(), new List<int>());

        await Enumerable.Range(0, 2).AsFailable(OnError.Throw).SelectAsync(x => x == 0 ? slow.Task : Task.FromResult(x), 2).Unordered()
            .ForEachAsync(x =>
            {
                delivered.Add(x);
                slow.TrySetResult(0);
            }).Soon();

        Assert.Equal([1, 0], delivered);
    }

    [Fact]
    public async Task A_program_built_against_the_int_overloads_keeps_the_concurrency_that_it_asked_for()
    {
        var (started, both) = (0, new TaskCompletionSource());
        Func<int, CancellationToken, Task> meet = (_, _) =>
        {
            _ = Interlocked.Increment(ref started) == 2 && both.TrySetResult();
            return both.Task;
        };
        var forEach = typeof(Failable<int>).GetMethod("ForEachAsync", [meet.GetType(), typeof(int), typeof(CancellationToken)])
            .CreateDelegate<Func<Failable<int>, Func<int, CancellationToken, Task>, int, CancellationToken, ValueTask<Report>>>();

        var report = await forEach(Enumerable.Range(0, 2).AsFailable(OnError.Throw), meet, 2, default).Soon();

        Assert.Equal(2, report.Succeeded);
    }
}
