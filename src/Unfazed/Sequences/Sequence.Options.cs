namespace Unfazed;

public static partial class Sequence
{
    /// <summary>The values that <paramref name="selector"/> gives, skipping each None. Lazy; does not buffer.</summary>
    public static IEnumerable<TResult> SelectSome<T, TResult>(this IEnumerable<T> source, Func<T, Option<TResult>> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return LazyReader.Read(source, selector, static (ref selector, item) => selector(item));
    }

    /// <summary>The values of the options, skipping each None. Lazy; does not buffer.</summary>
    public static IEnumerable<T> Somes<T>(this IEnumerable<Option<T>> source) => source.SelectSome(static option => option);

    /// <summary>A list of every value, or None. Eager; stops reading at the first None.</summary>
    public static Option<List<T>> AllOrNone<T>(this IEnumerable<Option<T>> source) =>
        Read(source, Option.Some(new List<T>()), static (ref all, option) =>
        {
            all = all.Zip(option, Appended);
            return all.IsSome;
        });

    /// <summary>A list of every value, or the first failure. Eager; stops reading at that failure.</summary>
    public static Result<List<T>> AllOrFailure<T>(this IEnumerable<Result<T>> source)
    {
        ArgumentNullException.ThrowIfNull(source);
        var all = Result.Success(new List<T>());
        try
        {
            Reader.Read(source, ref all, static (ref all, result) =>
            {
                all = result.TryGetValue(out var value) ? Result.Success(Appended(all.ValueOrThrow(), value)) : new(result.StoredError);
                return all.IsSuccess;
            });
        }
        catch (Exception fromDispose) when (!all.IsSuccess)
        {
            if (Interruption.Is(fromDispose, default))
            {
                fromDispose.AddSuppressed(all.Error);
                throw;
            }

            all.Error.AddSuppressed(fromDispose);
        }

        return all;
    }

    private static List<T> Appended<T>(List<T> values, T value)
    {
        values.Add(value);
        return values;
    }
}
