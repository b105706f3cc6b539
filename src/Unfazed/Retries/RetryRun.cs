namespace Unfazed;

/// <summary>The attempts of one call to a <see cref="Retry"/>.</summary>
/// <param name="retry">The settings.</param>
/// <param name="token">The caller's token.</param>
/// <param name="returnsRejected">Whether the caller gets the last value even if it was rejected.</param>
internal partial struct RetryRun(Retry retry, CancellationToken token, bool returnsRejected = false)
{
    private EarlierAttempts _earlier;
    private int _attempt = 1;

    /// <summary>The run must be made before its first attempt, or be given this.</summary>
    public long FirstStart { get; init; } = retry.FirstStart();

    private readonly Retry Settings => retry;

    private readonly CancellationToken Token => token;

    private readonly bool ReturnsRejected => returnsRejected;

    private readonly bool IsLast => _attempt == retry.MaxAttempts;

    private readonly bool Retries(Exception exception) =>
        !IsLast && !Interruption.Is(exception, token) && retry.Accepts(exception);

    private readonly TimeSpan Elapsed => retry.TimeProvider.GetElapsedTime(FirstStart);

    /// <summary>Null if the callbacks have taken so long that the next attempt would start too late.</summary>
    private readonly RetryAttempt? IfInTime(RetryAttempt? ended) =>
        retry.MaxElapsed is { } limit && Elapsed + ended?.Delay > limit ? null : ended;

    /// <summary>Ends an attempt whose value was rejected. Null if it is the last.</summary>
    private RetryAttempt? Reject(object? value)
    {
        var error = RejectedValue.ErrorIn(value);

        // When has a say only if the caller will get the Result: to end on None would show its failure to nobody.
        if (error is null || !returnsRejected)
        {
            return IsLast ? null : End(error, value);
        }

        var ended = Retries(error) ? End(error, value) : null;
        if (ended is null)
        {
            _earlier.AttachTo(error);
        }

        return ended;
    }

    /// <summary>Ends an attempt that is worth repeating, and calls <see cref="Retry.OnRetry"/>. Null if the wait is too long.</summary>
    private RetryAttempt? End(Exception? error, object? value)
    {
        if (error is not null)
        {
            _earlier.Add(error);
        }

        token.ThrowIfCancellationRequested();
        var ended = retry.WithDelay(new() { Number = _attempt, Error = error, Value = value, Elapsed = Elapsed });
        if (ended is not null)
        {
            retry.OnRetry?.Invoke(ended.Value);
        }

        return IfInTime(ended);
    }

    private readonly void BeginWait(RetryAttempt ended)
    {
        if (ended.Error is not null)
        {
            _earlier.MarkLastAsRetried();
        }
    }

    private void EndWait(RetryAttempt ended)
    {
        Telemetry.CountRetry(ended.Error);
        _attempt++;
    }
}
