namespace Unfazed;

/// <summary>Pairs up the items of two collections, and reports those that have no partner.</summary>
internal static class ItemDifferences
{
    public static void CompareInOrder<T>(this DifferenceFinder finder, T[] x, T[] y, IContentRule<T> rule)
    {
        for (int i = 0; i < Math.Max(x.Length, y.Length) && !finder.IsDone; i++)
        {
            if (i < x.Length && i < y.Length)
            {
                finder.Compare(PathStep.Index(i), x[i], y[i], rule);
            }
            else
            {
                finder.Add(
                    PathStep.Index(i),
                    i < x.Length ? DifferenceSide.Of(x[i], rule) : DifferenceSide.Missing,
                    i < y.Length ? DifferenceSide.Of(y[i], rule) : DifferenceSide.Missing);
            }
        }
    }

    public static void CompareInAnyOrder<T>(this DifferenceFinder finder, PathStep? step, T[] x, T[] y, IContentRule<T> rule)
    {
        foreach (T item in Surplus(x, y, rule).TakeWhile(_ => !finder.IsDone))
        {
            finder.Add(step, DifferenceSide.Of(item, rule), DifferenceSide.Missing);
        }

        foreach (T item in Surplus(y, x, rule).TakeWhile(_ => !finder.IsDone))
        {
            finder.Add(step, DifferenceSide.Missing, DifferenceSide.Of(item, rule));
        }
    }

    public static void CompareByKey<TKey, TValue>(
        this DifferenceFinder finder, KeyValuePair<TKey, TValue>[] x, KeyValuePair<TKey, TValue>[] y,
        IContentRule<TKey> keyRule, IContentRule<TValue> valueRule)
    {
        // A loose rule, such as [IgnoreCase], may give one key several values.
        IEqualityComparer<TKey> comparer = AsComparer(keyRule);
        ILookup<TKey, TValue> left = x.ToLookup(entry => entry.Key, entry => entry.Value, comparer);
        ILookup<TKey, TValue> right = y.ToLookup(entry => entry.Key, entry => entry.Value, comparer);
        IEnumerable<TKey> keys = left.Concat(right.Where(group => !left.Contains(group.Key))).Select(group => group.Key);
        foreach (TKey key in keys.TakeWhile(_ => !finder.IsDone))
        {
            var step = PathStep.Key(() => key is string ? $"\"{ValueText.Excerpt(key, keyRule)}\"" : ValueText.Excerpt(key, keyRule));
            TValue[] mine = [.. left[key]];
            TValue[] theirs = [.. right[key]];
            if (mine.Length == 1 && theirs.Length == 1)
            {
                finder.Compare(step, mine[0], theirs[0], valueRule);
            }
            else
            {
                finder.CompareInAnyOrder(step, mine, theirs, valueRule);
            }
        }
    }

    // With nothing to match against, nothing is hashed: the items may be cyclic.
    private static IEnumerable<T> Surplus<T>(T[] items, T[] others, IContentRule<T> rule)
    {
        if (items.Length == 0 || others.Length == 0)
        {
            return items;
        }

        IEqualityComparer<T> comparer = AsComparer(rule);
        ILookup<T, T> partners = others.ToLookup(item => item, comparer);
        return items.ToLookup(item => item, comparer).SelectMany(alike => alike.Skip(partners[alike.Key].Count()));
    }

    private static EqualityComparer<T> AsComparer<T>(IContentRule<T> rule) => EqualityComparer<T>.Create(rule.AreEqual, rule.Hash);
}
