using System.Threading.Tasks.Sources;

namespace Unfazed.Tests;

/// <summary>A client may finish a wait on its own UI thread. The run must not keep going back there.</summary>
public class ResumingTests
{
    private int _returns;

    [Theory]
    [InlineData("each", 1)]
    [InlineData("each", 2)]
    [InlineData("chunks", 1)]
    [InlineData("stream", 1)]
    public async Task No_wait_of_a_run_returns_to_the_context_that_the_last_one_ended_on(string terminal, int concurrency)
    {
        int row = 0;
        Report report = default;
        var rows = Failable.ReadAsync(_ => Wait(++row <= 60), () => row, OnError.Continue)
            .OnFailureAsync((_, _) => Wait())
            .OnEnd(last => report = last)
            .SelectAsync((x, _) => Wait(x), concurrency)
            .WhereAsync((x, _) => Wait(x % 5 != 0))
            .SelectMany(x => new[] { x })
            .SelectManyAsync((x, _) => new Page(this, x))
            .Select(x => x % 5 == 1 ? throw new FormatException() : x);

        await (terminal switch
        {
            "each" => rows.ForEachAsync((_, _) => Wait()).Soon(),
            "chunks" => rows.ForEachChunkAsync(2, (_, _) => Wait()).Soon(),
            _ => (Task)rows.AsAsyncEnumerable().CollectAsync(c => c.Count()).Soon(),
        });

        Assert.Equal((36, 24, 60), report.Totals());
        Assert.Equal(0, _returns);
    }

    private ValueTask<T> Wait<T>(T result, Exception error = null) => new(new EndsOnContext<T>(this, result, error), 0);

    private ValueTask Wait() => new(new EndsOnContext<int>(this, 0, null), 0);

    private sealed class Page(ResumingTests tests, int row) : IAsyncEnumerable<int>, IAsyncEnumerator<int>
    {
        private int _moves;

        public int Current => row;

        public IAsyncEnumerator<int> GetAsyncEnumerator(CancellationToken cancellationToken) => this;

        public ValueTask<bool> MoveNextAsync() => tests.Wait(++_moves == 1, row % 5 == 2 ? new IOException() : null);

        public ValueTask DisposeAsync() => tests.Wait();
    }

    private sealed class EndsOnContext<T>(ResumingTests tests, T result, Exception error)
        : SynchronizationContext, IValueTaskSource<T>, IValueTaskSource
    {
        public override void Post(SendOrPostCallback d, object state)
        {
            Interlocked.Increment(ref tests._returns);
            base.Post(d, state);
        }

        public ValueTaskSourceStatus GetStatus(short token) => ValueTaskSourceStatus.Pending;

        public void OnCompleted(Action<object> continuation, object state, short token, ValueTaskSourceOnCompletedFlags flags)
        {
            if (flags.HasFlag(ValueTaskSourceOnCompletedFlags.UseSchedulingContext) && Current is not null)
            {
                Interlocked.Increment(ref tests._returns);
            }

            // The pool takes the context off its thread again.
            ThreadPool.QueueUserWorkItem(_ =>
            {
                SetSynchronizationContext(this);
                continuation(state);
            });
        }

        public T GetResult(short token) => error is null ? result : throw error;

        void IValueTaskSource.GetResult(short token) => GetResult(token);
    }
}
