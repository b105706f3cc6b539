using System.Globalization;

namespace Unfazed;

/// <summary>An attempt that is about to be repeated, as <see cref="Retry.DelayFor"/> and <see cref="Retry.OnRetry"/> see it.</summary>
public readonly struct RetryAttempt
{
    /// <summary>Which attempt has just ended. The first is 1.</summary>
    public int Number { get; internal init; }

    /// <summary>What it threw, or the failure in a rejected <see cref="Result{T}"/>. Null for any other rejected value.</summary>
    public Exception? Error { get; internal init; }

    /// <summary>The rejected value, or null if the attempt threw. It is disposed once the callbacks have returned.</summary>
    public object? Value { get; internal init; }

    /// <summary>The wait before the next attempt. <see cref="Retry.DelayFor"/> sees the one that the backoff would give.</summary>
    public TimeSpan Delay { get; internal init; }

    /// <summary>The time since the first attempt began.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>One line of bounded length for a log. The value is left out, since it may hold private data.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"Attempt {Number} {(Error is null ? "was rejected" : "failed")}; next in {(long)Delay.TotalMilliseconds} ms{ErrorText()}");

    private string ErrorText() => Error is null ? "" : $". {ExceptionText.OneLine(ExceptionText.Headline(Error))}";
}
