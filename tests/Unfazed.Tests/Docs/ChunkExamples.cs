using System.Text;

namespace Unfazed.Tests.Docs;

public class ChunkExamples
{
    [Fact]
    public async Task A_refused_item_fails_alone()
    {
        Order[] orders = [new(1, 5), new(2, -1), new(3, 7)];
        var cancellationToken = CancellationToken.None;
        static Task<string[]> PostAsync(IReadOnlyList<Order> chunk, CancellationToken token) =>
            Task.FromResult(chunk.Select(order => order.Total < 0 ? "negative total" : "ok").ToArray());

        // begin-snippet: chunk-bind
        Report report = await orders
            .AsFailable(OnError.Continue.For<InvalidDataException>())
            .InChunks(100)
            .BindAsync(SendAsync, maxConcurrency: 4)
            .RunAsync(cancellationToken);

        async Task<Result<string>[]> SendAsync(IReadOnlyList<Order> chunk, CancellationToken token)
        {
            string[] statuses = await PostAsync(chunk, token);
            return [.. statuses.Select(s => s == "ok" ? Result.Success(s) : Result.Failure<string>(new InvalidDataException(s)))];
        }
        // end-snippet

        Assert.Equal((2, orders[1]), (report.Succeeded, Assert.Single(report.Failures).Item));
    }

    [Fact]
    public async Task A_chunk_ends_before_the_line_that_is_too_heavy_for_it()
    {
        string[] lines = ["short", new('x', 300_000), "short"];
        var (policy, cancellationToken, sent) = (OnError.Throw, CancellationToken.None, new List<int>());
        Task UploadAsync(IReadOnlyList<string> chunk, CancellationToken token) => Task.Run(() => sent.Add(chunk.Count), token);

        // begin-snippet: chunk-limits
        Report report = await lines
            .AsFailable(policy)
            .InChunks(500, maxWait: TimeSpan.FromSeconds(2))
            .MaxWeight(256_000, line => Encoding.UTF8.GetByteCount(line))
            .Throttle(50, TimeSpan.FromSeconds(1))
            .ForEachAsync(UploadAsync, cancellationToken: cancellationToken);
        // end-snippet

        Assert.Equal(3, report.Succeeded);
        Assert.Equal([1, 1, 1], sent);
    }
}
