using System.Globalization;

namespace Unfazed;

/// <summary>
/// Gives calls their token, one call at a time, and cancels it when a call outlasts its time. One timer and one token source serve call
/// after call: the timer is not moved for each, but looks at the call in progress when it fires.
/// </summary>
internal sealed class Deadline : IDisposable
{
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(1);

    private readonly Lock _gate = new();
    private readonly TimeSpan _length;
    private readonly TimeProvider _clock;
    private readonly bool _isForRetry;
    private readonly CancellationTokenRegistration _link;
    private CancellationTokenSource _source = new();
    private ITimer? _timer;
    private bool _isTimerSet;
    private bool _isStopped;
    private long? _startedAt;

    // Not null once the time is up. It ends when the token's callbacks have, with what they threw.
    private Task<AggregateException?>? _callbacks;

    /// <param name="length">The time for each call.</param>
    /// <param name="clock">What counts it.</param>
    /// <param name="isForRetry">A retry goes on from the timer's thread. A pipeline would keep that for all its run.</param>
    /// <param name="outer">Cancels the calls too, which is then no timeout.</param>
    public Deadline(TimeSpan length, TimeProvider clock, bool isForRetry, CancellationToken outer)
    {
        _length = length;
        _clock = clock;
        _isForRetry = isForRetry;

        // Not a linked source, which could be cancelled from another thread while it is being reset.
        _link = outer.UnsafeRegister(static self => ((Deadline)self!).Stop(), this);
    }

    public CancellationToken NextToken()
    {
        lock (_gate)
        {
            if (!_isStopped && (_callbacks is not null || !_source.TryReset()))
            {
                _source.Dispose();
                _source = new();
                _callbacks = null;
            }

            return _source.Token;
        }
    }

    public void Start()
    {
        lock (_gate)
        {
            _startedAt = _clock.GetTimestamp();
            if (!_isTimerSet)
            {
                SetTimer(_length);
            }
        }
    }

    /// <summary>
    /// What the call has come to. The cancellation that the timeout caused becomes a <see cref="TimeoutException"/>, and what the token's
    /// callbacks threw is suppressed on the call's failure, or is that failure.
    /// </summary>
    /// <param name="error">What the call threw; <c>default</c> if nothing.</param>
    public ValueTask<StoredException> EndAsync(StoredException error)
    {
        lock (_gate)
        {
            _startedAt = null;
        }

        return _callbacks is null ? new(error) : EndLateAsync(error, _callbacks);
    }

    /// <summary>Times one wait, and throws what <see cref="EndAsync"/> makes of it.</summary>
    public async ValueTask<T> WatchAsync<TState, T>(
        Func<TState, CancellationToken, ValueTask<T>> wait, TState state, CancellationToken token)
    {
        T value = default!;
        StoredException error = default;
        Start();
        try
        {
            value = await wait(state, token).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            error = StoredException.Caught(e);
        }

        error = await EndAsync(error).ConfigureAwait(false);
        return error.Exception is null ? value : throw error.Throw();
    }

    public void Dispose()
    {
        _link.Dispose();
        _timer?.Dispose();
        _source.Dispose();
    }

    private async ValueTask<StoredException> EndLateAsync(StoredException error, Task<AggregateException?> callbacks)
    {
        Exception[] thrown = await callbacks.ConfigureAwait(false) is { } all ? [.. all.Flatten().InnerExceptions] : [];
        _callbacks = Task.FromResult<AggregateException?>(null);
        if (error.Exception is { } exception && !Volatile.Read(ref _isStopped) && Interruption.IsCancellation(exception, _source.Token))
        {
            string message = string.Create(
                CultureInfo.InvariantCulture, $"The {(_isForRetry ? "attempt" : "call")} did not finish within {_length}.");
            error = StoredException.Given(new TimeoutException(message, exception));
        }

        if (thrown is [var first, ..])
        {
            error = error.Exception is null ? StoredException.Given(first) : error;
            SuppressedList.Attach(error.Exception!, thrown);
        }

        return error;
    }

    private void Stop()
    {
        lock (_gate)
        {
            _isStopped = true;
        }

        _source.Cancel();
    }

    private void SetTimer(TimeSpan wait)
    {
        _isTimerSet = true;
        _timer ??= Timers.Once(_clock, Timeout.InfiniteTimeSpan, static self => ((Deadline)self!).OnTimer(), this);
        _timer.Change(wait < ShortestWait ? ShortestWait : wait, Timeout.InfiniteTimeSpan);
    }

    private void OnTimer()
    {
        TaskCompletionSource<AggregateException?> cancelled;
        lock (_gate)
        {
            _isTimerSet = false;
            if (_startedAt is not { } startedAt || _callbacks is not null)
            {
                return;
            }

            if (_length - _clock.GetElapsedTime(startedAt) is { Ticks: > 0 } left)
            {
                SetTimer(left);
                return;
            }

            if (!_isForRetry)
            {
                // The callbacks run on the pool, and so not under the lock.
                _callbacks = _source.CancelAsync().ContinueWith(static callbacks => callbacks.Exception, TaskScheduler.Default);
                return;
            }

            cancelled = new();
            _callbacks = cancelled.Task;
        }

        try
        {
            _source.Cancel();
            cancelled.SetResult(null);
        }
        catch (AggregateException fromCallbacks)
        {
            cancelled.SetResult(fromCallbacks);
        }
    }
}
