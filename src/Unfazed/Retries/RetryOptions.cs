namespace Unfazed;

/// <summary>The settings of a <see cref="Retry"/> that can come from configuration. Not thread-safe.</summary>
/// <remarks>Bind this and not <see cref="Retry"/>: the source-generated binder skips init-only properties without a word.</remarks>
public sealed class RetryOptions
{
    private static readonly Retry Defaults = new();

    /// <inheritdoc cref="Retry.MaxAttempts"/>
    public int MaxAttempts { get; set; } = Defaults.MaxAttempts;

    /// <inheritdoc cref="Retry.Delay"/>
    public TimeSpan Delay { get; set; } = Defaults.Delay;

    /// <inheritdoc cref="Retry.Backoff"/>
    public double Backoff { get; set; } = Defaults.Backoff;

    /// <summary>The longest wait. From zero to 24 days; null means 30 s, or <see cref="Delay"/> if that is longer.</summary>
    public TimeSpan? MaxDelay { get; set; }

    /// <inheritdoc cref="Retry.Jitter"/>
    public bool Jitter { get; set; } = Defaults.Jitter;

    /// <inheritdoc cref="Retry.AttemptTimeout"/>
    public TimeSpan? AttemptTimeout { get; set; }

    /// <inheritdoc cref="Retry.MaxElapsed"/>
    public TimeSpan? MaxElapsed { get; set; }

    /// <summary>A retry with these settings. Add the callbacks using <c>with</c>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A setting is invalid. The exception names it.</exception>
    public Retry ToRetry()
    {
        var retry = new Retry
        {
            MaxAttempts = MaxAttempts,
            Delay = Delay,
            Backoff = Backoff,
            Jitter = Jitter,
            AttemptTimeout = AttemptTimeout,
            MaxElapsed = MaxElapsed,
        };
        return MaxDelay is { } maxDelay ? retry with { MaxDelay = maxDelay } : retry;
    }
}
