using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Unfazed.Samples.Tests;

public class OffsetExamples
{
    private const int Stuck = 150;
    private const int Poison = 120;

    private readonly Partition _partition = new() { Committed = 100 };
    private readonly ConcurrentQueue<long> _handled = [];
    private readonly TaskCompletionSource _unstuck = new();

    [Fact]
    public async Task A_hard_stop_commits_no_further_than_the_stuck_record_and_the_next_run_does_the_rest()
    {
        using var hardStop = new CancellationTokenSource();
        Task run = ConsumeAsync(_partition, NullLogger.Instance, CancellationToken.None, hardStop.Token);
        await Eventually.HoldsAsync(() => _handled.Count == 198);

        await hardStop.CancelAsync();

        Assert.IsAssignableFrom<OperationCanceledException>(await Throwing.CaughtAsync(() => run));
        Assert.Equal(Stuck, _partition.Committed);

        _handled.Clear();
        _unstuck.SetResult();
        await ConsumeAsync(_partition, NullLogger.Instance, CancellationToken.None, CancellationToken.None);
        Assert.Equal(Offsets(Stuck, Partition.End), _handled.Order());
        Assert.Equal(Partition.End, _partition.Committed);
    }

    [Fact]
    public async Task A_drain_commits_exactly_what_was_handled()
    {
        using var stop = new CancellationTokenSource();
        Task run = ConsumeAsync(_partition, NullLogger.Instance, stop.Token, CancellationToken.None);
        await Eventually.HoldsAsync(() => _handled.Contains(Stuck + 1));

        await stop.CancelAsync();
        _unstuck.SetResult();

        await run.WaitAsync(Throwing.Patience);
        Assert.Equal(Offsets(100, _partition.Committed).Where(offset => offset != Poison), _handled.Order());
    }

    private static IEnumerable<long> Offsets(long start, long end) => Enumerable.Range(0, (int)(end - start)).Select(i => start + i);

    private async Task HandleAsync(long offset, CancellationToken cancellationToken)
    {
        await (offset switch
        {
            Stuck => _unstuck.Task.WaitAsync(cancellationToken),
            Poison => throw new FormatException(),
            _ => Task.CompletedTask,
        });
        _handled.Enqueue(offset);
    }

    // begin-snippet: consumer-offset
    private async Task ConsumeAsync(Partition partition, ILogger logger, CancellationToken stoppingToken, CancellationToken hardStop)
    {
        long start = partition.Committed;

        await partition.ReadFrom(start)
            .AsFailable(OnError.Log(logger))
            .Unordered()
            .StopReadingOn(stoppingToken)
            .WithProgress(report => partition.Committed = start + report.ResumeAt)
            .ForEachAsync(HandleAsync, maxConcurrency: 16, hardStop);
    }
    // end-snippet

    /// <summary>A log whose records are their own offsets.</summary>
    private sealed class Partition
    {
        public const int End = 300;

        private readonly IAsyncEnumerable<long> _records = Offsets(0, End).ToAsyncEnumerable();

        public long Committed { get; set; }

        public IAsyncEnumerable<long> ReadFrom(long offset) => _records.Skip((int)offset);
    }
}
