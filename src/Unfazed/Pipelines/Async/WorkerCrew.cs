namespace Unfazed;

/// <summary>The workers of a concurrent stage. They start on demand, and park when there is nothing to read.</summary>
/// <remarks>
/// No wake-up is lost, because each side writes before it reads, with a fence between: a worker counts itself idle and then asks
/// <c>hasWork</c>, while whoever makes that true then calls <see cref="Call"/>.
/// </remarks>
internal sealed class WorkerCrew(int size, Func<Task> work, Func<bool> hasWork)
{
    private readonly Lock _gate = new();
    private readonly Stack<Signal> _parked = [];
    private readonly List<Task> _started = [];
    private int _idle = size;
    private volatile bool _oneIsComing;
    private bool _isDismissed;

    /// <summary>Wakes or starts one worker. Each that finds an item calls the next.</summary>
    public void Call()
    {
        if (Volatile.Read(ref _idle) == 0 || _oneIsComing || !hasWork())
        {
            return;
        }

        lock (_gate)
        {
            if (_idle == 0 || _oneIsComing || _isDismissed)
            {
                return;
            }

            (_idle, _oneIsComing) = (_idle - 1, true);
            if (_parked.TryPop(out var parked))
            {
                parked.Set();
            }
            else
            {
                _started.Add(Task.Run(work));
            }
        }
    }

    /// <summary>A worker says this when it starts and after each <see cref="Park"/>, before it looks for work.</summary>
    public void Arrive()
    {
        _oneIsComing = false;
        Interlocked.MemoryBarrier();
    }

    public ValueTask Park(Signal signal)
    {
        lock (_gate)
        {
            Interlocked.Increment(ref _idle);
            if (_isDismissed || hasWork())
            {
                _idle--;
                return default;
            }

            _parked.Push(signal);
            return signal.Arm();
        }
    }

    /// <summary>Wakes every worker and starts no more. The task ends when they all have.</summary>
    public Task DismissAsync()
    {
        lock (_gate)
        {
            _isDismissed = true;
            while (_parked.TryPop(out var parked))
            {
                parked.Set();
            }
        }

        return Task.WhenAll(_started);
    }
}
