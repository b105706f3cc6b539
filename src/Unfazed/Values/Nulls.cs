using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>What <c>?.</c> and <c>??</c> cannot do: pass a value to a function, name the null link, take a list of sources.</summary>
public static class Nulls
{
    /// <summary>Null for null, otherwise what <paramref name="map"/> returns.</summary>
    public static TResult? IfNotNull<T, TResult>(this T? value, Func<T, TResult?> map)
        where T : class
        where TResult : class => Option.FromNullable(value).Map(map).ValueOr(null);

    /// <summary>Null for null, otherwise what <paramref name="map"/> returns.</summary>
    public static TResult? IfNotNull<T, TResult>(this T? value, Func<T, TResult?> map)
        where T : class
        where TResult : struct => Option.FromNullable(value).Map(map).ValueOr(null);

    /// <summary>Null for null, otherwise what <paramref name="map"/> returns.</summary>
    public static TResult? IfNotNull<T, TResult>(this T? value, Func<T, TResult?> map)
        where T : struct
        where TResult : class => Option.FromNullable(value).Map(map).ValueOr(null);

    /// <summary>Null for null, otherwise what <paramref name="map"/> returns.</summary>
    public static TResult? IfNotNull<T, TResult>(this T? value, Func<T, TResult?> map)
        where T : struct
        where TResult : struct => Option.FromNullable(value).Map(map).ValueOr(null);

    /// <summary>What <paramref name="map"/> returns, since a plain value is never null.</summary>
    public static TResult? IfNotNull<TResult, T>(this T value, Func<T, TResult?> map) // Swapped type parameters make a new signature.
        where TResult : class
        where T : struct => Option.Some(value).Map(map).ValueOr(null);

    /// <summary>Calls <paramref name="action"/> with the value, unless that is null.</summary>
    [OverloadResolutionPriority(-1)]
    public static void IfNotNull<T>(this T? value, Action<T> action)
        where T : struct
    {
        ArgumentNullException.ThrowIfNull(action);
        Option.FromNullable(value).Switch(action);
    }

    /// <summary>Calls <paramref name="action"/> with the value, unless that is null.</summary>
    [OverloadResolutionPriority(-2)]
    public static void IfNotNull<T>(this T? value, Action<T> action)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(action);
        if (value is not null)
        {
            action(value);
        }
    }

    /// <summary>Starts a chain of steps that remembers which link was null. The compiler supplies <paramref name="text"/>.</summary>
    public static NullChain<T> Chain<T>(T? root, [CallerArgumentExpression(nameof(root))] string? text = null)
        where T : notnull => new(root is null ? default : Option.Some(root), text);

    /// <summary>Starts a chain of steps that remembers which link was null. The compiler supplies <paramref name="text"/>.</summary>
    public static NullChain<T> Chain<T>(T? root, [CallerArgumentExpression(nameof(root))] string? text = null)
        where T : struct => new(Option.FromNullable(root), text);

    /// <summary>Calls the sources in order until one returns a value. Null if none does.</summary>
    /// <exception cref="ArgumentException">A source that was reached is itself null.</exception>
    public static T? FirstNonNull<T>(params IEnumerable<Func<T?>> sources)
        where T : class => FirstHit(sources);

    /// <summary>Calls the sources in order until one returns a value. Null if none does.</summary>
    /// <exception cref="ArgumentException">A source that was reached is itself null.</exception>
    public static T? FirstNonNull<T>(params IEnumerable<Func<T?>> sources)
        where T : struct => FirstHit(sources);

    private static T? FirstHit<T>(IEnumerable<Func<T>> sources)
    {
        ArgumentNullException.ThrowIfNull(sources);
        T? hit = default;
        Reader.Read(sources, ref hit, static (ref hit, source) =>
        {
            hit = source is null ? throw new ArgumentException("One of the sources is null.", nameof(sources)) : source();
            return hit is null;
        });
        return hit;
    }
}
