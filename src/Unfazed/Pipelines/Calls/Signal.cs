using System.Threading.Tasks.Sources;

namespace Unfazed;

/// <summary>A reusable wake-up call for one waiter. It allocates nothing, and never runs the waiter on the thread that sets it.</summary>
internal sealed class Signal : IValueTaskSource, IThreadPoolWorkItem
{
    private ManualResetValueTaskSourceCore<bool> _core;

    /// <summary>Call before <see cref="Set"/> can be, and only once the previous wait has been awaited.</summary>
    public void Arm() => _core.Reset();

    public ValueTask WaitAsync() => new(this, _core.Version);

    // Behind the work that is already queued, so that a woken consumer finds several items done and not just one.
    public void Set() => ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);

    void IThreadPoolWorkItem.Execute() => _core.SetResult(true);

    void IValueTaskSource.GetResult(short token) => _core.GetResult(token);

    ValueTaskSourceStatus IValueTaskSource.GetStatus(short token) => _core.GetStatus(token);

    void IValueTaskSource.OnCompleted(Action<object?> continuation, object? state, short token, ValueTaskSourceOnCompletedFlags flags) =>
        _core.OnCompleted(continuation, state, token, flags);
}
