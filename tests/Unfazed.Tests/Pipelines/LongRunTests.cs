namespace Unfazed.Tests;

/// <summary>Runs long enough for the JIT to optimize them halfway. CI runs these in Release too.</summary>
public class LongRunTests
{
    private static readonly int Items = Mutation.IsRunning ? 14_000 : 1_400_000;
    private static readonly int Stretch = Items / 14;
    private static readonly int[] Numbers = [.. Enumerable.Range(0, Items)];

    [Fact]
    public void A_long_run_keeps_its_state_and_its_failures()
    {
        int divisor = 7;
        long peeked = 0;
        Report report = default;

        long sum = Numbers.AsFailable(OnError.Continue).OnEnd(last => report = last)
            .Select(x => x % Stretch == 5 ? throw new IOException() : x)
            .Skip(3).TakeWhile(x => x >= 0).Bind(x => x % Stretch == 6 ? Result.Failure<int>(new FormatException()) : Result.Success(x))
            .Take(Items - 100).Where(x => x % 3 != 0).Select(x => x * 2L + divisor).Peek(x => peeked += x)
                .Aggregate(1L, (total, x) => total + x);

        int[] taken = [.. Numbers.Where(x => x % Stretch is not (5 or 6)).Skip(3).Take(Items - 100)];
        long expected = taken.Where(x => x % 3 != 0).Sum(x => x * 2L + divisor);
        Assert.Equal((expected + 1, expected), (sum, peeked));
        Assert.Equal((taken[^1] + 1 - 28, 28, taken[^1] + 1), report.Totals());
        Assert.All(report.Failures, failure => Assert.Equal(failure.Index, (int)failure.Item));
    }

    [Fact]
    public void A_trace_names_the_users_code_however_long_the_run()
    {
        int zeroAt = (10 * Stretch) - 1, overflowAt = 13 * Stretch;
        int Count(IEnumerable<Failure> failures) =>
            failures.Count(failure => failure.Exception.StackTrace.Contains(nameof(LongRunTests)));

        for (int round = 0; round < 20; round++)
        {
            var batch = Numbers.AsFailable(OnError.Continue).Where(x => 7 / (x - zeroAt) < 9)
                .Select(x => checked(x == overflowAt ? x * x * x : x))
                .Where(x => x < 0).ToBatch();

            Assert.Equal(2, Count(batch.Failures));
        }
    }
}
