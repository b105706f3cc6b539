using System.Collections.Concurrent;

namespace Unfazed;

/// <summary>A thread of a source's own, for reads that block.</summary>
internal sealed class SideThread : IDisposable
{
    private readonly BlockingCollection<Task> _reads = [];
    private readonly Runner _runner;

    public SideThread()
    {
        _runner = new(_reads);
        new Thread(_runner.RunAll) { IsBackground = true, Name = "Unfazed source" }.UnsafeStart();
    }

    /// <summary>Calls <paramref name="read"/> in the caller's ambient state. Whoever awaits the task goes on elsewhere.</summary>
    public Task<T> Run<T>(Func<T> read) => Task.Factory.StartNew(
        read,
        CancellationToken.None,
        TaskCreationOptions.RunContinuationsAsynchronously | TaskCreationOptions.HideScheduler | TaskCreationOptions.DenyChildAttach,
        _runner);

    public void Dispose() => _reads.CompleteAdding();

    private sealed class Runner(BlockingCollection<Task> reads) : TaskScheduler
    {
        public void RunAll()
        {
            foreach (var read in reads.GetConsumingEnumerable())
            {
                TryExecuteTask(read);
            }
        }

        protected override void QueueTask(Task task) => reads.Add(task);

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

        protected override IEnumerable<Task> GetScheduledTasks() => reads;
    }
}
