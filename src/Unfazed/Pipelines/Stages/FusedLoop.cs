using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// A source and the commonest run of stages after it (<c>Where</c>, <c>Select</c>, <c>Where</c>, <c>Select</c>, each but one optional)
/// as one loop into a terminal, with no virtual call between them. It gives what the cursors would, and only saves time.
/// </summary>
internal abstract class FusedLoop<T>
{
    /// <summary>Null if the stage does not fit.</summary>
    public abstract FusedLoop<T>? Where(Func<T, bool> predicate);

    /// <inheritdoc cref="Where"/>
    public abstract FusedLoop<TOut>? Select<TOut>(Func<T, TOut> selector);

    /// <summary>Runs to the end, or to a failure that the policy handles. Called again, it goes on with the next item.</summary>
    public abstract Pull Drain<TSink>(ref TSink sink)
        where TSink : struct, ISink<T>;

    // Type arguments for which the JIT compiles a loop each, with the tests for the others left out.
    protected struct OverArray;

    protected struct OverList;

    protected struct OverEnumerator;

    protected struct Watched;
}

/// <summary>Where a selector is null, the types on its two sides are the same.</summary>
internal sealed class FusedLoop<TSource, TMiddle, T>(
    SourceCursor<TSource> source,
    Func<TSource, bool>? firstFilter = null,
    Func<TSource, TMiddle>? firstMap = null,
    Func<TMiddle, bool>? secondFilter = null,
    Func<TMiddle, T>? secondMap = null) : FusedLoop<T>
{
    public override FusedLoop<T>? Where(Func<T, bool> predicate) => (firstFilter, firstMap, secondFilter, secondMap) switch
    {
        (null, null, _, _) => new FusedLoop<TSource, TMiddle, T>(source, (Func<TSource, bool>)(object)predicate),
        (_, _, null, null) => new FusedLoop<TSource, TMiddle, T>(source, firstFilter, firstMap, (Func<TMiddle, bool>)(object)predicate),
        _ => null,
    };

    public override FusedLoop<TOut>? Select<TOut>(Func<T, TOut> selector) => (firstMap, secondFilter, secondMap) switch
    {
        (null, null, null) => new FusedLoop<TSource, TOut, TOut>(source, firstFilter, (Func<TSource, TOut>)(object)selector),
        (_, _, null) =>
            new FusedLoop<TSource, TMiddle, TOut>(source, firstFilter, firstMap, secondFilter, (Func<TMiddle, TOut>)(object)selector),
        _ => null,
    };

    public override Pull Drain<TSink>(ref TSink sink)
    {
        ref var reader = ref source.Open();
        return source.Position.Run.IsWatched ? Drain<Watched, TSink>(ref reader, ref sink)
            : reader.IsArray ? Drain<OverArray, TSink>(ref reader, ref sink)
            : reader.IsList ? Drain<OverList, TSink>(ref reader, ref sink)
            : Drain<OverEnumerator, TSink>(ref reader, ref sink);
    }

    private static TTo Same<TFrom, TTo>(TFrom value) => Unsafe.As<TFrom, TTo>(ref value);

    // The catch is here because each frame that an exception crosses adds to its cost. It leaves the loop and names few locals,
    // since the JIT keeps in memory whatever a handler may need.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)] // Many pipelines share this code, so a profile would guess the wrong lambdas.
    private Pull Drain<TMode, TSink>(ref SequenceReader<TSource> reader, ref TSink sink)
        where TMode : struct
        where TSink : struct, ISink<T>
    {
        var at = source.Position;
        var moveNext = typeof(TMode) == typeof(OverEnumerator) ? reader.BindMoveNext() : null;
        while (typeof(TMode) == typeof(OverArray) ? reader.TryReadArray(out var item)
            : typeof(TMode) == typeof(OverList) ? reader.TryReadList(out item)
            : typeof(TMode) == typeof(OverEnumerator) ? reader.TryReadAfter(moveNext!(), out item)
            : reader.TryRead(out item))
        {
            at.Index++;
            try
            {
                if (firstFilter is null || firstFilter(item))
                {
                    var middle = firstMap is null ? Same<TSource, TMiddle>(item) : firstMap(item);
                    if ((secondFilter is null || secondFilter(middle))
                        && !sink.Add(secondMap is null ? Same<TMiddle, T>(middle) : secondMap(middle), at))
                    {
                        break;
                    }
                }
            }
            catch (Exception e) when (source.Position.Run.Match(e) is { } reaction)
            {
                return source.FailMatched(item, e, reaction);
            }

            if (typeof(TMode) == typeof(Watched) && !at.Run.Proceed())
            {
                break;
            }
        }

        return Pull.End;
    }
}
