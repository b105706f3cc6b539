namespace Unfazed;

/// <summary>
/// What cleanups did to ambient state: the <see cref="AsyncLocal{T}"/> values behind transactions, log scopes and activities.
/// An async method undoes such a change as it returns, so it is recorded there and repeated for the caller.
/// </summary>
internal sealed class AmbientChange(ExecutionContext before, ExecutionContext after)
{
    /// <summary>Null if nothing has changed, or if the flow of the context is suppressed.</summary>
    public static AmbientChange? Since(ExecutionContext? before) =>
        before is not null && ExecutionContext.Capture() is { } after && after != before ? new(before, after) : null;

    /// <summary>A context can only be replaced whole, so a caller that has set values of its own since then keeps those.</summary>
    public void Repeat()
    {
        if (ExecutionContext.Capture() == before)
        {
            ExecutionContext.Restore(after);
        }
    }
}
