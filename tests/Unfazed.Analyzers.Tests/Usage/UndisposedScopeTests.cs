using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class UndisposedScopeTests
{
    private static readonly UndisposedScopeAnalyzer Analyzer = new();
    private static readonly UsingFix Fix = new();

    [Theory]
    [InlineData("Action[] steps = [() => [|new ResourceScope()|].Defer(() => See(1))]; policy.RunAll(steps).ThrowIfFailed();")]
    [InlineData("var scope = [|new ResourceScope()|]; scope.Defer(() => See(1));")]
    [InlineData("AsyncResourceScope scope = [|new()|]; See(scope.Add(Open()).Read()); scope.Complete();")]
    [InlineData("ResourceScope scope; scope = [|new ResourceScope()|]; scope.OnFailure(() => See(1));")]
    [InlineData("var scope = [|new ResourceScope()|]; Array.ForEach(rows, row => scope.Defer(() => See(row)));")]
    [InlineData("[|new ResourceScope()|].Defer(() => See(1));")]
    [InlineData("ResourceScope.Run(scope => { scope.Add(Open()); [|scope.Transfer()|]; });")]
    [InlineData("using var scope = new ResourceScope(); scope.Add(Open()); var kept = [|scope.Transfer()|];")]
    public Task A_scope_that_nothing_disposes_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("using var scope = new ResourceScope(); scope.Defer(() => See(1));")]
    [InlineData("var scope = new ResourceScope(); using (scope) scope.Defer(() => See(1));")]
    [InlineData("ResourceScope scope; using (scope = new ResourceScope()) scope.Defer(() => See(1));")]
    [InlineData("var scope = new ResourceScope(); scope.Defer(() => See(1)); scope?.Dispose();")]
    [InlineData("var scope = new AsyncResourceScope(); scope.Defer(() => See(1)); await scope.DisposeAsync();")]
    [InlineData("var scope = new ResourceScope(); scope.Defer(() => See(1)); Action close = scope.Dispose;")]
    [InlineData("var scope = new ResourceScope(); scope.Defer(() => See(1)); See(scope);")]
    [InlineData("IDisposable M() { var scope = new ResourceScope(); scope.Add(Open()); return scope.Transfer(); }")]
    [InlineData("using var outer = new ResourceScope(); outer.Add(new ResourceScope()).Defer(() => See(1));")]
    [InlineData("ResourceScope.Run(scope => _ = scope.Transfer());")]
    [InlineData("var empty = new ResourceScope();")]
    [InlineData("var scope = new ResourceScope(); Throws(() => scope.Defer(null!)); void Throws(Action code) { }")]
    [InlineData("Action[] refused = [() => new ResourceScope().Defer(null!)]; Array.ForEach(refused, code => Throws(code));"
        + " void Throws(Action code) { }")]
    [InlineData("See(0); class C { readonly ResourceScope _scope = new(); void M() => _scope.Defer(M); }")]
    public Task A_scope_that_may_have_an_owner_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData("using ", "var scope = new ResourceScope(); scope.Defer(() => See(1)); See(0);")]
    [InlineData("await using ", "AsyncResourceScope scope = new(); scope.Defer(() => See(1)); See(0);")]
    public async Task The_fix_runs_the_cleanups_at_the_end(string keyword, string code) =>
        await (await UserCode.Of(code, Analyzer).FixEachAsync(Fix)).AssertIsAsync(keyword + code, "0; 1");

    [Theory]
    [InlineData("if (rows.Length > 0) { var scope = new ResourceScope(); scope.Add(Open()); } See(0);")]
    [InlineData("ResourceScope.Run(scope => { scope.Add(Open()); scope.Transfer(); });")]
    [InlineData("new ResourceScope().Defer(() => See(1));")]
    public async Task No_fix_is_offered_where_the_author_must_choose_the_owner(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));

    [Theory]
    [InlineData("var scope = new ResourceScope(); scope.OnFailure(() => See(1));")]
    [InlineData("TextReader M() { var scope = new ResourceScope(); return scope.Add(Open()); }")]
    public async Task No_fix_is_offered_that_another_rule_would_warn_of(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));
}
