using System.Diagnostics;

namespace Unfazed;

/// <summary>Puts <see cref="Activity.Current"/> back when disposed.</summary>
internal readonly struct CurrentActivity : IDisposable
{
    private readonly Activity? _previous;
    private readonly ExecutionContext? _context;

    private CurrentActivity(Activity? previous)
    {
        _previous = previous;
        _context = ExecutionContext.Capture();
    }

    public static CurrentActivity Save() => new(Activity.Current);

    public void Dispose()
    {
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
