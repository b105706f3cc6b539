using System.Diagnostics;

namespace Unfazed;

/// <summary><c>TraceEachItem</c>. The span is current for the value's calls and handlers, and ends when the value is settled.</summary>
internal sealed class TraceFeed<T>(Tap<T> input, Func<T, ActivityContext>? parent, Sink<T> next) : MarkFeed<T>(input, next)
{
    private const string LabelTag = "unfazed.label";

    private readonly ItemSpans? _spans = input.Run.Watchers?.Telemetry?.ItemSpans(input.Run.Settings.Operation);

    protected override Ticket Mark(T value, Ticket ticket)
    {
        if (_spans is null)
        {
            return ticket;
        }

        var (context, broken) = ParentOf(value);
        if (_spans.Start(ticket.Index, context) is not { } span)
        {
            return ticket;
        }

        if (span.IsAllDataRequested)
        {
            Note(span, broken);
            Note(span, Label(span, ticket));
        }

        return new SpanTicket(_spans, span).Cover(ticket);
    }

    // Whether anyone listens must not decide an item's fate. So what these lambdas throw shows only in the span.
    private static void Note(Activity span, Exception? broken)
    {
        if (broken is not null)
        {
            span.AddEvent(RunTelemetry.ExceptionEvent(broken, index: null));
        }
    }

    private (ActivityContext, Exception?) ParentOf(T value)
    {
        try
        {
            return (parent is null ? default : UserCode.Call(parent, value), null);
        }
        catch (Exception e)
        {
            return (default, e);
        }
    }

    private Exception? Label(Activity span, Ticket ticket)
    {
        try
        {
            if (Run.Settings.Label?.Invoke(ticket.Item) is { } label)
            {
                span.SetTag(LabelTag, LabelText.IsNumber(label) ? label : LabelText.OneLine(label));
            }

            return null;
        }
        catch (Exception e)
        {
            return e;
        }
    }

    private sealed class SpanTicket(ItemSpans spans, Activity span) : ValueTicket
    {
        public override void NoteFailure(Exception exception)
        {
            ItemSpans.NoteFailure(span, exception);
            base.NoteFailure(exception);
        }

        protected override void OnSettled() => spans.End(span);
    }
}
