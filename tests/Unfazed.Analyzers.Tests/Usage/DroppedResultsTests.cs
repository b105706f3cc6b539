using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class DroppedResultsTests
{
    private const string Start = "var (all, ct) = (rows.AsFailable(policy), CancellationToken.None); ";

    private const string Support = """

        #pragma warning disable CS8321
        static Result<string> Send(string row) => row == "x" ? Result.Failure<string>(new IOException(row)) : Result.Success(row);
        static Task<Result<string>> SendAsync(string row) => Task.FromResult(Send(row));
        static List<Result<string>> Bulk(IReadOnlyList<string> chunk) => [.. chunk.Select(Send)];
        static async Task<Result<string>[]> BulkAsync(IReadOnlyList<string> chunk, CancellationToken token = default)
        {
            await Task.Yield();
            return [.. Bulk(chunk)];
        }

        static Task<Result<string>[]> PostAsync(IReadOnlyList<string> chunk) => BulkAsync(chunk);
        """;

    private static readonly DroppedResultsAnalyzer Analyzer = new();
    private static readonly BindChunksFix Fix = new();

    [Theory]
    [InlineData("Action<IReadOnlyList<string>> send = chunk => [|Bulk(chunk)|]; all.ForEachChunk(2, send);")]
    [InlineData("await all.ForEachChunkAsync(2, [|BulkAsync|]);")]
    [InlineData("await all.ForEachChunkAsync(2, chunk => [|BulkAsync(chunk)|]);")]
    [InlineData("await all.ForEachChunkAsync(2, async (chunk, token) => [|await BulkAsync(chunk, token).ConfigureAwait(false)|]);")]
    [InlineData("await all.ForEachChunkAsync(2, async chunk => { [|await BulkAsync(chunk)|]; See(1); });")]
    [InlineData("var post = PostAsync; await all.ForEachChunkAsync(2, [|post|]);")]
    [InlineData("all.ForEachChunk(2, chunk => [|Bulk(chunk)|]);")]
    [InlineData("all.ForEachChunk(2, chunk => [|chunk.Select(Send).ToArray()|]);")]
    [InlineData("await all.ForEachAsync([|SendAsync|]);")]
    [InlineData("await all.ForEachAsync((row, _) => [|SendAsync(row)|], maxConcurrency: 2);")]
    [InlineData("await retry.RunAsync(token => [|SendAsync(rows[0])|]);")]
    [InlineData("all.InChunks(2).ForEach(chunk => [|Bulk(chunk)|]);")]
    [InlineData("await all.InChunks(2).MaxWeight(9, row => row.Length).ForEachAsync([|BulkAsync|], maxConcurrency: 2);")]
    [InlineData("await all.InChunks(2).SelectAsync(BulkAsync).[|RunAsync|]();")]
    [InlineData("all.InChunks(2).Select(Bulk).Take(2).[|Run|]();")]
    [InlineData("all.Select(Send).[|Run|]();")]
    [InlineData("await all.WithCheckpointAsync(row => row, (key, _) => [|SendAsync(key)|]).RunAsync();")]
    public Task Results_that_nobody_reads_are_a_warning(string code) => UserCode.AssertFiresAsync(Start + code + Support, Analyzer);

    [Theory]
    [InlineData("await all.ForEachChunkAsync(2, chunk => SaveAsync());")]
    [InlineData("await all.ForEachAsync(ParseAsync);")]
    [InlineData("await all.ForEachChunkAsync(2, async chunk => _ = await BulkAsync(chunk));")]
    [InlineData("await all.ForEachChunkAsync(2, async chunk => See(await BulkAsync(chunk)));")]
    [InlineData("all.ForEachChunk(2, chunk => { foreach (var answer in Bulk(chunk)) answer.ValueOrThrow(); });")]
    [InlineData("all.ForEachChunk(2, chunk => { var answers = Bulk(chunk); Check(answers); });"
        + " List<Result<string>> Check(List<Result<string>> answers) => answers;")]
    [InlineData("all.ForEachChunk(2, chunk => Check(Bulk(chunk))); List<Result<string>> Check(List<Result<string>> answers) => answers;")]
    [InlineData("all.ForEachChunk(2, chunk => chunk.Select(row => policy.Try(() => int.Parse(row))).ToList());")]
    [InlineData("await all.ForEachAsync(row => policy.TryAsync(() => ParseAsync(row)).AsTask());")]
    [InlineData("await all.SelectAsync(SendAsync).Bind(answer => answer).ToBatchAsync();")]
    [InlineData("See(await retry.GetAsync(token => SendAsync(rows[0])));")]
    [InlineData("all.ForEachChunk(2, chunk => Send(chunk[0]));")]
    [InlineData("await all.InChunks(2).BindAsync(BulkAsync).RunAsync();")]
    [InlineData("all.InChunks(2).Select(Bulk).Bind(answer => answer).Run();")]
    [InlineData("all.InChunks(2).Select(Bulk).Peek(answer => See(answer)).Run();")]
    [InlineData("all.Select(row => policy.Try(() => int.Parse(row))).Run();")]
    public Task Results_that_are_read_or_are_UF0002_are_left_alone(string code) =>
        UserCode.AssertQuietAsync(Start + code + Support, Analyzer);

    [Theory]
    [InlineData("await all.ForEachChunkAsync(2, BulkAsync)", "await all.InChunks(2).BindAsync(BulkAsync).RunAsync()")]
    [InlineData("await all.ForEachChunkAsync(2, PostAsync)", "await all.InChunks(2).BindAsync((item, _) => PostAsync(item)).RunAsync()")]
    [InlineData(
        "await all.ForEachChunkAsync(2, chunk => BulkAsync(chunk), true, TimeSpan.FromHours(1), cancellationToken: ct)"
        + ".ConfigureAwait(false)",
        "await all.InChunks(2, splitOnFailure: true, maxWait: TimeSpan.FromHours(1)).BindAsync((chunk, _) => BulkAsync(chunk)).RunAsync(ct)"
        + ".ConfigureAwait(false)")]
    [InlineData(
        "await all.ForEachChunkAsync(action: BulkAsync, size: 2)",
        "await all.InChunks(2).BindAsync(BulkAsync).RunAsync()")]
    [InlineData(
        "await all.ForEachChunkAsync(2, async chunk => { await Task.Yield(); await BulkAsync(chunk); })",
        "await all.InChunks(2).BindAsync(async (chunk, _) => { await Task.Yield(); return await BulkAsync(chunk); }).RunAsync()")]
    [InlineData(
        "await all.InChunks(2).MaxWeight(9, row => 1).ForEachAsync(BulkAsync, 4, ct)",
        "await all.InChunks(2).MaxWeight(9, row => 1).BindAsync(BulkAsync, maxConcurrency: 4).RunAsync(ct)")]
    [InlineData(
        "await rows.ToAsyncEnumerable().AsFailable(policy).ForEachChunkAsync(2, chunk => Bulk(chunk))",
        "await rows.ToAsyncEnumerable().AsFailable(policy).InChunks(2).Bind(chunk => Bulk(chunk)).RunAsync()")]
    [InlineData("all.ForEachChunk(2, chunk => Bulk(chunk))", "all.InChunks(2).Bind(chunk => Bulk(chunk)).Run()")]
    [InlineData("all\n  .InChunks(2)\n  .ForEach(chunk => Bulk(chunk))", "all\n  .InChunks(2)\n  .Bind(chunk => Bulk(chunk))\n  .Run()")]
    public async Task The_fix_fails_the_refused_item_alone(string before, string after)
    {
        var code = UserCode.Of(Counting(before), Analyzer);

        Assert.Equal("(3, 0)", await code.RunAsync());
        await (await code.FixEachAsync(Fix)).AssertIsAsync(Counting(after), "handled x; (2, 1)");

        static string Counting(string run) => $"{Start}var report = {run}; See((report.Succeeded, report.Failed));{Support}";
    }

    [Theory]
    [InlineData("await all.ForEachChunkAsync(2, BulkAsync, timeProvider: TimeProvider.System);")]
    [InlineData("await all.ForEachChunkAsync(2, async chunk => { await BulkAsync(chunk); See(1); });")]
    [InlineData("all.ForEachChunk(2, chunk => { if (chunk.Count > 1) Bulk(chunk); });")]
    [InlineData("await all.ForEachChunkAsync(/* The server's limit. */ 2, BulkAsync);")]
    [InlineData("await all.ForEachChunkAsync(2, chunk => SendAsync(chunk[0]));")]
    [InlineData("await all.ForEachAsync(SendAsync);")]
    public async Task No_fix_is_offered_that_would_lose_something(string code) =>
        Assert.Null(await UserCode.Of(Start + code + Support, Analyzer).FixAsync(Fix));
}
