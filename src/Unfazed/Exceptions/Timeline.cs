namespace Unfazed;

/// <summary>
/// Orders what happens to an exception against the start of a call. Nothing else tells a nested call from an earlier one that failed
/// with the same object: an <see cref="AsyncLocal{T}"/> would allocate on success, where this costs one read.
/// </summary>
internal static class Timeline
{
    private static long s_now;

    public static long Now => Volatile.Read(ref s_now);

    /// <summary>A moment later than the start of every call so far, and not later than that of any call to come.</summary>
    public static long Tick() => Interlocked.Increment(ref s_now);
}
