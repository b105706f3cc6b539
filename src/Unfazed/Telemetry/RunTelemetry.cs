using System.Diagnostics;

namespace Unfazed;

/// <summary>The span and the item count of one pipeline run. No member throws, whatever a listener does.</summary>
internal sealed class RunTelemetry
{
    private const string UnnamedSpan = "unfazed.run";
    private const int MaxEvents = 10;

    private readonly ItemTally _items;
    private readonly List<Exception> _recorded = [];
    private EnteredSpan? _entered;
    private ItemSpans? _itemSpans;

    private RunTelemetry(ItemTally items, Activity? span)
    {
        _items = items;
        Span = span;
    }

    /// <summary>Null if no listener wants it.</summary>
    private Activity? Span { get; }

    /// <summary>Null if the run has no name and nobody listens. A named run is counted for a listener that may come later.</summary>
    /// <param name="operation">The name of the pipeline.</param>
    /// <param name="count">Called from any thread.</param>
    public static RunTelemetry? Start(string? operation, Func<RunCounts> count) =>
        operation is not null || Telemetry.HasRunListeners ? new(new ItemTally(operation, count), StartSpan(operation)) : null;

    /// <summary>Makes the span current. One object serves every step, since a lazy sequence takes one for each item.</summary>
    public IDisposable? EnterSpan() => Span is null ? null : (_entered ??= new()).Enter(Span);

    /// <summary>For <c>TraceEachItem</c>. Null if nobody listens.</summary>
    public ItemSpans? ItemSpans(string? operation) => Unfazed.ItemSpans.AreWanted ? _itemSpans ??= new(operation, Span?.Context) : null;

    /// <summary>Records an item's failure, handled or thrown.</summary>
    public void Failed(Exception exception, long index)
    {
        if (Span is not { IsAllDataRequested: true })
        {
            return;
        }

        lock (_recorded)
        {
            if (_recorded.Count < MaxEvents)
            {
                _recorded.Add(exception);
                Span.AddEvent(ExceptionEvent(exception, index));
            }
        }
    }

    public void End(long succeeded, long failed, Exception? ending, bool cancelled)
    {
        _items.Close();
        _itemSpans?.EndAll();
        if (Span is null)
        {
            return;
        }

        Span.SetTag("unfazed.items.succeeded", succeeded).SetTag("unfazed.items.failed", failed);
        if (cancelled)
        {
            Span.SetTag("unfazed.cancelled", true);
        }
        else if (ending is not null && Span.IsAllDataRequested)
        {
            RecordEnding(Span, ending);
        }

        Stop(Span);
    }

    public static void Stop(Activity span)
    {
        using var caller = CurrentActivity.Save();
        try
        {
            span.Stop();
        }
        catch (Exception)
        {
            // A broken listener must not change how the run ends.
        }
    }

    public static void SetError(Activity span, Exception exception)
    {
        span.SetTag(Telemetry.ErrorTypeTag, ExceptionText.TypeName(exception));
        span.SetStatus(ActivityStatusCode.Error, ExceptionText.Message(exception));
    }

    private static Activity? StartSpan(string? operation)
    {
        if (!Telemetry.Source.HasListeners())
        {
            return null;
        }

        using var caller = CurrentActivity.Save();
        try
        {
            // Given at the start, so that a sampler can decide by it.
            KeyValuePair<string, object?>[]? tags = operation is null ? null : [new(Telemetry.OperationTag, operation)];
            return Telemetry.Source.StartActivity(operation ?? UnnamedSpan, ActivityKind.Internal, default(ActivityContext), tags);
        }
        catch (Exception)
        {
            // A broken listener must not keep the run from starting.
            return null;
        }
    }

    public static ActivityEvent ExceptionEvent(Exception exception, long? index) => new("exception", tags: new()
    {
        ["exception.type"] = ExceptionText.TypeName(exception),
        ["exception.message"] = ExceptionText.Message(exception),
        ["exception.stacktrace"] = BoundedText.Whole(exception),
        ["unfazed.index"] = index,
    });

    private void RecordEnding(Activity span, Exception ending)
    {
        SetError(span, ending);
        lock (_recorded)
        {
            if (!_recorded.Contains(ending, ReferenceEqualityComparer.Instance))
            {
                span.AddEvent(ExceptionEvent(ending, index: null));
            }
        }
    }

    private sealed class EnteredSpan : IDisposable
    {
        private CurrentActivity _before;

        public EnteredSpan Enter(Activity span)
        {
            _before = CurrentActivity.Save();
            Activity.Current = span;
            return this;
        }

        public void Dispose() => _before.Dispose();
    }
}
