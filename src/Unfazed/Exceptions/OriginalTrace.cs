using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Unfazed;

/// <summary>The trace an exception had when it was first rethrown. Capturing it anew each time would add every rethrow's frames.</summary>
internal sealed class OriginalTrace(ExceptionDispatchInfo captured, string frames)
{
    private const string RethrowFrame = $"{nameof(ExceptionExtensions)}.{nameof(ExceptionExtensions.Rethrow)}";

    private static readonly ConditionalWeakTable<Exception, OriginalTrace> Traces = [];

    private ExceptionDispatchInfo Captured => captured;

    public static ExceptionDispatchInfo Of(Exception exception)
    {
        string current = new StackTrace(exception).ToString().TrimEnd();
        if (!Traces.TryGetValue(exception, out var original) || !original.Starts(current))
        {
            original = new(ExceptionDispatchInfo.Capture(exception), current);
            Traces.AddOrUpdate(exception, original);
        }

        return original.Captured;
    }

    // False once a throw statement has given the exception a new origin.
    private bool Starts(string current) => frames.Length > 0
        ? current.StartsWith(frames, StringComparison.Ordinal)
        : current.Split('\n')[0].Contains(RethrowFrame, StringComparison.Ordinal);
}
