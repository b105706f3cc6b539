using Microsoft.CodeAnalysis.Diagnostics;
using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class DroppedOutcomeTests
{
    private static readonly DroppedOutcomeAnalyzer Analyzer = new();
    private static readonly DiscardFix Fix = new();

    [Theory]
    [InlineData("""[|Result.Try(() => Fail("a"))|];""")]
    [InlineData("[|OnError.Continue.Try(() => 1).Map(n => n + 1)|];")]
    [InlineData("ErrorPolicy? quiet = OnError.Continue; [|quiet?.Try(() => 1)|];")]
    [InlineData("[|await Result.TryAsync(CountAsync)|];")]
    [InlineData("[|await Result.TryAsync(CountAsync).ConfigureAwait(false)|];")]
    [InlineData("[|Result.TryAsync(CountAsync).AsTask().GetAwaiter().GetResult()|];")]
    [InlineData("[|Save()|]; Result<int> Save() => Result.Success(1);")]
    [InlineData("[|retry.Get(() => Result.Success(1))|];")]
    [InlineData("new List<int>().ForEach(n => [|Result.Try(() => n)|]);")]
    [InlineData("[|OnError.Continue.RunAll(() => See(1))|];")]
    [InlineData("[|OnError.Continue.For<IOException>().Except<EndOfStreamException>().Raise(() => See(1))|];")]
    [InlineData("[|OnError.Continue.For<IOException>().Else(OnError.Continue).RunAll()|];")]
    [InlineData("""[|await OnError.Continue.WhenAllAsync([ParseAsync("1")])|];""")]
    [InlineData("[|rows.AsFailable(OnError.Continue).Select(int.Parse).ToBatch()|];")]
    [InlineData("[|await rows.AsFailable(OnError.Continue).ForEachAsync((row, _) => ParseAsync(row))|];")]
    [InlineData("[|policy.Try(() => 1).TryMap(n => 1 / n)|];")]
    [InlineData("[|Result.Try(() => 1).Recover<IOException>(e => 0)|];")]
    [InlineData("[|OnError.Throw.Get(() => Result.Try(() => 1))|];")]
    [InlineData("var quiet = OnError.Continue; [|rows.AsFailable(quiet).ForEach(See)|];")]
    [InlineData("ErrorPolicy quiet; quiet = OnError.Continue; var narrow = quiet.For<IOException>(); [|narrow.RunAll()|];")]
    [InlineData("var numbers = rows.AsFailable(OnError.Continue).Select(int.Parse); [|numbers.ToBatch()|];")]
    [InlineData("[|C.Quiet.RunAll()|]; class C { public static readonly ErrorPolicy Quiet = OnError.Continue; }")]
    [InlineData("[|C.Quiet.RunAll()|]; class C { public static ErrorPolicy Quiet { get; } = OnError.Continue; }")]
    [InlineData("[|C.Quiet.RunAll()|]; class C { public static ErrorPolicy Quiet => OnError.Continue; }")]
    [InlineData("See(0); class C { ErrorPolicy _quiet; C() => this._quiet = OnError.Continue; void M() => [|_quiet.RunAll()|]; }")]
    [InlineData("[|Result.Try(() => See(1))|];")]
    [InlineData("[|rows.AsFailable(OnError.Continue, row => row.Length).ForEachChunk(2, See)|];")]
    [InlineData("[|Failable.Read(() => false, () => 1, OnError.Continue).ToBatch()|];")]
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
    [InlineData("policy.Try(() => 1);")]
    [InlineData("OnError.Throw.Try(() => 1);")]
    [InlineData("await policy.TryAsync(CountAsync).MapAsync(n => n + 1);")]
    [InlineData("(await policy.TryAsync(CountAsync).ConfigureAwait(false)).Map(n => n + 1);")]
    [InlineData("Result.Try(() => 1).Recover<Exception>(e => 0);")]
    [InlineData("void Work(ErrorPolicy given) => given.Try(() => 1);")]
    [InlineData("var watched = rows.AsFailable(OnError.Continue).OnFailure(See); watched.ToBatch();")]
    [InlineData("var task = SaveAsync(); await OnError.Continue.WhenAllAsync([task]); See(task.Exception);")]
    [InlineData("var chosen = OnError.Continue; Choose(ref chosen); chosen.RunAll(); void Choose(ref ErrorPolicy p) { }")]
    [InlineData("C.Chosen.RunAll(); class C { public static ErrorPolicy Chosen = OnError.Continue; }")]
    [InlineData("new C().Chosen.RunAll(); class C { public ErrorPolicy Chosen { get; init; } = OnError.Continue; }")]
    [InlineData("new C().Chosen.RunAll(); class C { public virtual ErrorPolicy Chosen => OnError.Continue; }")]
    [InlineData("See(0); class C { readonly ErrorPolicy _p = OnError.Continue; C(ErrorPolicy p) => _p = p; void M() => _p.RunAll(); }")]
    [InlineData("C.A.RunAll(); class C { public static ErrorPolicy A => B.Else(A); static ErrorPolicy B => A.For<IOException>(); }")]
    [InlineData("OnError.LogFirst(1, Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance).Try(() => 1);")]
    [InlineData("rows.AsFailable(OnError.Continue.For<IOException>(), onFailure: (row, e) => See(e)).ForEach(See);")]
    [InlineData("await rows.AsFailable(OnError.Continue, (row, e) => See(e)).ForEachAsync(row => SaveAsync());")]
    [InlineData("rows.AsFailable(OnError.Continue).OnEnd(report => See(report)).ForEach(See);")]
    [InlineData("await rows.AsFailable(OnError.Continue).OnFailureAsync((failure, _) => SaveAsync()).ToBatchAsync();")]
    public Task An_outcome_that_is_used_or_reported_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData("""Result.Try(() => Fail("a")); See(1);""", """_ = Result.Try(() => Fail("a")); See(1);""", "1")]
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
    public async Task A_policy_is_followed_into_another_file()
    {
        var compilation = TestCompilation.Of(
            "class Job { void Run() => Policies.Quiet.RunAll(); }",
            "static class Policies { public static readonly ErrorPolicy Quiet = OnError.Continue; }");

        Assert.Equal("UF0002", Assert.Single(await compilation.WithAnalyzers([Analyzer]).GetAnalyzerDiagnosticsAsync()).Id);
    }

    [Fact]
    public async Task Fix_all_handles_nested_statements()
    {
        var code = UserCode.Of("""OnError.Continue.RunAll(() => Result.Try(() => Fail("a"))); Result.Try(() => 1); See(1);""", Analyzer);

        await (await code.FixAllAsync(Fix)).AssertIsAsync(
            """_ = OnError.Continue.RunAll(() => _ = Result.Try(() => Fail("a"))); _ = Result.Try(() => 1); See(1);""", "1");
    }
}
