namespace Unfazed.Tests;

/// <summary>An exception that our filters saw but the user's code survived must not absorb a later failure of Dispose.</summary>
public class SurvivedExceptionTests
{
    [Theory]
    [InlineData("eager")]
    [InlineData("lazy")]
    [InlineData("async collector")]
    [InlineData("inner sequence")]
    [InlineData("left stream")]
    [InlineData("left async stream")]
    [InlineData("retry")]
    public async Task A_failed_dispose_is_still_thrown(string reader)
    {
        var fromDispose = new IOException();
        using var source = new StrictSequence<int>(Enumerable.Range(0, 1).Where(Survive), fromDispose);
        using var plain = new StrictSequence<int>([0], fromDispose);

        var thrown = await Throwing.CaughtAsync(async () => _ = reader switch
        {
            "eager" => source.LastOrNone(),
            "lazy" => source.SelectSome(Option.Some).ToList(),
            "async collector" => await Strict.Async(plain).CollectAsync(c => c.Where(Survive, c.Count())),
            "inner sequence" => new[] { source }.AsFailable(OnError.Throw).SelectMany(inner => inner).Count(),
            "left stream" => plain.AsFailable(OnError.Throw).Select(Survive).AsEnumerable().First(),
            "left async stream" => await Failing(plain).FirstAsync(),
            _ => (object)new Retry().Until(() => Resource.Defer(() => throw fromDispose), _ => Survive(0)),
        });

        Assert.Same(fromDispose, thrown);
    }

    // A handler runs where an async run's filter can see what it survives.
    private static IAsyncEnumerable<Result<int>> Failing(IEnumerable<int> source) =>
        Strict.Async(source).AsFailable(OnError.Handle(_ => Survive(0))).Select(x => 1 / x).AsResults();

    private static bool Survive(int item)
    {
        Throwing.SurviveReplacedException();
        return false;
    }
}
