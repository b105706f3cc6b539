namespace Unfazed;

/// <summary>An attempt that is about to be repeated, as <see cref="Retry.OnRetry"/> sees it.</summary>
public readonly struct RetryAttempt
{
    internal RetryAttempt(int number, Exception? error, TimeSpan delay) => (Number, Error, Delay) = (number, error, delay);

    /// <summary>Which attempt has just ended. The first is 1.</summary>
    public int Number { get; }

    /// <summary>What it threw, or null if <c>Until</c> rejected its value.</summary>
    public Exception? Error { get; }

    /// <summary>The wait before the next attempt.</summary>
    public TimeSpan Delay { get; }

    /// <summary>One line for a log.</summary>
    public override string ToString() =>
        $"Attempt {Number} {(Error is null ? "was rejected" : "failed")}; next in {(long)Delay.TotalMilliseconds} ms"
        + (Error is null ? "" : $". {ExceptionText.Headline(Error)}");
}
