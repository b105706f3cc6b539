using Unfazed.Analyzers.Usage;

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
    public Task Results_that_are_read_or_are_UF0002_are_left_alone(string code) =>
        UserCode.AssertQuietAsync(Start + code + Support, Analyzer);
}
