using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Unfazed;

/// <summary>Throws an exception from the trace it had when it first came here. Capturing it anew would add every throw's frames.</summary>
internal sealed class OriginalTrace
{
    // This hangs on the exception because its trace does: every holder of a shared one must start from the same frames.
    private readonly ConditionalWeakTable<Exception, Original> _originals = [];

    public static OriginalTrace OfStored { get; } = new();

    /// <summary>A record apart, so that a user's first rethrow keeps the frames that a stored failure has just gathered.</summary>
    public static OriginalTrace OfRethrown { get; } = new();

    [DoesNotReturn]
    [MethodImpl(MethodImplOptions.NoInlining)] // Original.Starts looks for this frame.
    public Exception Throw(Exception exception)
    {
        string current = new StackTrace(exception).ToString().TrimEnd();
        if (!_originals.TryGetValue(exception, out var original) || !original.Starts(current))
        {
            original = new(ExceptionDispatchInfo.Capture(exception), current);
            _originals.AddOrUpdate(exception, original);
        }

        original.Captured.Throw();
        throw new UnreachableException();
    }

    private sealed record Original(ExceptionDispatchInfo Captured, string Frames)
    {
        // False once a throw statement has given the exception a new origin.
        public bool Starts(string current) => Frames.Length > 0
            ? current.StartsWith(Frames, StringComparison.Ordinal)
            : current.Split('\n')[0].Contains(nameof(OriginalTrace), StringComparison.Ordinal);
    }
}
