using Unfazed;

namespace FetchUrls;

internal static class Fetcher
{
    public static async Task<Batch<string>> FetchAsync(IEnumerable<Uri> urls, CancellationToken cancellationToken)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(1) };

        // begin-snippet: fetch-urls
        var retry = new Retry { Delay = TimeSpan.FromMilliseconds(20) };

        Batch<string> pages = await urls
            .AsFailable(OnError.Continue)
            .SelectAsync((url, ct) => retry.GetAsync(ct => http.GetStringAsync(url, ct), ct), maxConcurrency: 16)
            .ToBatchAsync(cancellationToken);
        // end-snippet

        return pages;
    }
}
