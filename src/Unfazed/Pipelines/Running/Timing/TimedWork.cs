using System.Diagnostics.CodeAnalysis;

namespace Unfazed;

/// <summary>
/// Runs a run's timed jobs: between steps on the terminal's thread, and from their timers while that thread is idle. Whoever runs a job
/// or a handler has the baton. The terminal holds it, and lends it only for a wait that the run has promised may be overlapped.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore never creates a handle, and a late timer may still wait for it.")]
internal sealed class TimedWork(PipelineRun run)
{
    private readonly SemaphoreSlim _baton = new(initialCount: 0);
    private ExecutionContext? _context;
    private bool _hasStarted;
    private volatile bool _hasStopped;
    private int _isTickWaiting;

    // A field, since a job that waits out an outage runs the others meanwhile.
    private bool _isBesideSource;

    public List<TimedJob> Jobs { get; } =
        [.. run.Settings.Progress.Select(progress => new ProgressJob(run, progress.Listener, progress.Clock ?? run.Settings.Clock))];

    /// <summary>Whether a timer has fired since the terminal last looked.</summary>
    public bool HasTicked { get => Volatile.Read(ref field); private set => Volatile.Write(ref field, value); }

    /// <summary>A clock that is not the system's may move with no timer firing.</summary>
    public bool MustBePolled { get; private set; }

    /// <summary>Whether the source lends the baton while it waits. In a concurrent run the terminal does, for all of each step.</summary>
    public bool IsLentBySource => !run.Settings.IsConcurrent && (run.Settings.OverlapsSource || run.Settings.HasCheckpoint);

    /// <summary>For the terminal, before each step. True if it must call <see cref="RunDueAsync"/>.</summary>
    public bool Poll()
    {
        if (!_hasStarted)
        {
            Start();
        }

        HasTicked = false;
        foreach (var job in Jobs)
        {
            if (job.IsDue(isAfterStep: true))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>For the holder of the baton. A job that throws stops the run.</summary>
    public async ValueTask RunDueAsync(bool isAfterStep)
    {
        Ambient.Switch(_context);
        foreach (var job in Jobs)
        {
            bool isAllowed = !_isBesideSource || job.MayOverlapSource;
            if (isAllowed && !_hasStopped && job.IsDue(isAfterStep))
            {
                try
                {
                    await job.RunAsync().ConfigureAwait(false);
                }
                catch (Exception e)
                {
                    _hasStopped = true;
                    run.StopFor(e);
                }
            }
        }
    }

    public void Lend() => _baton.Release();

    /// <summary>Waits for the job that has borrowed the baton. In a sync run, it blocks.</summary>
    public ValueTask ReclaimAsync()
    {
        if (run.IsAsync)
        {
            return new(_baton.WaitAsync(CancellationToken.None));
        }

        _baton.Wait(CancellationToken.None);
        return default;
    }

    /// <summary>For the terminal, which holds the baton from now on.</summary>
    public void Stop()
    {
        _hasStopped = true;
        Jobs.ForEach(job => job.Stop());
    }

    public void Tick()
    {
        HasTicked = true;
        run.Pulse.Beat();
        if ((run.Settings.IsConcurrent || IsLentBySource) && Interlocked.Exchange(ref _isTickWaiting, 1) == 0)
        {
            _ = BorrowAsync();
        }
    }

    private void Start()
    {
        _hasStarted = true;
        _context = ExecutionContext.Capture();
        MustBePolled = Jobs.Exists(job => job.Clock != TimeProvider.System);
        Jobs.ForEach(job => job.Start(this));
    }

    private async Task BorrowAsync()
    {
        // On the pool, since a fake clock fires its timers on the thread that moves it, and a job may block.
        await _baton.WaitAsync(CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        Volatile.Write(ref _isTickWaiting, 0);
        _isBesideSource = IsLentBySource;
        await RunDueAsync(isAfterStep: false).ConfigureAwait(false);
        _isBesideSource = false;
        _baton.Release();
    }
}
