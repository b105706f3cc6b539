using System.Runtime.CompilerServices;

namespace Unfazed;

// Each setting holds for the whole run, wherever it stands.
public abstract partial class AsyncFailable<T>
{
    /// <inheritdoc cref="Failable{T}.OnFailure"/>
    public AsyncFailable<T> OnFailure(Action<Failure> handler) => With(_settings.WithOnFailure(handler));

    /// <summary>
    /// Awaits <paramref name="handler"/> for each handled failure of the whole run, after the policy and never concurrently.
    /// </summary>
    /// <remarks>
    /// The run waits for it, and <see cref="Report.ResumeAt"/> passes the item only afterwards. Its token fires only when the caller
    /// cancels. If it throws, its exception ends the run.
    /// </remarks>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<T> OnFailureAsync(Func<Failure, CancellationToken, ValueTask> handler) =>
        With(_settings.WithOnFailureAsync(handler));

    /// <inheritdoc cref="OnFailureAsync(Func{Failure, CancellationToken, ValueTask})"/>
    public AsyncFailable<T> OnFailureAsync(Func<Failure, CancellationToken, Task> handler) => OnFailureAsync(Lambdas.AsValueTask(handler));

    /// <inheritdoc cref="Failable{T}.PauseOnOutage"/>
    public AsyncFailable<T> PauseOnOutage(
        Func<Exception, bool>? when = null, TimeSpan? giveUpAfter = null, Func<Exception, TimeSpan?>? delayFor = null) =>
        With(_settings with { Outage = OutageSettings.Of(when, giveUpAfter, delayFor) });

    /// <inheritdoc cref="Failable{T}.WithRetry"/>
    public AsyncFailable<T> WithRetry(Retry retry) => With(_settings.WithRetry(retry));

    /// <inheritdoc cref="Failable{T}.WithTimeProvider"/>
    public AsyncFailable<T> WithTimeProvider(TimeProvider clock) => With(_settings.WithClock(clock));

    /// <inheritdoc cref="Failable{T}.MaxFailures(int, int)"/>
    public AsyncFailable<T> MaxFailures(int count, int within) => With(_settings.WithMaxFailures(count, within));

    /// <inheritdoc cref="Failable{T}.MaxFailures(int)"/>
    public AsyncFailable<T> MaxFailures(int count) => With(_settings.WithMaxFailures(count));

    /// <inheritdoc cref="Failable{T}.MaxFailureRate"/>
    public AsyncFailable<T> MaxFailureRate(double rate, int afterItems = 100) => With(_settings.WithMaxFailureRate(rate, afterItems));

    /// <inheritdoc cref="Failable{T}.StartAt"/>
    public AsyncFailable<T> StartAt(long index) => With(_settings.WithFirstIndex(index));

    /// <inheritdoc cref="Failable{T}.WithProgress(IProgress{Report}, TimeProvider)"/>
    public AsyncFailable<T> WithProgress(IProgress<Report> progress, TimeProvider? timeProvider = null) =>
        With(_settings.WithProgress(progress, timeProvider));

    /// <inheritdoc cref="Failable{T}.WithProgress(Action{Report}, TimeProvider)"/>
    [OverloadResolutionPriority(-1)]
    public AsyncFailable<T> WithProgress(Action<Report> progress, TimeProvider? timeProvider = null) =>
        With(_settings.WithProgress(progress, timeProvider));

    /// <inheritdoc cref="Failable{T}.OnEnd"/>
    public AsyncFailable<T> OnEnd(Action<Report> handler) => With(_settings.WithOnEnd(handler));

    /// <summary>Cancels the source and the async lambdas with this token too, besides the terminal's.</summary>
    public AsyncFailable<T> WithCancellation(CancellationToken cancellationToken) => With(_settings.WithCancellation(cancellationToken));

    /// <inheritdoc cref="Failable{T}.StopReadingOn"/>
    public AsyncFailable<T> StopReadingOn(CancellationToken token) => With(_settings.WithStopReading(token));

    /// <inheritdoc cref="Failable{T}.Unordered"/>
    public AsyncFailable<T> Unordered() => With(_settings with { IsUnordered = true });

    /// <inheritdoc cref="Failable{T}.WithTimeout"/>
    public AsyncFailable<T> WithTimeout(TimeSpan timeout, TimeProvider? timeProvider = null) =>
        With(_settings.WithTimeout(timeout, timeProvider));

    /// <inheritdoc cref="Failable{T}.Named"/>
    public AsyncFailable<T> Named(string operation) => With(_settings.Named(operation));

    private AsyncFailable<T> With(RunSettings settings) => Of(_plan, settings);
}
