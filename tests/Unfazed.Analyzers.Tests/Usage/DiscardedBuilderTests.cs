using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class DiscardedBuilderTests
{
    private const string Guarded = """
         [Guarded] interface IThing { void Go(); } class Thing : IThing { public void Go() => Fail("a"); }
        """;

    private static readonly DiscardedBuilderAnalyzer Analyzer = new();
    private static readonly DiscardedBuilderFix Fix = new();

    [Theory]
    [InlineData("[|policy.For<IOException>()|];")]
    [InlineData("[|policy?.Except<IOException>()|];")]
    [InlineData("[|policy.For<IOException>().Else(OnError.Continue)|];")]
    [InlineData("[|policy.ThenThrow()|];")]
    [InlineData("[|OnError.Handle(See)|];")]
    [InlineData("[|policy.Wrap(() => See(1))|];")]
    [InlineData("[|policy.WrapAsync((CancellationToken token) => SaveAsync())|];")]
    [InlineData("Func<int, int> twice = n => 2 * n; [|twice.Memoize()|];")]
    [InlineData("var table = new DecisionTable<int, int>(); [|table.When(n => true, n => n)|];")]
    [InlineData("[|Meta.For<string>().With(row => row.Length)|];")]
    [InlineData("[|Resource.Defer(() => See(1))|];")]
    [InlineData("[|Resource.DeferAsync(SaveAsync)|];")]
    [InlineData("[|Resource.Of(1, n => See(n))|];")]
    [InlineData("var held = [|Resource.Of(1, n => See(n))|]; See(held.Value);")]
    [InlineData("var cleanup = [|Resource.Defer(() => See(1))|];")]
    [InlineData("IThing thing = new Thing(); [|policy.Guard(thing)|];" + Guarded)]
    public Task A_discarded_product_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("var narrow = policy.For<IOException>();")]
    [InlineData("var chosen = policy; chosen = chosen.Except<IOException>();")]
    [InlineData("_ = policy.ThenThrow();")]
    [InlineData("policy.For<IOException>().Run(() => See(1));")]
    [InlineData("policy.Wrap(() => See(1))();")]
    [InlineData("retry.Get(() => policy);")]
    [InlineData("Throws(() => policy.Else(null!)); void Throws(Action code) { }")]
    [InlineData("using var cleanup = Resource.Defer(() => See(1));")]
    [InlineData("using (Resource.Defer(() => See(1))) { }")]
    [InlineData("await using (var held = Resource.OfAsync(1, n => SaveAsync())) See(held.Value);")]
    [InlineData("var cleanup = Resource.Defer(() => See(1)); cleanup.Dispose();")]
    [InlineData("IDisposable Hold() { var cleanup = Resource.Defer(() => See(1)); return cleanup; }")]
    [InlineData("ResourceScope.Run(scope => { scope.Defer(() => See(1)); scope.Add(Resource.Defer(() => See(2))); });")]
    [InlineData("Resource.Use(Open(), reader => Open());")]
    [InlineData("Mine(); ErrorPolicy Mine() => policy;")]
    [InlineData("policy.Guard((IThing)new Thing()).Go();" + Guarded)]
    public Task A_product_that_is_used_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData(
        "var mine = policy; mine.For<IOException>().Except<EndOfStreamException>(); See(mine.Catches(new FormatException()));",
        "var mine = policy; mine = mine.For<IOException>().Except<EndOfStreamException>(); See(mine.Catches(new FormatException()));",
        "False")]
    [InlineData(
        """Action act = () => Fail("a"); policy.Wrap(act); act();""",
        """Action act = () => Fail("a"); act = policy.Wrap(act); act();""",
        "handled a")]
    [InlineData(
        "IThing thing = new Thing(); policy.Guard(thing); thing.Go();" + Guarded,
        "IThing thing = new Thing(); thing = policy.Guard(thing); thing.Go();" + Guarded,
        "handled a")]
    [InlineData("Resource.Defer(() => See(1)); See(0);", "using var cleanup = Resource.Defer(() => See(1)); See(0);", "0; 1")]
    [InlineData(
        "var held = Resource.OfAsync(1, async n => See(n)); See(held.Value - 1);",
        "await using var held = Resource.OfAsync(1, async n => See(n)); See(held.Value - 1);",
        "0; 1")]
    public async Task The_fix_keeps_what_is_returned(string before, string after, string seen) =>
        await Assert.IsType<UserCode>(await UserCode.Of(before, Analyzer).FixAsync(Fix)).AssertIsAsync(after, seen);

    [Theory]
    [InlineData("policy.For<IOException>();")]
    [InlineData("policy.Wrap(() => See(1));")]
    [InlineData("if (rows.Length > 0) { Resource.Defer(() => See(1)); } See(0);")]
    [InlineData("Sync(); void Sync() { Resource.DeferAsync(SaveAsync); }")]
    public async Task No_fix_is_offered_where_the_author_must_choose(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));

    [Fact]
    public async Task Fix_all_gives_each_cleanup_its_own_name()
    {
        var code = UserCode.Of("Resource.Defer(() => See(1)); Resource.Defer(() => See(2));", Analyzer);

        await (await code.FixAllAsync(Fix)).AssertIsAsync(
            "using var cleanup2 = Resource.Defer(() => See(1)); using var cleanup = Resource.Defer(() => See(2));", "2; 1");
    }
}
