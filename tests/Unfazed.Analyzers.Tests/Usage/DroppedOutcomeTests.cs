using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class DroppedOutcomeTests
{
    private static readonly DroppedOutcomeAnalyzer Analyzer = new();
    private static readonly DiscardFix Fix = new();

    [Theory]
    [InlineData("""[|Result.Try(() => Fail("a"))|];""")]
    [InlineData("[|policy.Try(() => 1).Map(n => n + 1)|];")]
    [InlineData("[|policy?.Try(() => 1)|];")]
    [InlineData("[|await policy.TryAsync(CountAsync)|];")]
    [InlineData("[|await policy.TryAsync(CountAsync).ConfigureAwait(false)|];")]
    [InlineData("[|policy.TryAsync(CountAsync).AsTask().GetAwaiter().GetResult()|];")]
    [InlineData("[|Save()|]; Result<int> Save() => Result.Success(1);")]
    [InlineData("[|retry.Get(() => Result.Success(1))|];")]
    [InlineData("new List<int>().ForEach(n => [|Result.Try(() => n)|]);")]
    [InlineData("[|OnError.Continue.RunAll(() => See(1))|];")]
    [InlineData("[|OnError.Continue.For<IOException>().Except<EndOfStreamException>().Raise(() => See(1))|];")]
    [InlineData("[|OnError.Continue.For<IOException>().Else(OnError.Continue).RunAll()|];")]
    [InlineData("""[|await OnError.Continue.WhenAllAsync([ParseAsync("1")])|];""")]
    [InlineData("[|rows.AsFailable(OnError.Continue).Select(int.Parse).ToBatch()|];")]
    [InlineData("[|await rows.AsFailable(OnError.Continue).ForEachAsync((row, _) => ParseAsync(row))|];")]
    public Task A_dropped_outcome_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("_ = Result.Try(() => 1); _ = OnError.Continue.RunAll();")]
    [InlineData("Result<int> result; result = policy.Try(() => 1);")]
    [InlineData("policy.Try(() => 1).ValueOrThrow();")]
    [InlineData("var task = policy.TryAsync(CountAsync).AsTask(); await task; See(task.Result);")]
    [InlineData("new Queue<Result<int>>().Dequeue();")]
    [InlineData("new List<Result<int>>().Single(result => result.IsSuccess);")]
    [InlineData("Throws(async () => await policy.TryAsync(CountAsync)); void Throws(Func<Task> code) { }")]
    [InlineData("policy.RunAll(() => See(1));")]
    [InlineData("OnError.Continue.RunAll(() => See(1)).ThrowIfFailed();")]
    [InlineData("OnError.Continue.ThenThrow().RunAll(() => See(1));")]
    [InlineData("OnError.Continue.For<IOException>().Else(policy).RunAll();")]
    [InlineData("OnError.Continue.Run(() => See(1));")]
    [InlineData("var chosen = OnError.Continue; chosen = policy; chosen.RunAll();")]
    [InlineData("rows.AsFailable(policy).ForEach(See);")]
    [InlineData("rows.AsFailable(OnError.Continue).OnFailure(See).Select(int.Parse).ToBatch();")]
    [InlineData("rows.AsFailable(OnError.Continue).MaxFailures(0).ForEach(See);")]
    [InlineData("Save(); Mine.Result<int> Save() => new(); namespace Mine { struct Result<T>; }")]
    public Task An_outcome_that_is_used_or_reported_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData("""policy.Try(() => Fail("a"));""", """_ = policy.Try(() => Fail("a"));""", "handled a")]
    [InlineData(
        "await OnError.Continue.RunAllAsync([async _ => See(1)]);",
        "_ = await OnError.Continue.RunAllAsync([async _ => See(1)]);",
        "1")]
    public async Task The_fix_discards_explicitly(string before, string after, string seen) =>
        await Assert.IsType<UserCode>(await UserCode.Of(before, Analyzer).FixAsync(Fix)).AssertIsAsync(after, seen);

    [Theory]
    [InlineData("Action<object> act = _ => Result.Try(() => 1);")]
    public async Task No_fix_is_offered_where_the_underscore_is_a_variable(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));

    [Fact]
    public async Task Fix_all_handles_nested_statements()
    {
        var code = UserCode.Of("""OnError.Continue.RunAll(() => policy.Try(() => Fail("a"))); Result.Try(() => 1);""", Analyzer);

        await (await code.FixAllAsync(Fix)).AssertIsAsync(
            """_ = OnError.Continue.RunAll(() => _ = policy.Try(() => Fail("a"))); _ = Result.Try(() => 1);""", "handled a");
    }
}
