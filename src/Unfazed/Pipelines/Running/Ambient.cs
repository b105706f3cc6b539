namespace Unfazed;

/// <summary>
/// Keeps each item's <see cref="AsyncLocal{T}"/> values to itself. They travel with its values and failures, and are current only while
/// those are worked on. Disposing puts back what was current before.
/// </summary>
internal readonly struct Ambient(ExecutionContext? before) : IDisposable
{
    public static Ambient Save() => new(ExecutionContext.Capture());

    /// <param name="context">Null leaves the present one.</param>
    public static Ambient Enter(ExecutionContext? context)
    {
        var saved = Save();
        Switch(context);
        return saved;
    }

    /// <summary>For an async method, which puts its caller's context back by itself.</summary>
    public static void Switch(ExecutionContext? context)
    {
        // A thread whose flow is suppressed has no context to come back to, and must stay suppressed.
        if (context is not null && ExecutionContext.Capture() is { } current && current != context)
        {
            ExecutionContext.Restore(context);
        }
    }

    public void Dispose() => Switch(before);
}
