using System.Runtime.CompilerServices;

namespace Unfazed;

// Each setting holds for the whole run, wherever it stands.
public abstract partial class Failable<T>
{
    /// <summary>Shows <paramref name="handler"/> each handled failure of the whole run, after the policy and never concurrently.</summary>
    /// <remarks>It does not see a failure that is thrown. If the handler throws, its exception ends the run.</remarks>
    public Failable<T> OnFailure(Action<Failure> handler) => With(_settings.WithOnFailure(handler));

    /// <inheritdoc cref="AsyncFailable{T}.OnFailureAsync(Func{Failure, CancellationToken, ValueTask})"/>
    [OverloadResolutionPriority(1)]
    public AsyncFailable<T> OnFailureAsync(Func<Failure, CancellationToken, ValueTask> handler) => ToAsync().OnFailureAsync(handler);

    /// <inheritdoc cref="AsyncFailable{T}.OnFailureAsync(Func{Failure, CancellationToken, ValueTask})"/>
    public AsyncFailable<T> OnFailureAsync(Func<Failure, CancellationToken, Task> handler) => ToAsync().OnFailureAsync(handler);

    /// <summary>Waits out a failure that is not its item's fault: the run pauses, probes, and then makes the same call again.</summary>
    /// <param name="when">What counts as an outage; <see cref="OutageExceptions.IsOutage"/> if null.</param>
    /// <param name="giveUpAfter">
    /// Ten minutes if null, or <see cref="Timeout.InfiniteTimeSpan"/>. If nothing has succeeded for this long, the run throws the outage's
    /// exception. An item that has failed for this long while others succeeded goes to the policy.
    /// </param>
    /// <param name="delayFor">The wait that the service has asked for, as by Retry-After; null for the usual one.</param>
    /// <remarks>It covers handlers, checkpoints and a paged source's fetch too. It comes before <see cref="WithRetry"/>.</remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="giveUpAfter"/> is zero or negative.</exception>
    public Failable<T> PauseOnOutage(
        Func<Exception, bool>? when = null, TimeSpan? giveUpAfter = null, Func<Exception, TimeSpan?>? delayFor = null) =>
        With(_settings with { Outage = OutageSettings.Of(when, giveUpAfter, delayFor) });

    /// <summary>Makes a call again if it fails as <paramref name="retry"/> says. The policy gets the last failure.</summary>
    /// <remarks>In a concurrent stage, the item waits and its worker does not. Earlier stages are not repeated.</remarks>
    /// <exception cref="ArgumentException"><paramref name="retry"/> has a setting that a pipeline cannot honour.</exception>
    public Failable<T> WithRetry(Retry retry) => With(_settings.WithRetry(retry));

    /// <summary>Sets the clock of everything in the run that was not given one of its own.</summary>
    public Failable<T> WithTimeProvider(TimeProvider clock) => With(_settings.WithClock(clock));

    /// <summary>
    /// Throws <see cref="TooManyFailuresException"/> once more than <paramref name="count"/> of any <paramref name="within"/>
    /// consecutive source items have failed.
    /// </summary>
    /// <remarks>The verdict is the same at any concurrency, and no stricter after a restart over the same items.</remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative, or not below the other.</exception>
    public Failable<T> MaxFailures(int count, int within) => With(_settings.WithMaxFailures(count, within));

    /// <summary>
    /// Allows the whole run <paramref name="count"/> handled failures. One more throws <see cref="TooManyFailuresException"/>.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public Failable<T> MaxFailures(int count) => With(_settings.WithMaxFailures(count));

    /// <summary>Throws <see cref="TooManyFailuresException"/> once more than this share of the items read has failed.</summary>
    /// <param name="rate">From 0 to 1: 0.05 is 5%.</param>
    /// <param name="afterItems">How many items must have been read before the rate counts.</param>
    /// <exception cref="ArgumentOutOfRangeException">The rate is not from 0 to 1, or <paramref name="afterItems"/> is negative.</exception>
    public Failable<T> MaxFailureRate(double rate, int afterItems = 100) => With(_settings.WithMaxFailureRate(rate, afterItems));

    /// <summary>Resumes at an earlier run's <see cref="Report.ResumeAt"/>.</summary>
    /// <remarks>
    /// It counts items, so the source must give the same ones in the same order again. Where it may not, use
    /// <see cref="WithCheckpoint"/>. The items before it meet no lambda and are not counted. Indexes stay those of the source.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="index"/> is negative.</exception>
    public Failable<T> StartAt(long index) => With(_settings.WithFirstIndex(index));

    /// <summary>Reports at most four times a second, and once at the end however the run ends.</summary>
    /// <remarks>With a concurrent stage or <c>maxWait</c>, also while the source is silent. Otherwise only between items.</remarks>
    /// <param name="progress">The listener. If it throws, its exception ends the run.</param>
    /// <param name="timeProvider">The clock; the run's if null.</param>
    public Failable<T> WithProgress(IProgress<Report> progress, TimeProvider? timeProvider = null) =>
        With(_settings.WithProgress(progress, timeProvider));

    /// <inheritdoc cref="WithProgress(IProgress{Report}, TimeProvider)"/>
    /// <remarks>The run waits for the call, as it does not for a <see cref="Progress{T}"/>.</remarks>
    [OverloadResolutionPriority(-1)]
    public Failable<T> WithProgress(Action<Report> progress, TimeProvider? timeProvider = null) =>
        With(_settings.WithProgress(progress, timeProvider));

    /// <summary>Gives <paramref name="handler"/> the last report: once, on any terminal, however the run ends.</summary>
    /// <remarks>
    /// Nothing runs any more by then, and the source is disposed. If it throws, an earlier exception stays the one thrown.
    /// </remarks>
    public Failable<T> OnEnd(Action<Report> handler) => With(_settings.WithOnEnd(handler));

    /// <summary>Checks the token between items. It also decides what counts as cancellation in the whole run.</summary>
    public Failable<T> WithCancellation(CancellationToken cancellationToken) => With(_settings.WithCancellation(cancellationToken));

    /// <summary>When the token fires, the run reads no more, finishes what it has read, and returns normally.</summary>
    /// <remarks>
    /// It wakes an idle async source. A sync source that blocks must be given the same token. Do not give it to the terminal too,
    /// where it would cancel the calls in flight.
    /// </remarks>
    public Failable<T> StopReadingOn(CancellationToken token) => With(_settings.WithStopReading(token));

    /// <summary>
    /// Lets parallel and concurrent stages pass on values and failures as they finish, so that a slow item holds up no other.
    /// </summary>
    public Failable<T> Unordered() => With(_settings with { IsUnordered = true });

    /// <summary>
    /// Cancels the token of each async lambda's call after this time, and fails its item with a <see cref="TimeoutException"/>.
    /// </summary>
    /// <param name="timeout">Positive, or <see cref="Timeout.InfiniteTimeSpan"/>.</param>
    /// <param name="timeProvider">The clock; the run's if null.</param>
    /// <remarks>A call that ignores its token is still waited for, and its own outcome counts.</remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="timeout"/> is zero or negative.</exception>
    public Failable<T> WithTimeout(TimeSpan timeout, TimeProvider? timeProvider = null) =>
        With(_settings.WithTimeout(timeout, timeProvider));

    /// <summary>Names the run in metrics and spans, and in log entries whose policy has no operation.</summary>
    /// <param name="operation">One of a few fixed names, such as <c>import orders</c>.</param>
    public Failable<T> Named(string operation) => With(_settings.Named(operation));

    private Failable<T> With(RunSettings settings) => Of(_plan, settings, Parallelism);
}
