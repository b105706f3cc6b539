using System.Collections.Immutable;

namespace Unfazed.Tests;

/// <summary>Random values from ranges so small that equal and nearly equal ones are common.</summary>
internal static class SmallValues
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static T OrNull<T>(this Random random, T value)
        where T : class => random.Next(6) == 0 ? null : value;

    public static int Int(this Random random) => random.Next(2);

    public static double Real(this Random random) =>
        random.Pick(0.0, -0.0, 1.5, double.NaN, BitConverter.Int64BitsToDouble(0x7FF8000000000001));

    public static string Text(this Random random) => random.Pick("a", "A", "b", null);

    public static StringComparer Comparer(this Random random) =>
        random.Pick(null, StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase);

    public static List<T> Many<T>(this Random random, Func<T> item) => [.. Enumerable.Range(0, random.Next(3)).Select(_ => item())];

    public static List<int> Ints(this Random random) => random.Many(random.Int);

    public static ImmutableArray<T> Immutable<T>(this Random random, Func<T> item) =>
        random.Next(5) == 0 ? default : [.. random.Many(item)];

    public static HashSet<T> Set<T>(this Random random, Func<T> item, IEqualityComparer<T> comparer = null) =>
        new(random.Many(item), comparer);

    public static Dictionary<string, T> Map<T>(this Random random, Func<T> value)
    {
        StringComparer comparer = random.Comparer();
        return random.Set(() => random.Text() ?? "a", comparer).ToDictionary(key => key, _ => value(), comparer);
    }

    public static T[,] Grid<T>(this Random random, Func<T> item) =>
        random.Pick(null, new T[0, 1], new T[1, 0], new[,] { { item(), item() } }, new[,] { { item() }, { item() } });
}
