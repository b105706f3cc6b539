// begin-snippet: beside-language-ext
using Unfazed;

namespace Shop.Catalogue;

using LanguageExt;
using LanguageExt.Common;
using static LanguageExt.Prelude;

public static class Prices
{
    public static Fin<int> Check(int price) => price > 0 ? FinSucc(price) : FinFail<int>(Error.New("Not positive."));

    public static Batch<int> Import(Seq<string> rows) => rows
        .AsFailable(OnError.Continue)
        .Select(int.Parse)
        .Bind(price => Check(price).ToUnfazed())
        .ToBatch();

    public static Fin<int> Parse(string row) => OnError.Continue.For<FormatException>()
        .Try(() => int.Parse(row))
        .Match(FinSucc, e => FinFail<int>(Error.New(e)));

    private static Unfazed.Result<T> ToUnfazed<T>(this Fin<T> result) =>
        result.Match(Unfazed.Result.Success, error => Unfazed.Result.Failure<T>(error.ToException()));
}
// end-snippet

public class LanguageExtTests
{
    [Fact]
    public void Their_failures_and_thrown_ones_are_both_reported()
    {
        var (values, failures) = Prices.Import(Seq("1", "x", "-3", "4"));

        Assert.Equal([1, 4], values);
        Assert.Equal(["x", "-3"], failures.Select(failure => failure.Item));
        Assert.Equal("Not positive.", failures[1].Exception.Message);
    }

    [Fact]
    public void A_policy_gives_their_result()
    {
        Option<int> parsed = Prices.Parse("1").ToOption();
        Result<int> failed = Prices.Parse("x").Match(price => new Result<int>(price), error => new Result<int>(error.ToException()));

        Assert.Equal(1, parsed.IfNone(0));
        Assert.IsType<FormatException>(failed.Match(_ => null, e => e));
    }
}
