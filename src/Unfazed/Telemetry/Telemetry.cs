using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>The library's meter and activity source. Dashboards depend on every name here, so none may change.</summary>
internal static class Telemetry
{
    public const string OperationTag = "unfazed.operation";
    public const string ErrorTypeTag = "error.type";

    private const string Name = "Unfazed";

    private static readonly Meter Meter = new(Name);

    private static readonly Counter<long> Failures =
        Meter.CreateCounter<long>("unfazed.failures", "{failure}", "Failures that a policy acted on, or that ended a pipeline.");

    private static readonly Counter<long> Retries =
        Meter.CreateCounter<long>("unfazed.retries", "{retry}", "Attempts that were followed by another.");

    public static ActivitySource Source { get; } = new(Name);

    public static ObservableCounter<long> Items { get; } =
        Meter.CreateObservableCounter("unfazed.items", ItemTally.Observe, "{item}", "Source items that pipelines have finished with.");

    private static ObservableUpDownCounter<long> Pending { get; } = Meter.CreateObservableUpDownCounter(
        "unfazed.items.pending", () => ItemTally.ObserveRunning(run => run.Pending), "{item}", "Items that are read and not settled.");

    private static ObservableUpDownCounter<long> Paused { get; } = Meter.CreateObservableUpDownCounter(
        "unfazed.runs.paused", () => ItemTally.ObserveRunning(run => run.IsPaused ? 1 : 0), "{run}", "Runs that wait out an outage.");

    // The buckets are those that OpenTelemetry advises for the duration of a request.
    private static Histogram<double> CallDuration { get; } = Histograms.Create(
        Meter,
        "unfazed.call.duration",
        "s",
        "How long each call of a pipeline's lambdas took.",
        [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10]);

    public static bool HasRunListeners => Listeners.MayExist && AskForRunListeners();

    public static bool CountsPending => Listeners.MayExist && AskWhetherPendingIsCounted();

    public static bool TimesCalls => Listeners.MayExist && AskWhetherCallsAreTimed();

    /// <summary>Call only if <see cref="TimesCalls"/>.</summary>
    public static void RecordCall(TimeSpan duration, string? operation)
    {
        try
        {
            CallDuration.Record(duration.TotalSeconds, operation is null ? default : new TagList { { OperationTag, operation } });
        }
        catch (Exception)
        {
            // A broken listener must not fail the call.
        }
    }

    public static void CountFailure(Exception error, string? operation) => Count(isRetry: false, error, operation);

    /// <param name="error">Null if the attempt gave a value that was rejected.</param>
    public static void CountRetry(Exception? error) => Count(isRetry: true, error, operation: null);

    private static void Count(bool isRetry, Exception? error, string? operation)
    {
        if (Listeners.MayExist)
        {
            Add(isRetry, error, operation);
        }
    }

    // These are calls of their own, so that compiling their callers does not load the assembly that Listeners waits for.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool AskForRunListeners() => Items.Enabled || Pending.Enabled || Paused.Enabled || Source.HasListeners();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool AskWhetherCallsAreTimed() => CallDuration.Enabled;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool AskWhetherPendingIsCounted() => Pending.Enabled;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Add(bool isRetry, Exception? error, string? operation)
    {
        var counter = isRetry ? Retries : Failures;
        if (!counter.Enabled)
        {
            return;
        }

        var tags = default(TagList);
        if (operation is not null)
        {
            tags.Add(OperationTag, operation);
        }

        if (error is not null)
        {
            tags.Add(ErrorTypeTag, ExceptionText.TypeName(error));
        }

        try
        {
            counter.Add(1, tags);
        }
        catch (Exception)
        {
            // A broken listener must not replace the failure that it was told about.
        }
    }
}
