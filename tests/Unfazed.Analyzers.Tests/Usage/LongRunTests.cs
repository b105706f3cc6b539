using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

/// <summary>The rules at work on chunks, checkpoints, outages and the sources of long runs.</summary>
public class LongRunTests
{
    private const string Start = """
        #pragma warning disable CS8321
        var (all, quiet) = (rows.AsFailable(policy), OnError.Continue);
        static List<string> Page(string after) => after == "" ? [.. rows] : [];
        static Task<List<string>> PageAsync(string after, CancellationToken token) => Task.FromResult(Page(after));
        static async Task StoreAsync(object key, CancellationToken token = default) { await Task.Yield(); See($"stored {key}"); }

        """;

    private const string Quiet = "rows.AsFailable(OnError.Continue)";

    private static readonly AsyncLambdaAnalyzer AsyncLambdas = new();

    [Theory]
    [InlineData("all.WithCheckpoint(row => row, [|async key => await StoreAsync(key)|]).Run();", "use 'WithCheckpointAsync'")]
    [InlineData("all.WithCheckpoint(row => row, [|key => StoreAsync(key)|]).Run();", "use 'WithCheckpointAsync'")]
    [InlineData("Action<string> save = async key => await StoreAsync(key); all.WithCheckpoint(row => row, [|save|]).Run();",
        "use 'WithCheckpointAsync'")]
    [InlineData("all.InChunks(2).ForEach([|async chunk => await StoreAsync(chunk)|]);", "use 'ForEachAsync'")]
    [InlineData("all.InChunks(2).Select([|chunk => chunk.Select(ParseAsync).ToList()|]).Run();", "use 'SelectAsync' with 'Task.WhenAll'")]
    [InlineData("await Failable.Receive([|token => ParseAsync(\"1\")|], policy).RunAsync();", "use 'Failable.ReceiveAsync'")]
    [InlineData("rows.AsFailable(policy, onFailure: [|async (row, e) => await StoreAsync(row)|]).Run();",
        "pass an async lambda that takes a token, to select the overload that does")]
    public async Task Work_that_is_not_awaited_is_found(string marked, string advice)
    {
        await UserCode.AssertFiresAsync(Start + marked, AsyncLambdas);
        Assert.EndsWith(advice, await UserCode.Of(Start + marked, AsyncLambdas).MessageAsync());
    }

    [Theory]
    [InlineData(
        "all.WithCheckpoint(row => row, async key => await StoreAsync(key), TimeSpan.FromHours(1)).Run();",
        "await all.WithCheckpointAsync(row => row, async (key, _) => await StoreAsync(key), TimeSpan.FromHours(1)).RunAsync();",
        "stored 3")]
    [InlineData(
        "all.WithCheckpoint(row => row, key => StoreAsync(key), TimeSpan.FromHours(1)).InChunks(2).Select(chunk => chunk).Run();",
        "await all.WithCheckpointAsync(row => row, (key, _) => StoreAsync(key), TimeSpan.FromHours(1)).InChunks(2).Select(chunk => chunk)"
        + ".RunAsync();",
        "stored 3")]
    [InlineData(
        "all.InChunks(2).ForEach(async chunk => await StoreAsync(chunk.Count));",
        "await all.InChunks(2).ForEachAsync(async (chunk, _) => await StoreAsync(chunk.Count));",
        "stored 2; stored 1")]
    [InlineData(
        "See(await Failable.Receive(token => ParseAsync(\"1\"), policy).Take(1).CountAsync());",
        "See(await Failable.ReceiveAsync(token => ParseAsync(\"1\"), policy).Take(1).CountAsync());",
        "1")]
    [InlineData(
        "rows.AsFailable(quiet, onFailure: async (row, e) => await StoreAsync(row)).Select(int.Parse).Run();",
        "await rows.AsFailable(quiet, onFailure: async (row, e, _) => await StoreAsync(row)).Select(int.Parse).RunAsync();",
        "stored x")]
    public async Task The_fix_awaits_it(string before, string after, string seen) =>
        await (await UserCode.Of(Start + before, AsyncLambdas).FixEachAsync(new AsyncTwinFix())).AssertIsAsync(Start + after, seen);

