namespace Unfazed.Tests;

public class FloatTests
{
    [Theory]
    [InlineData(0.1f)]
    [InlineData(19.99f)]
    public void A_million_floats_do_not_drift(float value)
    {
        Mutation.SkipSinceItIsLong();
        AssertAgreesWithLinq([.. Enumerable.Repeat(value, 1_000_000)]);
    }

    [Fact]
    public void Floats_of_any_size_and_sign_agree_with_LINQ()
    {
        var random = new Random(1);

        AssertAgreesWithLinq([.. Enumerable.Range(0, 5000).Select(_ => (random.NextSingle() - 0.5f) * MathF.Pow(10, random.Next(-9, 9)))]);
        AssertAgreesWithLinq([float.MaxValue, float.MaxValue]);
        AssertAgreesWithLinq([float.MaxValue, float.MaxValue, float.MinValue]);
        AssertAgreesWithLinq([1, float.NaN]);
        AssertAgreesWithLinq([float.NaN, 1]);
        AssertAgreesWithLinq([float.NaN]);
        AssertAgreesWithLinq([1, float.NegativeInfinity]);
    }

    [Fact]
    public void Halves_count_past_the_last_integer_that_they_can_step_to() =>
        Assert.Equal((Half)4096, Enumerable.Repeat(Half.One, 4096).Collect(c => c.Sum(x => x)));

    private static void AssertAgreesWithLinq(float[] values)
    {
        var c = Collector.For<float>();
        var figures = c.Combine(c.Sum(x => x), c.Average(x => x), c.Statistics(x => x));

        foreach (var (sum, average, statistics) in new[] { values.Collect(figures), values.AsParallel().AsOrdered().Collect(figures) })
        {
            Assert.Equal((values.Sum(), values.Sum()), (sum, statistics.Sum));
            Assert.Equal((values.Min(), values.Max()), (statistics.Min.ValueOrThrow(), statistics.Max.ValueOrThrow()));
            Assert.Equal((values.Average(), values.Average()), ((float)average.ValueOrThrow(), (float)statistics.Average.ValueOrThrow()));
        }
    }
}
