using Cost = Unfazed.Benchmarks.ImportLaunch.Cost;

namespace Unfazed.Benchmarks;

/// <summary>Compares samples/ImportOrders with <see cref="HandImporter"/>. Each import has a process of its own.</summary>
internal static class Imports
{
    public static void Run() => Compare(rows: 1_000_000, pairs: 5);

    public static void DryRun() => Compare(rows: 2000, pairs: 1);

    private static void Compare(int rows, int pairs)
    {
        using var scratch = new ScratchFolder();
        Console.WriteLine($"{"",-50}{"baseline",12}{"pipeline",12}{"ratio",8}");

        var clean = Input.Write(scratch.PathOf("clean.csv"), rows, bad: 0);
        var timed = Enumerable.Range(0, pairs).Select(pair => InTurn(clean, handFirst: pair % 2 == 0)).ToList();
        var ratios = timed.ConvertAll(pair => pair.Pipeline.Seconds / pair.Hand.Seconds);
        Console.WriteLine($"{rows:N0} good rows, against a plain loop");
        Print(
            "median ms", timed.Select(pair => pair.Hand.Seconds * 1e3).Median(), timed.Select(pair => pair.Pipeline.Seconds * 1e3).Median());
        Console.WriteLine(
            $"  ratio within a pair: median {ratios.Median():0.000}, lowest {ratios.Min():0.000}, highest {ratios.Max():0.000}");

        var many = Input.Write(scratch.PathOf("many.csv"), rows * 10, bad: 0).Import("pipeline");
        Console.WriteLine($"{rows * 10:N0} good rows, against the pipeline on {rows:N0}");
        Print("peak working set, MB", timed.Select(pair => pair.Pipeline.PeakBytes / 1e6).Median(), many.PeakBytes / 1e6);
        Print("live heap at the end, kB", timed.Select(pair => pair.Pipeline.LiveBytes / 1e3).Median(), many.LiveBytes / 1e3);

        var faulty = Input.Write(scratch.PathOf("faulty.csv"), rows, bad: rows / 1000);
        var (replayed, split) = (faulty.Import("hand", "traced"), faulty.Import("pipeline", "traced"));
        Console.WriteLine($"{rows:N0} rows, 0.1% of which break a constraint, against replaying row by row");
        Print("database calls (transactions)", replayed.Transactions, split.Transactions);
        Print("SQL statements in them", replayed.Statements, split.Statements);
        Print("ms, while traced", replayed.Seconds * 1e3, split.Seconds * 1e3);
    }

    private static (Cost Hand, Cost Pipeline) InTurn(Input input, bool handFirst)
    {
        var first = input.Import(handFirst ? "hand" : "pipeline");
        var second = input.Import(handFirst ? "pipeline" : "hand");
        return handFirst ? (first, second) : (second, first);
    }

    private static void Print(string name, double baseline, double pipeline) =>
        Console.WriteLine($"  {name,-48}{baseline,12:N0}{pipeline,12:N0}{pipeline / baseline,8:0.000}");

    private sealed record Input(string Path, int Count, int Bad)
    {
        /// <summary>The bad rows, at seeded random places, have a total below zero.</summary>
        public static Input Write(string path, int rows, int bad)
        {
            var random = new Random(1);
            HashSet<int> negative = [];
            while (negative.Count < bad)
            {
                negative.Add(random.Next(rows));
            }

            File.WriteAllLines(path, Enumerable.Range(0, rows)
                .Select(i => $"{i},Customer {i % 997},2026-03-{(i % 28) + 1:00},{(negative.Contains(i) ? "-" : "")}{(i % 1500) + 1}.50")
                .Prepend("Id,Customer,Date,Total"));
            return new(path, rows, bad);
        }

        public Cost Import(string importer, string mode = "timed")
        {
            var cost = ChildProcess.Ask<Cost>("import", importer, Path, mode);
            return cost.Saved == Count - Bad && cost.Rejected == Bad ? cost : throw new InvalidOperationException($"Wrong totals: {cost}");
        }
    }
}