    [Theory]
    [InlineData($"[|{Quiet}.Select(int.Parse).Run()|];")]
    [InlineData($"[|await {Quiet}.PauseOnOutage(e => e is IOException, delayFor: e => null).WithRetry(retry).RunAsync()|];")]
    [InlineData($"[|{Quiet}.WithCheckpoint(row => row, See).MaxFailures(5, within: 10).InChunks(2).MaxWeight(9, _ => 1).ForEach(See)|];")]
    [InlineData($"[|await {Quiet}.InOrderBy(row => row).Throttle(1, TimeSpan.FromSeconds(1)).InChunks(2).ForEachAsync(StoreAsync)|];")]
    [InlineData("[|Failable.ReadPages(\"\", Page, row => row, OnError.Continue).ForEach(See)|];")]
    [InlineData("[|await Failable.ReceiveAsync(token => ParseAsync(\"1\"), OnError.Continue).RunAsync()|];")]
    public Task A_dropped_report_is_found(string marked) => UserCode.AssertFiresAsync(Start + marked, new DroppedOutcomeAnalyzer());

    [Theory]
    [InlineData("[|all.InChunks(2)|];")]
    [InlineData("[|all.InChunks(2).SelectAsync((chunk, _) => PageAsync(chunk[0], default))|];")]
    [InlineData("var chunks = all.InChunks(2); [|chunks.MaxWeight(9, row => row.Length)|]; chunks.ForEach(See);")]
    [InlineData("[|all.WithCheckpoint(row => row, See)|]; [|all.PauseOnOutage()|]; all.Run();")]
    [InlineData("var [|pages|] = Failable.ReadPagesAsync(\"\", PageAsync, row => row, policy);")]
    public Task An_unused_pipeline_is_found(string marked) => UserCode.AssertFiresAsync(Start + marked, new UnusedPipelineAnalyzer());

    [Theory]
    [InlineData("all.WithCheckpoint(row => row, key => { See(key); [|SaveAsync()|]; }).Run();")]
    [InlineData("all.InChunks(2).Select(chunk => { [|SaveAsync()|]; return chunk; }).Run();")]
    [InlineData("void Go() { [|all.RunAsync()|]; }")]
    public Task A_dropped_task_is_found(string marked) => UserCode.AssertFiresAsync(Start + marked, new DroppedTaskAnalyzer());

    [Theory]
    [InlineData("await all.WithCheckpointAsync(row => row, (key, _) => [|Task.Factory.StartNew(SaveAsync)|]).RunAsync();")]
    [InlineData("await Failable.ReceiveAsync(async token => [|ParseAsync(\"1\")|], policy).RunAsync();")]
    public Task A_nested_task_is_found(string marked) => UserCode.AssertFiresAsync(Start + marked, new NestedTaskAnalyzer());

    [Theory]
    [InlineData("all.Select(row => [|rows.Select(int.Parse)|]).PauseOnOutage(e => true).Run();")]
    [InlineData("await Failable.Receive(token => [|rows.Select(int.Parse)|], policy).Take(1).ToListAsync();")]
    public Task A_lazy_value_is_found(string marked) => UserCode.AssertFiresAsync(Start + marked, new LazyValueAnalyzer());

    [Theory]
    [InlineData("await Failable.ReadPagesAsync(\"\", PageAsync, row => row, policy).WithCheckpointAsync(row => row, StoreAsync)"
        + ".MaxFailures(50, within: 1000).PauseOnOutage().ForEachChunkAsync(500, StoreAsync, splitOnFailure: true);")]
    [InlineData("await Failable.Receive(token => rows[0], policy).WithCheckpoint(row => row, See).InOrderBy(row => row)"
        + ".ForEachAsync(StoreAsync, maxConcurrency: 16);")]
    [InlineData("await Failable.Receive(token => rows.Select(int.Parse), policy).SelectMany(batch => batch).RunAsync();")]
    [InlineData("await rows.AsFailable(OnError.Continue, onFailure: (row, e, token) => StoreAsync(row, token)).RunAsync();")]
    [InlineData("await all.InChunks(2).SelectAsync((chunk, _) => Task.WhenAll(chunk.Select(ParseAsync))).RunAsync();")]
    [InlineData("Dictionary<string, Task> kept = [];"
        + " See(all.InChunks(2).Select(chunk => chunk.Select(row => kept[row]).ToList()).ToList());")]
    [InlineData($"{Quiet}.MaxFailures(0, within: 10).Run();")]
    [InlineData($"{Quiet}.TraceEachItem().Run();")]
    [InlineData($"See({Quiet}.InChunks(2).ForEach(See));")]
    public async Task Sound_code_gets_no_finding_from_any_rule(string code)
    {
        foreach (var rule in typeof(UsageAnalyzer).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(UsageAnalyzer))))
        {
            await UserCode.AssertQuietAsync(Start + code, (UsageAnalyzer)Activator.CreateInstance(rule)!);
        }
    }
}
