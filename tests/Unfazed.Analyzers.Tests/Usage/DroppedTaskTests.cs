using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class DroppedTaskTests
{
    private static readonly DroppedTaskAnalyzer Analyzer = new();
    private static readonly DroppedTaskFix Fix = new();

    [Theory]
    [InlineData("policy.Run(() => { [|SaveAsync()|]; });")]
    [InlineData("policy.Run(() => { if (rows.Length > 0) [|Console.Out?.FlushAsync()|]; });")]
    [InlineData("policy.Run(() => { [|SaveAsync().ConfigureAwait(false)|]; });")]
    [InlineData("_ = policy.Try(() => { [|SaveAsync()|]; return 1; });")]
    [InlineData("policy.RunAll(() => See(1), () => { [|SaveAsync()|]; });")]
    [InlineData("rows.AsFailable(policy).ForEach(row => { See(row); [|SaveAsync()|]; });")]
    [InlineData("retry.Run(() => { [|SaveAsync()|]; });")]
    [InlineData("Resource.Use(Open(), reader => { [|reader.ReadToEndAsync()|]; });")]
    [InlineData("await policy.RunAsync(() => { [|SaveAsync()|]; return Task.CompletedTask; });")]
    [InlineData("_ = new Retry { OnRetry = attempt => { [|SaveAsync()|]; } };")]
    [InlineData("void Sync() { [|retry.RunAsync(token => SaveAsync())|]; }")]
    [InlineData("void Sync() => [|policy.RunAsync(SaveAsync).AsTask()|];")]
    [InlineData("void Sync() { [|rows.AsFailable(policy).ForEachAsync((row, _) => SaveAsync())|]; }")]
    [InlineData("void Sync(AsyncResourceScope scope) { [|scope.DisposeAsync()|]; }")]
    [InlineData("rows.AsFailable(policy).ForEachChunk(2, chunk => { [|SaveAsync()|]; });")]
    [InlineData("await rows.ToAsyncEnumerable().AsFailable(policy).ForEachAsync(row => { [|SaveAsync()|]; });")]
    [InlineData("Action save = () => { [|SaveAsync()|]; }; policy.Run(save);")]
    [InlineData("void Sync(Option<string> row) { [|row.Match(ParseAsync, () => Task.CompletedTask)|]; }")]
    [InlineData("void Sync(Result<int> id) => [|id.Match(async n => await SaveAsync(), e => Task.CompletedTask)|];")]
    [InlineData("void Sync(Option<Task> task) { [|task.ValueOrElse(SaveAsync)|]; }")]
    [InlineData("void Sync(string? row) { [|row.IfNotNull(text => ParseAsync(text))|]; }")]
    [InlineData("await Task.Yield(); [|Option.Some(rows[0]).Map(ParseAsync)|];")]
    public Task A_dropped_task_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("policy.Run(() => { _ = SaveAsync(); });")]
    [InlineData("policy.Run(() => { SaveAsync().Wait(); });")]
    [InlineData("policy.Run(() => { SaveAsync().ContinueWith(done => See(done.Exception)); });")]
    [InlineData("var tasks = new Queue<Task>(); policy.Run(() => { tasks.Enqueue(SaveAsync()); tasks.Dequeue(); });")]
    [InlineData("policy.Run(() => { Action later = () => { SaveAsync(); }; });")]
    [InlineData("policy.Run(() => { new List<int>().ForEach(n => { SaveAsync(); }); });")]
    [InlineData("await policy.RunAsync(async () => { await SaveAsync(); });")]
    [InlineData("_ = Option.Some(1).Map(n => { SaveAsync(); return n; });")]
    [InlineData("void Sync() { SaveAsync(); }")]
    [InlineData("void Sync() { _ = retry.RunAsync(token => SaveAsync()); }")]
    [InlineData("void Sync() { policy.RunAsync(SaveAsync).AsTask().GetAwaiter().GetResult(); }")]
    [InlineData("Throws(() => { policy.RunAsync(SaveAsync); }); void Throws(Action code) { }")]
    [InlineData("Action save = () => { SaveAsync(); }; save();")]
    [InlineData("Task Save(Option<string> row) => row.Match(ParseAsync, () => Task.CompletedTask);")]
    [InlineData("void Sync(Option<string> row) { _ = row.Match(ParseAsync, () => Task.CompletedTask); }")]
    [InlineData("void Sync(Option<Task> kept) { kept.Match(task => task, () => Task.CompletedTask); kept.ValueOrThrow(); }")]
    [InlineData("Option.Some(rows[0]).Map(int.Parse);")]
    public Task A_task_that_is_kept_or_not_ours_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData("policy.Run(() => SaveAsync());")]
    [InlineData("policy.Run(() => { FailAsync(); });")]
    [InlineData("await policy.RunAsync(async () => { SaveAsync(); });")]
    [InlineData("async Task Work() { policy.RunAsync(SaveAsync); }")]
    [InlineData("async Task Work(Option<string> row) { row.Match(ParseAsync, () => Task.CompletedTask); }")]
    [InlineData("void Sync() { retry.Get(SaveAsync); }")]
    public Task What_UF0001_or_the_compiler_reports_is_not_reported_twice(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData(
        "await Task.Yield(); See(policy.Run(() => { SaveAsync(); }));",
        "await Task.Yield(); See(await policy.RunAsync(async () => { await SaveAsync(); }));",
        "handled late; False")]
    [InlineData(
        "_ = policy.Try(() => { SaveAsync(); See(1); SaveAsync(); return 1; });",
        "_ = await policy.TryAsync(async () => { await SaveAsync(); See(1); await SaveAsync(); return 1; });",
        "handled late")]
    [InlineData(
        "policy.RunAll(() => { SaveAsync(); }, () => See(2));",
        "await policy.RunAllAsync([async _ => { await SaveAsync(); }, async _ => See(2)]);",
        "handled late; 2")]
    [InlineData(
        "rows.AsFailable(policy).Take(1).ForEach(row => { See(row); SaveAsync(); });",
        "await rows.AsFailable(policy).Take(1).ForEachAsync(async row => { See(row); await SaveAsync(); });",
        "1; handled late")]
    [InlineData(
        "await rows.ToAsyncEnumerable().AsFailable(policy).Take(1).ForEachAsync(row => { SaveAsync(); });",
        "await rows.ToAsyncEnumerable().AsFailable(policy).Take(1).ForEachAsync(async row => { await SaveAsync(); });",
        "handled late")]
    public async Task The_fix_awaits_it_in_the_twin(string before, string after, string seen) =>
        await Assert.IsType<UserCode>(await UserCode.Of(before, Analyzer).FixAsync(Fix)).AssertIsAsync(after, seen);

    [Theory]
    [InlineData("Sync(); void Sync() => policy.Run(() => { SaveAsync(); });")]
    [InlineData("Sync(); void Sync() { policy.RunAsync(SaveAsync); }")]
    [InlineData("policy.Run(() => { Console.Out?.FlushAsync(); });")]
    [InlineData("policy.Run(() => { lock (rows) SaveAsync(); });")]
    [InlineData("_ = OnError.Handle(e => { SaveAsync(); });")]
    [InlineData("Action save = () => { SaveAsync(); }; policy.Run(save);")]
    public async Task No_fix_is_offered_where_it_cannot_be_awaited(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));

    [Fact]
    public async Task Fix_all_rewrites_each_call_once()
    {
        var code = UserCode.Of("policy.Run(() => { SaveAsync(); SaveAsync(); }); policy.Run(() => { SaveAsync(); });", Analyzer);

        await (await code.FixAllAsync(Fix)).AssertIsAsync(
            "await policy.RunAsync(async () => { await SaveAsync(); await SaveAsync(); }); "
                + "await policy.RunAsync(async () => { await SaveAsync(); });",
            "handled late; handled late");
    }
}
