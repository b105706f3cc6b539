using System.Runtime;

namespace Unfazed.Tests;

/// <summary>When a pipeline gets code of its own, as the JIT's count of compiled methods shows.</summary>
[Collection(nameof(Alone))]
public class WarmingTests
{
    private const int Slice = 32;
    private const int RunsBeforeHot = 20;

    [Fact]
    public void Short_runs_add_up_and_each_shape_is_compiled_once()
    {
        FreshLibrary.Run(RunsBeforeHot * Slice, Test);

        static void Test()
        {
            int[] array = new int[Slice + 1];
            List<int> list = [.. array];
            Func<int, bool> any = x => x >= 0, other = x => x > -1;

            // A program's first items, a tenth as many, are not looked at.
            Assert.Equal(RunsBeforeHot + 2, RunThatCompiles(() => Rows(array).Where(any).Count()));
            Assert.Equal(0, RunThatCompiles(() => Rows(array).Where(any).Count()));

            Assert.Equal(RunsBeforeHot, RunThatCompiles(() => Rows(array).Where(other).Count()));
            Assert.Equal(RunsBeforeHot, RunThatCompiles(() => Rows(list).Where(any).Count()));
            Assert.Equal(RunsBeforeHot, RunThatCompiles(() => Rows(array).Where(any).ToList().Count));
            Assert.Equal(0, RunThatCompiles(() => Rows(array[..(Slice - 1)]).Select(any).Count()));
        }
    }

    [Fact]
    public void A_long_run_counts_each_item_once_also_with_a_token_a_later_start_or_failures()
    {
        FreshLibrary.Run(20_000, Test);

        static void Test()
        {
            using var live = new CancellationTokenSource();
            int[] items = [.. Enumerable.Range(0, 3200)];
            var failure = Result.Failure<int>(new FormatException());
            Rows(new int[25_000]).Count();

            // A run's last slice is not counted, and the first is short: 3,104 of 3,200 items count, and 2,081 of 2,200.
            Assert.Equal(7, RunThatCompiles(() => Rows(items).WithCancellation(live.Token).Select(x => x).Count(), runs: 12));
            Assert.Equal(10, RunThatCompiles(() => Rows(items).StartAt(1000).Select(x => x).Count(), runs: 12));
            Assert.Equal(7, RunThatCompiles(() => Rows(items).Bind(x => x % 50 == 0 ? failure : Result.Success(x)).Count(), runs: 12));
        }
    }

    [Fact]
    public void The_first_128_shapes_get_code_of_their_own_and_no_more_do()
    {
        FreshLibrary.Run(Slice, Test);

        static void Test()
        {
            int[] items = new int[2 * Slice];
            Func<int, int>[] steps =
            [
                x => x + 1, x => x + 2, x => x + 3, x => x + 4, x => x + 5, x => x + 6,
                x => x + 7, x => x + 8, x => x + 9, x => x + 10, x => x + 11, x => x + 12,
            ];
            Array.ForEach(steps, step => step(0));

            // The first of these runs is not looked at.
            Rows(items).Count();
            long[] compiled =
                [.. from first in steps from second in steps select Compiled(() => Rows(items).Select(first).Select(second).Count())];

            Assert.All(compiled[..128], methods => Assert.InRange(methods, 3, long.MaxValue));
            Assert.All(compiled[129..], methods => Assert.Equal(0, methods));
            Assert.InRange(compiled[128], 0, 2);
        }
    }

    [Fact]
    public void A_pipeline_of_more_than_32_stages_stays_in_shared_code()
    {
        FreshLibrary.Run(3 * Slice, Test);

        static void Test()
        {
            static Func<int> Counting(int stages) =>
                Enumerable.Range(1, stages - 1).Aggregate(Rows(new int[Slice + 1]), (rows, _) => rows.Select(x => x)).Count;

            Assert.Equal(4, RunThatCompiles(Counting(32), runs: 6));
            Assert.Equal(0, RunThatCompiles(Counting(33), runs: 6));
        }
    }

    private static Failable<int> Rows(IEnumerable<int> items) => items.AsFailable(OnError.Continue);

    /// <summary>The number of the last run in which code was compiled, apart from the first; 0 if there is none.</summary>
    private static int RunThatCompiles(Func<int> run, int runs = 2 * RunsBeforeHot)
    {
        run();
        int last = 0;
        for (int number = 2; number <= runs; number++)
        {
            last = Compiled(run) > 2 ? number : last;
        }

        return last;
    }

    private static long Compiled(Func<int> run)
    {
        long before = JitInfo.GetCompiledMethodCount(currentThread: true);
        run();
        return JitInfo.GetCompiledMethodCount(currentThread: true) - before;
    }
}
