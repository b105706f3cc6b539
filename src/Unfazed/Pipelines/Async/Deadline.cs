namespace Unfazed;

/// <summary>
/// Gives one worker's calls their token, and cancels it when a call outlasts the run's timeout. One timer and one token source serve
/// call after call: the timer is not moved for each, but looks at the call in progress when it fires.
/// </summary>
internal sealed class Deadline(PipelineRun run) : IAsyncDisposable
{
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(1);

    private readonly CallTimeout? _timeout = run.Settings.Timeout;
    private readonly Lock _gate = new();
    private CancellationTokenSource? _source;
    private ITimer? _timer;
    private bool _isTimerSet;
    private long? _startedAt;
    private Task _callbacks = Task.CompletedTask;

    /// <summary>The token for the next call. Throws if the run is stopping, since no lambda may start then.</summary>
    public CancellationToken NextToken()
    {
        run.Tokens.Fired.ThrowIfCancellationRequested();
        if (_timeout is null)
        {
            return run.Tokens.ForLambdas;
        }

        if (_source?.TryReset() is not true)
        {
            _source?.Dispose();
            _source = CancellationTokenSource.CreateLinkedTokenSource(run.Tokens.ForLambdas);
        }

        return _source.Token;
    }

    public void Start()
    {
        if (_timeout is null)
        {
            return;
        }

        lock (_gate)
        {
            _startedAt = _timeout.Clock.GetTimestamp();
            if (!_isTimerSet)
            {
                SetTimer(_timeout.Length);
            }
        }
    }

    public void Stop()
    {
        if (_timeout is null)
        {
            return;
        }

        lock (_gate)
        {
            _startedAt = null;
        }
    }

    /// <summary>Ends a call whose exception was just caught. The cancellation that the timeout caused is a failure of the item.</summary>
    public Fault Judge(Exception exception)
    {
        Stop();
        bool timedOut = _source is { IsCancellationRequested: true } && !run.IsStopRequested
            && Interruption.IsCancellation(exception, _source.Token);
        var error = timedOut
            ? StoredException.Given(new TimeoutException($"The call did not finish within {_timeout!.Length}.", exception))
            : StoredException.Caught(exception);
        return run.Judge(error, isCovered: true);
    }

    public async ValueTask DisposeAsync()
    {
        _timer?.Dispose();
        await _callbacks.ConfigureAwait(false);
        _source?.Dispose();
    }

    private void SetTimer(TimeSpan wait)
    {
        _isTimerSet = true;
        _timer ??= _timeout!.Clock.CreateTimer(
            static self => ((Deadline)self!).OnTimer(), this, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _timer.Change(wait < ShortestWait ? ShortestWait : wait, Timeout.InfiniteTimeSpan);
    }

    private void OnTimer()
    {
        lock (_gate)
        {
            _isTimerSet = false;
            if (_startedAt is not { } startedAt)
            {
                return;
            }

            var left = _timeout!.Length - _timeout.Clock.GetElapsedTime(startedAt);
            if (left > TimeSpan.Zero)
            {
                SetTimer(left);
                return;
            }

            // The callbacks run on the pool, and so not under the lock.
            _callbacks = AwaitCallbacksAsync(_source!.CancelAsync(), earlier: _callbacks);
        }
    }

    private async Task AwaitCallbacksAsync(Task callbacks, Task earlier)
    {
        await callbacks.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (callbacks.Exception is { } thrown)
        {
            run.LeaveCallbackFailures(thrown);
        }

        await earlier.ConfigureAwait(false);
    }
}
