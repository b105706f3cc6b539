namespace Unfazed;

/// <summary>What <c>PauseOnOutage</c> was given.</summary>
internal sealed record OutageSettings(Func<Exception, bool> When, TimeSpan GiveUpAfter, Func<Exception, TimeSpan?>? DelayFor)
{
    private static readonly Retry Waits = new() { Delay = TimeSpan.FromMilliseconds(200), MaxDelay = TimeSpan.FromSeconds(5) };

    public static OutageSettings Of(Func<Exception, bool>? when, TimeSpan? giveUpAfter, Func<Exception, TimeSpan?>? delayFor)
    {
        var limit = giveUpAfter == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : giveUpAfter ?? TimeSpan.FromMinutes(10);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(limit, TimeSpan.Zero, nameof(giveUpAfter));
        return new(when ?? OutageExceptions.IsOutage, limit, delayFor);
    }

    /// <summary>The wait after this many failures in a row.</summary>
    public static TimeSpan WaitAfter(int failures) => Waits.BackoffAfter(failures);
}
