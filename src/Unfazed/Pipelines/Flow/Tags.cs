namespace Unfazed;

/// <summary>The type argument that gives a link machine code of its own: see <see cref="HotCode"/>.</summary>
internal interface ITag
{
    static abstract bool MayInlineLambda { get; }
}

internal readonly struct SharedCode : ITag
{
    public static bool MayInlineLambda => false;
}

internal readonly struct Calling<TBefore> : ITag
    where TBefore : struct
{
    public static bool MayInlineLambda => false;
}

internal readonly struct Inlining<TBefore> : ITag
    where TBefore : struct
{
    public static bool MayInlineLambda => true;
}

internal static class Tags
{
    /// <summary>
    /// Gives a sink the tag that follows <typeparamref name="TBefore"/>. The lowest of <paramref name="links"/> is its own bit.
    /// </summary>
    public static Sink<T> Retag<T, TBefore>(Sink<T> sink, uint links)
        where TBefore : struct, ITag =>
            (links & 1) == 0 ? sink.Retag<Calling<TBefore>>(links >> 1) : sink.Retag<Inlining<TBefore>>(links >> 1);
}
