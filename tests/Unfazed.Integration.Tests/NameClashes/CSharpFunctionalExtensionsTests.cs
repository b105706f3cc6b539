// begin-snippet: beside-functional-extensions
using Unfazed;

namespace Shop.Billing;

using CSharpFunctionalExtensions;

public static class Amounts
{
    public static Result<int> Check(int amount) => Result.SuccessIf(amount > 0, amount, "Not positive.");

    public static Batch<int> Import(IEnumerable<string> rows) => rows
        .AsFailable(OnError.Continue)
        .Select(int.Parse)
        .Bind(amount => Check(amount).ToUnfazed())
        .ToBatch();

    public static Result<int, Exception> Parse(string row) => OnError.Continue.For<FormatException>()
        .Try(() => int.Parse(row))
        .Match(Result.Success<int, Exception>, Result.Failure<int, Exception>);

    private static Unfazed.Result<T> ToUnfazed<T>(this Result<T> result) => result.IsSuccess
        ? Unfazed.Result.Success(result.Value)
        : Unfazed.Result.Failure<T>(new InvalidDataException(result.Error));
}
// end-snippet

public class CSharpFunctionalExtensionsTests
{
    [Fact]
    public void Their_failures_and_thrown_ones_are_both_reported()
    {
        var (values, failures) = Amounts.Import(["1", "x", "-3", "4"]);

        Assert.Equal([1, 4], values);
        Assert.Equal(["x", "-3"], failures.Select(failure => failure.Item));
        Assert.Equal("Not positive.", failures[1].Exception.Message);
    }

    [Fact]
    public void A_policy_gives_their_result()
    {
        Assert.Equal(2, Amounts.Parse("1").Map(amount => amount + 1).Value);
        Assert.IsType<FormatException>(Amounts.Parse("x").Error);
    }
}
