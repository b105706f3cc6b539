namespace Unfazed;

/// <summary>A call on the current thread that other threads can wait for, unless that would close a circle of waiting threads.</summary>
internal class SharedCall
{
    // One graph for the process, since a circle can pass through several memoized functions. Only threads that must wait touch it.
    private static readonly Dictionary<Thread, SharedCall> WaitingFor = [];

    private readonly Thread _owner = Thread.CurrentThread;
    private volatile bool _ended;

    public bool HasEnded => _ended;

    /// <summary>Whether the failure belongs to the caller that made the call, so that those who waited for it should try again.</summary>
    /// <remarks>That caller's token is not known here, so it is taken to have fired unless the cause is a timeout.</remarks>
    public static bool WasInterrupted(Exception failure) =>
        Interruption.Is(failure, new CancellationToken(canceled: failure.FindCause<TimeoutException>() is null));

    public void End()
    {
        lock (this)
        {
            _ended = true;
            Monitor.PulseAll(this);
        }
    }

    /// <summary>Blocks until the call ends. Returns false at once if the call itself depends on the current thread.</summary>
    public bool TryWait()
    {
        var waiter = Thread.CurrentThread;
        lock (WaitingFor)
        {
            // A UI thread can be re-entered while it waits.
            if (DependsOn(waiter) || !WaitingFor.TryAdd(waiter, this))
            {
                return false;
            }
        }

        try
        {
            lock (this)
            {
                while (!_ended)
                {
                    Monitor.Wait(this);
                }
            }

            return true;
        }
        finally
        {
            lock (WaitingFor)
            {
                WaitingFor.Remove(waiter);
            }
        }
    }

    private bool DependsOn(Thread thread)
    {
        for (var call = this; call is { _ended: false }; call = WaitingFor.GetValueOrDefault(call._owner))
        {
            if (call._owner == thread)
            {
                return true;
            }
        }

        return false;
    }
}
