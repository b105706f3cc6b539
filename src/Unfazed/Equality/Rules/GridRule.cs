using System.Globalization;
using System.Text;

namespace Unfazed;

/// <summary>Compares multi-dimensional arrays by their bounds and items, and prints them row by row.</summary>
internal sealed class GridRule<T>(ItemsRule<T> items) : IContentRule<Array>, IHasParts<Array>
{
    private readonly CollectionRule<T> _flat = new(items, ItemOrder.Fixed, Enumerable.Cast<T>);

    public bool AreEqual(Array? x, Array? y) => (x is null || y is null || HaveSameBounds(x, y)) && _flat.AreEqual(x, y);

    public int Hash(Array? value) => _flat.Hash(value);

    public void Print(StringBuilder text, Array? value)
    {
        if (value is null)
        {
            text.Append(ValueText.Null);
        }
        else
        {
            PrintSlice(text, value, []);
        }
    }

    public bool CompareParts(Array x, Array y, DifferenceFinder finder)
    {
        if (!HaveSameBounds(x, y))
        {
            return false;
        }

        T[] left = _flat.Snapshot(x);
        T[] right = _flat.Snapshot(y);
        for (int i = 0; i < left.Length && !finder.IsDone; i++)
        {
            int offset = i;
            finder.Compare(PathStep.Key(() => IndicesAt(x, offset)), left[i], right[i], items.Item);
        }

        return true;
    }

    private static string IndicesAt(Array grid, int offset)
    {
        string[] indices = new string[grid.Rank];
        for (int dimension = grid.Rank - 1; dimension >= 0; dimension--)
        {
            offset = Math.DivRem(offset, grid.GetLength(dimension), out int index);
            indices[dimension] = (grid.GetLowerBound(dimension) + index).ToString(CultureInfo.InvariantCulture);
        }

        return string.Join(", ", indices);
    }

    private static bool HaveSameBounds(Array x, Array y)
    {
        bool same = x.Rank == y.Rank;
        for (int dimension = 0; same && dimension < x.Rank; dimension++)
        {
            same = x.GetLength(dimension) == y.GetLength(dimension) && x.GetLowerBound(dimension) == y.GetLowerBound(dimension);
        }

        return same;
    }

    private void PrintSlice(StringBuilder text, Array grid, int[] indices)
    {
        if (indices.Length == grid.Rank)
        {
            items.Item.Print(text, (T?)grid.GetValue(indices));
            return;
        }

        IEnumerable<int> range = Enumerable.Range(grid.GetLowerBound(indices.Length), grid.GetLength(indices.Length));
        ValueText.AppendItems(text, range, (_, index) => PrintSlice(text, grid, [.. indices, index]));
    }
}
