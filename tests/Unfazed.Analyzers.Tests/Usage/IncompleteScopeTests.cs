using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class IncompleteScopeTests
{
    private static readonly IncompleteScopeAnalyzer Analyzer = new();
    private static readonly CompleteScopeFix Fix = new();

    [Theory]
    [InlineData("using (var [|scope|] = new ResourceScope()) { scope.OnSuccess(() => See(1)); }")]
    [InlineData("using var [|scope|] = new ResourceScope(); scope.OnSuccess(() => See(1));")]
    [InlineData("using ResourceScope [|scope|] = new(); scope.Add(Open()); scope.OnFailure(() => See(1));")]
    [InlineData("await using var [|scope|] = new AsyncResourceScope(); scope.OnSuccessAsync(SaveAsync);")]
    [InlineData("await using var [|scope|] = new AsyncResourceScope(); scope.OnFailureAsync(SaveAsync);")]
    [InlineData("using var [|scope|] = new ResourceScope(); foreach (var row in rows) scope.OnSuccess(() => See(row));")]
    [InlineData("using ResourceScope [|a|] = new(), b = new(); a.OnSuccess(() => See(1)); b.Complete();")]
    public Task A_scope_that_is_never_told_of_success_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("using var scope = new ResourceScope(); scope.OnSuccess(() => See(1)); scope.Complete();")]
    [InlineData("using var scope = new ResourceScope(); scope.OnSuccess(() => See(1)); if (rows.Length > 0) scope.Complete();")]
    [InlineData("using var scope = new ResourceScope(); scope.OnSuccess(() => See(1)); policy.Run(scope.Complete);")]
    [InlineData("using var scope = new ResourceScope(); scope.OnSuccess(() => See(1)); See(scope);")]
    [InlineData("using var scope = new ResourceScope(); scope.OnFailure(() => See(1)); See(scope.Transfer());")]
    [InlineData("using var scope = new ResourceScope(); scope.Add(Open()); scope.Defer(() => See(1));")]
    [InlineData("using (var scope = new ResourceScope()) { scope.OnFailure(() => See(1)); throw new IOException(); }")]
    [InlineData("ResourceScope.Run(scope => scope.OnSuccess(() => See(1)));")]
    [InlineData("using var scope = Start(); scope.OnSuccess(() => See(1)); ResourceScope Start() => new();")]
    public Task A_scope_that_may_be_completed_or_need_not_be_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData(
        "using (var scope = new ResourceScope()) { scope.OnSuccess(() => See(1)); See(0); } See(2);",
        "using (var scope = new ResourceScope()) { scope.OnSuccess(() => See(1)); See(0); scope.Complete(); } See(2);",
        "0; 1; 2")]
    [InlineData(
        "using var scope = new ResourceScope();\nscope.OnFailure(() => See(1));\nSee(0); // Last.\n",
        "using var scope = new ResourceScope();\nscope.OnFailure(() => See(1));\nSee(0); // Last.\nscope.Complete();\n",
        "0")]
    [InlineData(
        "See(Work()); int Work() { using var s = new ResourceScope(); s.OnSuccess(() => See(1)); return 2; }",
        "See(Work()); int Work() { using var s = new ResourceScope(); s.OnSuccess(() => See(1)); s.Complete(); return 2; }",
        "1; 2")]
    public async Task The_fix_completes_the_scope_last(string before, string after, string seen) =>
        await Assert.IsType<UserCode>(await UserCode.Of(before, Analyzer).FixAsync(Fix)).AssertIsAsync(after, seen);

    [Theory]
    [InlineData("""int Work() { using var s = new ResourceScope(); s.OnSuccess(() => See(1)); return Fail("a"); }""")]
    [InlineData("void Work() { using var s = new ResourceScope(); s.OnSuccess(() => See(1)); if (rows.Length > 0) return; See(0); }")]
    [InlineData("using (var s = new ResourceScope()) s.OnSuccess(() => See(1));")]
    public async Task No_fix_is_offered_where_the_last_step_is_unclear(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));
}
