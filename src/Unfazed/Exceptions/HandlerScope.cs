namespace Unfazed;

/// <summary>
/// The time in which a policy's handler has an exception. Other calls may be failing with the same object, so for that time
/// <see cref="SuppressedList"/> leaves out what earlier calls attached and showed, and other threads leave its Data alone.
/// </summary>
internal sealed class HandlerScope : IDisposable
{
    private static readonly List<HandlerScope> Open = [];

    [ThreadStatic]
    private static HandlerScope? s_current;

    private readonly HandlerScope? _outer = s_current;
    private readonly Exception _exception;
    private readonly long _callStart;
    private readonly object? _itemsOf;
    private Showing? _showing;

    /// <param name="exception">What the handler is given.</param>
    /// <param name="callStart">When its call or run began.</param>
    /// <param name="itemsOf">For an item of a run, the identity of the run's policy: earlier items were shown after the run began.</param>
    public HandlerScope(Exception exception, long callStart, object? itemsOf)
    {
        _exception = exception;
        _callStart = callStart;
        _itemsOf = itemsOf;
        lock (Open)
        {
            Open.Add(this);
        }

        s_current = this;
    }

    /// <summary>The mark for what this handler reads.</summary>
    public Showing Showing => _showing ??= new(Timeline.Tick(), _itemsOf);

    /// <summary>The scope of the handler on this thread, if it has <paramref name="exception"/> as its failure or as a cause.</summary>
    public static HandlerScope? Of(Exception exception) => s_current is { } scope && scope.Has(exception) ? scope : null;

    /// <summary>
    /// Calls <paramref name="write"/>, under a lock that keeps handlers from starting, unless one on another thread has the exception.
    /// </summary>
    public static bool UnlessHandledElsewhere(Exception exception, Action write)
    {
        lock (Open)
        {
            if (Open.Exists(scope => scope != s_current && scope.Has(exception)))
            {
                return false;
            }

            write();
            return true;
        }
    }

    /// <summary>Whether something with this mark belongs to an earlier call or item.</summary>
    public bool ComesAfter(Showing? shown) =>
        shown is not null && shown != _showing && (shown.At <= _callStart || (_itemsOf is not null && shown.ItemsOf == _itemsOf));

    public void Dispose()
    {
        s_current = _outer;
        lock (Open)
        {
            Open.Remove(this);
        }
    }

    private bool Has(Exception exception) => ReferenceEquals(exception, _exception) || _exception.IsCausedBy(exception);
}

/// <summary>When a handler read a suppressed exception.</summary>
internal sealed record Showing(long At, object? ItemsOf);
