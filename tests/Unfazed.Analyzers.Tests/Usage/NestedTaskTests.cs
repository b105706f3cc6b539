using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class NestedTaskTests
{
    private static readonly NestedTaskAnalyzer Analyzer = new();
    private static readonly NestedTaskFix Fix = new();

    [Theory]
    [InlineData("var load = async () => [|ParseAsync(rows[0])|]; _ = await policy.TryAsync(load); _ = await policy.TryAsync(load);")]
    [InlineData("_ = await policy.TryAsync(async token => [|SaveAsync()|]);")]
    [InlineData("_ = await Result.TryAsync(async () => [|CountAsync()|]);")]
    [InlineData("_ = await policy.TryAsync(async () => { await Task.Yield(); return [|SaveAsync()|]; });")]
    [InlineData("_ = await policy.TryAsync(async () => { var task = SaveAsync(); return [|task|]; });")]
    [InlineData("_ = await policy.TryAsync(async () => [|rows.Length > 0 ? SaveAsync() : Task.CompletedTask|]);")]
    [InlineData("_ = await rows.AsFailable(policy).SelectAsync(async (row, token) => [|ParseAsync(row)|]).ToBatchAsync();")]
    [InlineData("await retry.GetAsync(async token => [|SaveAsync()|]);")]
    [InlineData("await retry.UntilAsync(async token => [|SaveAsync()|], task => true);")]
    [InlineData("await OnError.Throw.GetAsync(async token => [|SaveAsync()|]);")]
    [InlineData("await Resource.UseAsync(Open(), async (reader, token) => [|reader.ReadToEndAsync()|]);")]
    [InlineData("await AsyncResourceScope.GetAsync(async (scope, token) => [|SaveAsync()|]);")]
    [InlineData("await policy.RunAsync(token => [|Task.Factory.StartNew(async () => await SaveAsync())|]);")]
    [InlineData("await policy.RunAsync(async () => await [|Task.Factory.StartNew(SaveAsync)|]);")]
    [InlineData("await policy.RunAsync(() => [|Task.Delay(1).ContinueWith(done => SaveAsync())|]);")]
    [InlineData("_ = await policy.TryAsync(() => [|Task.FromResult(SaveAsync())|]);")]
    [InlineData("await policy.RunAllAsync([token => SaveAsync(), token => [|Task.FromResult(SaveAsync())|]]);")]
    [InlineData("await policy.WhenAllAsync([[|Task.Factory.StartNew(SaveAsync)|]]);")]
    [InlineData("await policy.WhenAllAsync(rows.Select(async row => [|ParseAsync(row)|]));")]
    [InlineData("_ = await Result.Success(1).TryMapAsync(async n => [|SaveAsync()|]);")]
    [InlineData("_ = await Option.Some(1).MapAsync(async n => [|SaveAsync()|]);")]
    [InlineData("await retry.GetUntilAsync(async () => [|SaveAsync()|], task => true);")]
    [InlineData("_ = await Result.TryAsync(CountAsync).MapAsync(n => [|Task.FromResult(SaveAsync())|]);")]
    [InlineData("_ = rows.AsFailable(policy).SelectAsync(async row => [|ParseAsync(row)|]);")]
    [InlineData("await rows.AsFailable(policy).ForEachChunkAsync(2, (chunk, _) => [|Task.Factory.StartNew(SaveAsync)|]);")]
    public Task An_inner_task_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("_ = await policy.TryAsync(async token => await CountAsync());")]
    [InlineData("_ = await policy.TryAsync(token => CountAsync());")]
    [InlineData("await policy.RunAsync(async token => await SaveAsync());")]
    [InlineData("await policy.RunAsync(() => Task.Run(SaveAsync));")]
    [InlineData("await policy.RunAsync(() => Task.Factory.StartNew(SaveAsync).Unwrap());")]
    [InlineData("await policy.RunAsync(async () => await await Task.Factory.StartNew(SaveAsync));")]
    [InlineData("await policy.RunAsync(async () => { var inner = await Task.Factory.StartNew(SaveAsync); await inner; });")]
    [InlineData("await policy.RunAsync(() => Task.Factory.StartNew(() => See(1)));")]
    [InlineData("_ = await policy.TryAsync(() => Task.FromResult(1));")]
    [InlineData("_ = await policy.TryAsync(() => Task.WhenAny(SaveAsync(), SaveAsync()));")]
    [InlineData("_ = await policy.TryAsync(async () => await Task.WhenAny(SaveAsync(), SaveAsync()));")]
    [InlineData("_ = await policy.TryAsync<Task>(async () => SaveAsync());")]
    [InlineData("var started = SaveAsync(); _ = await policy.TryAsync(async () => started); await started;")]
    [InlineData("_ = await policy.TryAsync(async () => { var task = SaveAsync(); await task; return task; });")]
    [InlineData("var tasks = new Queue<Task>(); _ = await policy.TryAsync(async () => tasks.Dequeue());")]
    [InlineData("_ = await policy.TryAsync(async () => { Func<Task<Task>> later = async () => SaveAsync(); return 1; });")]
    [InlineData("await policy.WhenAllAsync(rows.Select(async row => await ParseAsync(row)));")]
    [InlineData("_ = Option.Some(1).Map(async n => SaveAsync());")]
    [InlineData("await Task.Run(async () => SaveAsync());")]
    [InlineData("_ = await Result.TryAsync(CountAsync).MapAsync(async n => await SaveAsync());")]
    [InlineData("_ = await Result.TryAsync(CountAsync).MapAsync(n => SaveAsync());")]
    [InlineData("await retry.GetUntilAsync(async () => await CountAsync(), n => n > 0);")]
    [InlineData("_ = rows.AsFailable(policy).SelectAsync(async row => await ParseAsync(row));")]
    [InlineData("await rows.AsFailable(policy).ForEachChunkAsync(2, (chunk, _) => Task.Run(SaveAsync));")]
    public Task A_task_that_is_awaited_or_asked_for_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData(
        """_ = await policy.TryAsync(async token => ParseAsync("x"));""",
        """_ = await policy.TryAsync(async token => await ParseAsync("x"));""",
        "handled x")]
    [InlineData(
        "_ = await policy.TryAsync(async token => SaveAsync());",
        "_ = await policy.RunAsync(async token => await SaveAsync());",
        "handled late")]
    [InlineData(
        "await policy.TryAsync(async () => { See(1); return SaveAsync(); });",
        "await policy.RunAsync(async () => { See(1); await SaveAsync(); });",
        "1; handled late")]
    [InlineData(
        """await policy.TryAsync(async () => rows.Length > 0 ? ParseAsync("x") : ParseAsync("1"));""",
        """await policy.TryAsync(async () => await (rows.Length > 0 ? ParseAsync("x") : ParseAsync("1")));""",
        "handled x")]
    [InlineData(
        "await rows.AsFailable(policy).SelectAsync(async (row, _) => ParseAsync(row)).ToBatchAsync();",
        "await rows.AsFailable(policy).SelectAsync(async (row, _) => await ParseAsync(row)).ToBatchAsync();",
        "handled x")]
    [InlineData(
        "await policy.RunAsync(() => Task.Factory.StartNew(SaveAsync));",
        "await policy.RunAsync(() => Task.Factory.StartNew(SaveAsync).Unwrap());",
        "handled late")]
    [InlineData("await policy.RunAsync(() => Task.FromResult(SaveAsync()));", "await policy.RunAsync(() => SaveAsync());", "handled late")]
    [InlineData(
        "await policy.WhenAllAsync(rows.Select(async row => ParseAsync(row)));",
        "await policy.WhenAllAsync(rows.Select(async row => await ParseAsync(row)));",
        "handled x")]
    [InlineData(
        "See(await Resource.UseAsync(Open(), async (reader, _) => reader.ReadLineAsync()));",
        "See(await Resource.UseAsync(Open(), async (reader, _) => await reader.ReadLineAsync()));",
        "a")]
    public async Task The_fix_waits_for_the_inner_task(string before, string after, string seen) =>
        await Assert.IsType<UserCode>(await UserCode.Of(before, Analyzer).FixAsync(Fix)).AssertIsAsync(after, seen);

    [Theory]
    [InlineData("Result<Task> result = await policy.TryAsync(async () => SaveAsync());")]
    [InlineData("await rows.AsFailable(policy).SelectAsync(async (row, _) => SaveAsync()).ToBatchAsync();")]
    [InlineData("await policy.TryAsync(async () => { if (rows.Length > 0) return SaveAsync(); See(1); return SaveAsync(); });")]
    public async Task No_fix_is_offered_that_would_break_the_code(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));

    [Fact]
    public async Task Fix_all_handles_nested_calls()
    {
        var code = UserCode.Of("""await policy.TryAsync(async () => retry.GetAsync(async _ => ParseAsync("x")));""", Analyzer);

        await (await code.FixAllAsync(Fix)).AssertIsAsync(
            """await policy.TryAsync(async () => await retry.GetAsync(async _ => await ParseAsync("x")));""", "handled x");
    }

    [Theory]
    [InlineData("await policy.TryAsync(async () => CountAsync());", "; await it")]
    [InlineData("await policy.TryAsync(async () => SaveAsync());", "; await it and use 'RunAsync'")]
    [InlineData("await policy.RunAsync(() => Task.Factory.StartNew(SaveAsync));", "; unwrap it")]
    [InlineData("_ = rows.AsFailable(policy).SelectAsync(async (row, _) => SaveAsync());", "; await it and return a value")]
    public async Task The_message_says_what_to_do(string code, string advice) =>
        Assert.EndsWith(advice, await UserCode.Of(code, Analyzer).MessageAsync());
}
