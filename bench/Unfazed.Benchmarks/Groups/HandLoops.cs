namespace Unfazed.Benchmarks;

/// <summary>The same loop three times, since the compiler emits different code for each type of source.</summary>
internal static class HandLoops
{
    public static long Sum(string[] rows)
    {
        long sum = 0;
        foreach (string row in rows)
        {
            try
            {
                int x = Rows.Parse(row);
                if (x % 3 != 0)
                {
                    sum += x * 2L;
                }
            }
            catch (FormatException)
            {
            }
        }

        return sum;
    }

    public static long Sum(List<string> rows)
    {
        long sum = 0;
        foreach (string row in rows)
        {
            try
            {
                int x = Rows.Parse(row);
                if (x % 3 != 0)
                {
                    sum += x * 2L;
                }
            }
            catch (FormatException)
            {
            }
        }

        return sum;
    }

    public static long Sum(IEnumerable<string> rows)
    {
        long sum = 0;
        foreach (string row in rows)
        {
            try
            {
                int x = Rows.Parse(row);
                if (x % 3 != 0)
                {
                    sum += x * 2L;
                }
            }
            catch (FormatException)
            {
            }
        }

        return sum;
    }
}
