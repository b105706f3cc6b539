using System.Diagnostics;

namespace Unfazed;

/// <summary>The spans of <c>TraceEachItem</c> in one run. Thread-safe, and no member throws, whatever a listener does.</summary>
internal sealed class ItemSpans(string? operation, ActivityContext? run)
{
    private readonly string _name = operation is null ? "unfazed.item" : $"{operation} item";
    private readonly ActivityLink[]? _links = run is { } context ? [new(context)] : null;
    private readonly HashSet<Activity> _open = [];

    public static bool AreWanted => Telemetry.Source.HasListeners();

    public static void NoteFailure(Activity span, Exception exception)
    {
        if (span.IsAllDataRequested)
        {
            RunTelemetry.SetError(span, exception);
            span.AddEvent(RunTelemetry.ExceptionEvent(exception, index: null));
        }
    }

    /// <summary>Makes the new span current, or none if it is not sampled, so that the item never joins the run's trace.</summary>
    public Activity? Start(long index, ActivityContext parent)
    {
        Activity.Current = null;
        try
        {
            var tags = new ActivityTagsCollection { ["unfazed.index"] = index, [Telemetry.OperationTag] = operation };
            var kind = parent == default ? ActivityKind.Internal : ActivityKind.Consumer;
            var span = Telemetry.Source.StartActivity(_name, kind, parent, tags, _links);
            lock (_open)
            {
                return span is not null && _open.Add(span) ? span : null;
            }
        }
        catch (Exception)
        {
            // A broken listener must not fail the item.
            return null;
        }
    }

    public void End(Activity span)
    {
        lock (_open)
        {
            _open.Remove(span);
        }

        RunTelemetry.Stop(span);
    }

    /// <summary>Ends the spans of the items that the run leaves unsettled.</summary>
    public void EndAll()
    {
        foreach (var span in _open.ToArray())
        {
            End(span.SetTag("unfazed.unsettled", true));
        }
    }
}
