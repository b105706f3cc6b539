namespace Unfazed;

/// <summary>The workers of a concurrent stage. They start on demand, and park when there is nothing to do. Not thread-safe.</summary>
internal sealed class WorkerCrew(long size, Func<Task> work)
{
    private readonly Stack<Signal> _parked = [];
    private readonly List<Task> _started = [];
    private bool _oneIsComing;

    /// <summary>Wakes or starts one worker, unless one is on its way. Each that finds work summons the next.</summary>
    public void Summon()
    {
        if (_oneIsComing)
        {
            return;
        }

        if (_parked.TryPop(out var parked))
        {
            _oneIsComing = true;
            parked.Set();
        }
        else if (_started.Count < size)
        {
            _oneIsComing = true;
            _started.Add(Task.Run(work));
        }
    }

    /// <summary>A worker says this when it starts and after each <see cref="Park"/>, before it looks for work.</summary>
    public void Arrive() => _oneIsComing = false;

    public void Park(Signal signal)
    {
        signal.Arm();
        _parked.Push(signal);
    }

    /// <summary>Wakes every worker. The task ends when they all have.</summary>
    public Task DismissAsync()
    {
        while (_parked.TryPop(out var parked))
        {
            parked.Set();
        }

        return Task.WhenAll(_started);
    }
}
