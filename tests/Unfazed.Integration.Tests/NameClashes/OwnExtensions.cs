namespace Company.Common;

/// <summary>Methods that many codebases already have. Each gives an answer that ours would not, to show which one ran.</summary>
internal static class OwnExtensions
{
    public static IEnumerable<T> WhereNotNull<T>(this IEnumerable<T> source)
        where T : class => source.OfType<T>().Reverse();

    public static IEnumerable<T> OrEmpty<T>(this IEnumerable<T> source) => source ?? [default];

    public static string ToFullString(this Exception exception) => $"Own: {exception.Message}";
}
