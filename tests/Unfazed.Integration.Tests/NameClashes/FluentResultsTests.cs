// The tests in this folder stand outside the namespace Unfazed, as a user's code does. Inside it, our names would always win.

// begin-snippet: beside-fluent-results
using Unfazed;

namespace Shop.Stock;

using FluentResults;   // inside the namespace, so Result and Result<T> are FluentResults' own

public static class Quantities
{
    public static Result<int> Check(int quantity) => quantity > 0 ? Result.Ok(quantity) : Result.Fail("Not positive.");

    public static Batch<int> Import(IEnumerable<string> rows) => rows
        .AsFailable(OnError.Continue)
        .Select(int.Parse)
        .Bind(quantity => Check(quantity).ToUnfazed())
        .ToBatch();

    public static Result<int> Parse(string row) => OnError.Continue.For<FormatException>()
        .Try(() => int.Parse(row))
        .Match(Result.Ok, e => Result.Fail(new ExceptionalError(e)));

    private static Unfazed.Result<T> ToUnfazed<T>(this Result<T> result) => result.IsSuccess
        ? Unfazed.Result.Success(result.Value)
        : Unfazed.Result.Failure<T>(new InvalidDataException(
            string.Join(" ", result.Errors.Select(error => error.Message)),
            result.Errors.OfType<ExceptionalError>().FirstOrDefault()?.Exception));
}
// end-snippet

public class FluentResultsTests
{
    [Fact]
    public void Their_failures_and_thrown_ones_are_both_reported()
    {
        var (values, failures) = Quantities.Import(["1", "x", "-3", "4"]);

        Assert.Equal([1, 4], values);
        Assert.Equal(["x", "-3"], failures.Select(failure => failure.Item));
        Assert.Equal("Not positive.", failures[1].Exception.Message);
    }

    [Fact]
    public void A_policy_gives_their_result()
    {
        Assert.Equal(1, Quantities.Parse("1").Value);
        Assert.True(Quantities.Parse("x").HasException<FormatException>());
        Assert.Throws<OverflowException>(() => Quantities.Parse("99999999999"));
    }

    [Fact]
    public void Select_takes_their_failure_for_a_value()
    {
        var (values, failures) = Enumerable.Repeat(-1, 1).AsFailable(OnError.Continue).Select(Quantities.Check).ToBatch();

        Assert.True(Assert.Single(values).IsFailed);
        Assert.Empty(failures);
    }
}
