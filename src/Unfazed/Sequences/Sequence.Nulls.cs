namespace Unfazed;

public static partial class Sequence
{
    /// <summary>The elements that are not null. Lazy; does not buffer.</summary>
    public static IEnumerable<T> WhereNotNull<T>(this IEnumerable<T?> source)
        where T : class => source.SelectSome(static item => Option.FromNullable(item));

    /// <summary>The elements that are not null. Lazy; does not buffer.</summary>
    public static IEnumerable<T> WhereNotNull<T>(this IEnumerable<T?> source)
        where T : struct => source.SelectSome(static item => Option.FromNullable(item));

    /// <summary>The elements, throwing when a null is reached. Lazy; does not buffer.</summary>
    /// <param name="source">The elements to check.</param>
    /// <param name="error">Makes the exception of the null's index. The default is an <see cref="InvalidOperationException"/>.</param>
    public static IEnumerable<T> RequireNotNull<T>(this IEnumerable<T?> source, Func<int, Exception>? error = null)
        where T : class =>
        LazyReader.Read(source, new NullCheck(error), static (ref check, item) => check.Require(Option.FromNullable(item)));

    /// <summary>The elements, throwing when a null is reached. Lazy; does not buffer.</summary>
    /// <param name="source">The elements to check.</param>
    /// <param name="error">Makes the exception of the null's index. The default is an <see cref="InvalidOperationException"/>.</param>
    public static IEnumerable<T> RequireNotNull<T>(this IEnumerable<T?> source, Func<int, Exception>? error = null)
        where T : struct =>
        LazyReader.Read(source, new NullCheck(error), static (ref check, item) => check.Require(Option.FromNullable(item)));

    /// <summary><c>RequireNotNull</c> into a new list. Eager, so every element is checked now.</summary>
    public static List<T> ToNonNullList<T>(this IEnumerable<T?> source, Func<int, Exception>? error = null)
        where T : class => [.. source.RequireNotNull(error)];

    /// <summary><c>RequireNotNull</c> into a new list. Eager, so every element is checked now.</summary>
    public static List<T> ToNonNullList<T>(this IEnumerable<T?> source, Func<int, Exception>? error = null)
        where T : struct => [.. source.RequireNotNull(error)];

    private struct NullCheck(Func<int, Exception>? error)
    {
        private long _index;

        public Option<T> Require<T>(Option<T> element)
        {
            if (!element.IsSome)
            {
                var own = _index <= int.MaxValue ? error?.Invoke((int)_index) : null;
                throw StoredException.Given(own ?? new InvalidOperationException($"The element at index {_index} is null.")).Throw();
            }

            _index++;
            return element;
        }
    }
}
