namespace Unfazed.Tests;

public class PairTests
{
    private static readonly KeyValuePair<string, int?>[] Pairs = [new("a", 0), new(null, 1), new("c", null)];

    [Fact]
    public void Filters_look_at_one_side()
    {
        Assert.Equal("[c, ]", Text(Pairs.WhereKey(key => key == "c")));
        Assert.Equal("[, 1]", Text(Pairs.WhereValue(value => value > 0)));
        Assert.Equal("[a, 0][c, ]", Text(Pairs.WhereKeyNotNull()));
        Assert.Equal("[a, 0][, 1]", Text(Pairs.WhereValueNotNull()));
        Assert.Equal("[0, a][1, ]", Text(Pairs.SwapPairs().WhereKeyNotNull()));
        Assert.Equal("[0, a][, c]", Text(Pairs.SwapPairs().WhereValueNotNull()));
    }

    [Fact]
    public void Selectors_keep_the_other_side() =>
        Assert.Equal("[a!, 1][!, 2][c!, ]", Text(Pairs.SelectKeys(key => key + "!").SelectValues(value => value + 1)));

    [Fact]
    public void FlattenValues_takes_the_usual_collections_and_skips_null_ones()
    {
        var arrays = new Dictionary<string, int[]> { ["a"] = [1, 2], ["b"] = null, ["c"] = [], ["d"] = [3] };

        Assert.All(
            [
                arrays.FlattenValues(),
                arrays.SelectValues(values => values?.ToList()).FlattenValues(),
                arrays.SelectValues(IEnumerable<int> (values) => values).FlattenValues(),
                arrays.SelectValues(IReadOnlyList<int> (values) => values).FlattenValues(),
                arrays.FlattenValues(values => values?.ToHashSet()),
            ],
            flat => Assert.Equal("[a, 1][a, 2][d, 3]", Text(flat)));
    }

    [Fact]
    public void FlattenValues_streams_and_releases_both_enumerators_on_an_early_exit()
    {
        using var inner = new StrictSequence<int>(Enumerable.InfiniteSequence(0, 1));
        using var outer = new StrictSequence<KeyValuePair<string, int?>>(Pairs);

        Assert.Equal("[a, 0][a, 1]", Text(outer.FlattenValues(_ => inner).Take(2)));
        Assert.Equal((1, 2), (outer.Read, inner.Read));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void FlattenValues_keeps_the_first_of_its_failures(bool readingFails)
    {
        Exception[] errors = [new FormatException(), new IOException(), new TimeoutException()];
        using var inner = new StrictSequence<int>(Enumerable.Range(0, 1).Select(n => readingFails ? throw errors[0] : n), errors[1]);
        using var outer = new StrictSequence<KeyValuePair<string, int?>>(Pairs, errors[2]);

        var thrown = Record.Exception(() => outer.FlattenValues(_ => inner).ToList());

        Assert.Equal(errors.Skip(readingFails ? 0 : 1), [thrown, .. thrown.GetSuppressed()]);
    }

    private static string Text<T>(IEnumerable<T> pairs) => string.Concat(pairs);
}
