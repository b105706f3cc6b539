using System.Diagnostics;

namespace Unfazed;

/// <summary>Puts <see cref="Activity.Current"/> back when disposed. <c>default</c> does nothing.</summary>
internal readonly struct CurrentActivity : IDisposable
{
    private readonly bool _saved;
    private readonly Activity? _previous;
    private readonly ExecutionContext? _context;

    private CurrentActivity(Activity? previous)
    {
        _saved = true;
        _previous = previous;
        _context = ExecutionContext.Capture();
    }

    public static CurrentActivity Save() => new(Activity.Current);

    /// <summary>Makes <paramref name="span"/> current, if there is one.</summary>
    public static CurrentActivity Enter(Activity? span)
    {
        if (span is null)
        {
            return default;
        }

        var saved = Save();
        Activity.Current = span;
        return saved;
    }

    public void Dispose()
    {
        if (!_saved)
        {
            return;
        }

        // The setter refuses a stopped activity, which is what work that outlives its request has.
        if (_previous is not { IsStopped: true })
        {
            Activity.Current = _previous;
        }
        else if (_context is not null)
        {
            ExecutionContext.Restore(_context);
        }
        else
        {
            Activity.Current = null;
        }
    }
}
