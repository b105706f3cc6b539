using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Repeats work that fails, waiting longer each time. Immutable and thread-safe; vary one using <c>with</c>.</summary>
/// <remarks>
/// The last attempt's exception is thrown, with the earlier ones suppressed. Cancellation is never retried, and ends a wait at once.
/// An invalid setting throws an <see cref="ArgumentException"/> that names the property.
/// </remarks>
public sealed partial record Retry
{
    private readonly TimeSpan? _maxDelay;

    /// <summary>The most attempts, the first included. At least 1; the default is 3.</summary>
    public int MaxAttempts
    {
        get;
        init => field = value >= 1 ? value : throw Invalid(value, "at least 1");
    } = 3;

    /// <summary>The wait after the first attempt. From zero to 24 days; the default is 200 ms.</summary>
    public TimeSpan Delay { get; init => field = Waitable(value); } = TimeSpan.FromMilliseconds(200);

    /// <summary>What each further wait is multiplied by. At least 1; the default is 2.</summary>
    public double Backoff
    {
        get;
        init => field = value >= 1 && double.IsFinite(value) ? value : throw Invalid(value, "finite and at least 1");
    } = 2;

    /// <summary>The longest wait. From zero to 24 days; the default is 30 s, or <see cref="Delay"/> if that is longer.</summary>
    public TimeSpan MaxDelay
    {
        get => _maxDelay ?? TimeSpan.FromTicks(Math.Max(Delay.Ticks, 30 * TimeSpan.TicksPerSecond));
        init => _maxDelay = Waitable(value);
    }

    /// <summary>
    /// Whether each wait is shortened at random by up to half, so that clients do not return in step. The default is true.
    /// </summary>
    public bool Jitter { get; init; } = true;

    /// <summary>The clock for the waits. The default is the system's.</summary>
    public TimeProvider TimeProvider { get; init => field = value ?? throw new ArgumentNullException(nameof(TimeProvider)); } =
        TimeProvider.System;

    /// <summary>
    /// Which failures are worth another attempt; all, if null. If it throws, the failure is thrown with that exception suppressed.
    /// </summary>
    public Func<Exception, bool>? When { get; init; }

    /// <summary>
    /// How long an async attempt may take; no limit, if null. Its token is then cancelled, and it fails with a
    /// <see cref="TimeoutException"/>, which is retried like any failure. More than zero, and up to 24 days.
    /// </summary>
    /// <remarks>An attempt that ignores its token is still waited for. The sync methods give no token, so they have no limit.</remarks>
    public TimeSpan? AttemptTimeout
    {
        get;
        init => field = value <= TimeSpan.Zero || value > LongestWait ? throw Invalid(value, "more than zero and at most 24 days") : value;
    }

    /// <summary>
    /// No attempt starts later than this after the first; no limit, if null. An attempt whose wait would end later is the last.
    /// From zero to 24 days.
    /// </summary>
    public TimeSpan? MaxElapsed { get; init => field = value is null ? null : Waitable(value.Value); }

    /// <summary>
    /// Chooses a wait, such as a server's Retry-After, which gets no jitter. Null leaves the backoff's, and a negative one is no wait.
    /// One above <see cref="MaxDelay"/> makes this attempt the last. If it throws, that is as if <see cref="OnRetry"/> had.
    /// </summary>
    public Func<RetryAttempt, TimeSpan?>? DelayFor { get; init; }

    /// <summary>Called before each wait. If it throws, its exception ends the call, with the failures so far suppressed.</summary>
    public Action<RetryAttempt>? OnRetry { get; init; }

    /// <summary>Like <see cref="OnRetry"/>, and awaited after it. The sync methods refuse a retry that has one.</summary>
    public Func<RetryAttempt, CancellationToken, ValueTask>? OnRetryAsync { get; init; }

    /// <summary>
    /// Whether every async attempt and callback starts on the caller's synchronization context, as the first attempt does.
    /// The default is false.
    /// </summary>
    public bool ContinueOnCapturedContext { get; init; }

    // Blocking waits take at most int.MaxValue milliseconds, which is a little over 24 days.
    private static TimeSpan LongestWait => TimeSpan.FromDays(24);

    // The clock costs more than a call that succeeds, so it is read only if something can see the time.
    internal long FirstStart() =>
        MaxElapsed is null && DelayFor is null && OnRetry is null && OnRetryAsync is null ? 0 : TimeProvider.GetTimestamp();

    internal bool Accepts(Exception failure) => When is null || ExceptionFilter.Ask(When, failure) is true;

    /// <summary>The attempt with the wait that follows it, or null if that is too long.</summary>
    internal RetryAttempt? WithDelay(RetryAttempt ended)
    {
        ended = ended with { Delay = BackoffAfter(ended.Number) };
        if (DelayFor?.Invoke(ended) is { } asked)
        {
            ended = ended with { Delay = asked < TimeSpan.Zero ? TimeSpan.Zero : asked };
        }

        return ended.Delay > MaxDelay || ended.Elapsed + ended.Delay > MaxElapsed ? null : ended;
    }

    internal TimeSpan BackoffAfter(int attempt)
    {
        // The power overflows to infinity on long runs, and zero times infinity is NaN.
        double ticks = Delay == TimeSpan.Zero ? 0 : Math.Min(Delay.Ticks * Math.Pow(Backoff, attempt - 1), MaxDelay.Ticks);
        return TimeSpan.FromTicks((long)(Jitter ? ticks * (1 - (Random.Shared.NextDouble() / 2)) : ticks));
    }

    private static TimeSpan Waitable(TimeSpan value, [CallerMemberName] string property = "") =>
        value >= TimeSpan.Zero && value <= LongestWait ? value : throw Invalid(value, "from zero to 24 days", property);

    private static ArgumentOutOfRangeException Invalid(object value, string rule, [CallerMemberName] string property = "") =>
        new(property, value, $"{property} must be {rule}.");
}
