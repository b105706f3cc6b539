namespace Unfazed;

public sealed partial record Retry
{
    /// <summary>Calls <paramref name="action"/> until it does not throw. The thread blocks during the waits.</summary>
    public void Run(Action action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        new RetryRun(this, cancellationToken).Repeat(action, static action =>
        {
            action();
            return true;
        });
    }

    /// <summary>Calls <paramref name="action"/> until it returns a value. The thread blocks during the waits.</summary>
    public T Get<T>(Func<T> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return new RetryRun(this, cancellationToken).Repeat(action, static action => action()).ValueOrThrow();
    }

    /// <summary>
    /// Calls <paramref name="action"/> until <paramref name="accept"/> takes its value. The thread blocks during the waits.
    /// </summary>
    /// <returns>None if the last attempt's value was rejected too.</returns>
    /// <remarks>
    /// Failures are retried as well. A rejected value is disposed, also inside a <see cref="Result{T}"/> or an <see cref="Option{T}"/>.
    /// </remarks>
    public Option<T> Until<T>(Func<T> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        return new RetryRun(this, cancellationToken).Repeat(action, static action => action(), accept);
    }

    /// <summary>
    /// Calls <paramref name="action"/> until <paramref name="accept"/> takes its value. The thread blocks during the waits.
    /// </summary>
    /// <returns>The last attempt's value, accepted or not, and not disposed.</returns>
    /// <remarks>
    /// Failures are retried as well, and earlier values are disposed. The failure in a rejected <see cref="Result{T}"/> is that
    /// attempt's error: <see cref="When"/> judges it, and the last one has the earlier ones suppressed.
    /// </remarks>
    public T GetUntil<T>(Func<T> action, Func<T, bool> accept, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(accept);
        var run = new RetryRun(this, cancellationToken, returnsRejected: true);
        return run.Repeat(action, static action => action(), accept).ValueOrThrow();
    }
}
