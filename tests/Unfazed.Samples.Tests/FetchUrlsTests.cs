using System.Net;
using FetchUrls;

namespace Unfazed.Samples.Tests;

public class FetchUrlsTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Every_url_is_accounted_for_once_and_timeouts_are_failures(bool withToken)
    {
        using var source = new CancellationTokenSource();
        await using var server = await UnreliableServer.StartAsync();
        Uri[] urls = [.. server.Urls(400)];

        var batch = await Fetcher.FetchAsync(urls, withToken ? source.Token : default);

        var pages = Enumerable.Range(0, 400).ToLookup(page => UnreliableServer.BehaviourOf(page) <= Behaviour.FailsOnce);
        Assert.Equal(pages[true].Select(page => $"page {page}"), batch.Values);
        Assert.Equal(pages[false].Select(page => urls[page]), batch.Failures.Select(failure => failure.Item));
        Assert.All(batch.Failures, failure =>
        {
            Assert.Equal(2, failure.Exception.GetSuppressed().Count);
            Assert.Equal(UnreliableServer.BehaviourOf((int)failure.Index), failure.Exception switch
            {
                TaskCanceledException { InnerException: TimeoutException } => Behaviour.Hangs,
                HttpRequestException { StatusCode: HttpStatusCode.InternalServerError } => Behaviour.Fails,
                HttpRequestException { StatusCode: null } => Behaviour.Resets,
                _ => Behaviour.Answers,
            });
        });
    }

    [Fact]
    public async Task The_callers_cancellation_stops_the_run()
    {
        using var source = new CancellationTokenSource();
        await using var server = await UnreliableServer.StartAsync();

        var run = Fetcher.FetchAsync(server.Urls(400), source.Token);
        await server.SomeoneHangs.Task.WaitAsync(Throwing.Patience);
        await source.CancelAsync();

        var thrown = Assert.IsType<OperationCanceledException>(await Throwing.CaughtAsync(() => run));
        Assert.Equal(source.Token, thrown.CancellationToken);
        Assert.NotEmpty(thrown.GetSuppressed());
        Assert.InRange(server.Requests.Keys.Max(), 100, 250);
    }
}
