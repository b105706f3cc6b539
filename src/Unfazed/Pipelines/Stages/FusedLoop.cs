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

    /// <summary>Runs to the end. After an exception it can be called again, and goes on with the next item.</summary>
    public abstract void Drain<TSink>(ref TSink sink)
        where TSink : struct, ISink<T>;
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

    public override void Drain<TSink>(ref TSink sink)
    {
        var (at, keepSource, toMiddle, keepMiddle, toValue) = (source.Position, firstFilter, firstMap, secondFilter, secondMap);

        // The place in the source is kept on the stack, which needs no write barrier, and handed back when the loop is left.
        var (reader, index) = (source.Open(), at.Index);
        TSource current = default!;
        try
        {
            while (true)
            {
                at.IsUncovered = true;
                bool found = reader.TryRead(out var item);
                at.IsUncovered = false;
                if (!found)
                {
                    break;
                }

                (current, index) = (item, index + 1);
                if (keepSource is null || keepSource(item))
                {
                    var middle = toMiddle is null ? Same<TSource, TMiddle>(item) : toMiddle(item);
                    if ((keepMiddle is null || keepMiddle(middle))
                        && !sink.Add(toValue is null ? Same<TMiddle, T>(middle) : toValue(middle), at))
                    {
                        break;
                    }
                }
            }
        }
        finally
        {
            source.Resume(reader, index, current);
        }
    }

    private static TTo Same<TFrom, TTo>(TFrom value) => Unsafe.As<TFrom, TTo>(ref value);
}
