namespace Unfazed.Tests;

/// <summary>The one check of what equality promises, for generated types and Meta alike.</summary>
internal static class EqualityContract
{
    /// <summary>Checks every pair and triple. The values must include both equal and unequal pairs.</summary>
    public static void Holds<T>(IReadOnlyList<T> values, IEqualityComparer<T> comparer)
    {
        bool[][] equal = [.. values.Select(x => values.Select(y => comparer.Equals(x, y)).ToArray())];
        int[] hashes = [.. values.Select(value => comparer.GetHashCode(value))];
        for (int x = 0; x < values.Count; x++)
        {
            Assert.True(equal[x][x], $"Value {x} does not equal itself.");
            foreach (int y in Enumerable.Range(0, values.Count).Where(y => equal[x][y]))
            {
                // Equal values that are equal to the same values make the relation symmetric and transitive.
                if (!equal[x].SequenceEqual(equal[y]) || hashes[x] != hashes[y])
                {
                    Assert.Fail($"{values[x]} equals {values[y]}, but they hash differently or equal different values.");
                }
            }
        }

        Assert.Contains(equal, row => row.Count(same => same) > 1);
        Assert.Contains(equal, row => row.Contains(false));
    }

    /// <summary>Also checks that both Equals methods and both operators give one answer.</summary>
    public static void Holds<T>(IReadOnlyList<T> values, Func<T, T, bool> equals, Func<T, T, bool> differs)
        where T : IEquatable<T>
    {
        Holds(values, EqualityComparer<T>.Default);
        foreach (T x in values)
        {
            Assert.False(x.Equals((object)null) || x.Equals("text"));
            Assert.True(values.All(y => x.Equals(y) == x.Equals((object)y) && x.Equals(y) == equals(x, y) && x.Equals(y) != differs(x, y)));
        }
    }

    /// <summary>Checks that values are equal exactly when they are in the same group.</summary>
    public static void Partitions<T>(IEqualityComparer<T> comparer, params T[][] groups)
    {
        var values = groups.SelectMany((group, index) => group.Select(value => (Value: value, Group: index))).ToList();
        Holds([.. values.Select(each => each.Value)], comparer);
        Assert.All(
            values, x => Assert.Equal(values.Select(y => x.Group == y.Group), values.Select(y => comparer.Equals(x.Value, y.Value))));
    }

    public static void Partitions<T>(params T[][] groups) => Partitions(EqualityComparer<T>.Default, groups);
}
