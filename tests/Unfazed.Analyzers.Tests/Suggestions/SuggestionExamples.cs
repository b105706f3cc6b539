using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Analyzers.Tests;

// The examples log as most applications do.
#pragma warning disable CA1848, CA1873

/// <summary>The code in docs/suggestions.md.</summary>
public class SuggestionExamples
{
    [Fact]
    public void The_loop_and_the_pipelines_log_the_same_failure()
    {
        var logger = new FakeLogger();
        string[] paths = ["a.tmp", "locked.tmp", "c.tmp"];
        var deleted = new List<string>();

        // begin-snippet: suggest-loop-before
        foreach (string path in paths)
        {
            try
            {
                Delete(path);
            }
            catch (IOException e)
            {
                logger.LogError(e, "Could not delete {Path}", path);
            }
        }
        // end-snippet

        // begin-snippet: suggest-loop-after
        paths
            .AsFailable(OnError.Continue.For<IOException>(), onFailure: (path, e) =>
                logger.LogError(e, "Could not delete {Path}", path))
            .ForEach(Delete);
        // end-snippet

        // begin-snippet: suggest-loop-labelled
        paths
            .AsFailable(OnError.Log(logger, operation: "Delete").For<IOException>(), label: path => path)
            .ForEach(Delete);
        // end-snippet

        Assert.Equal(["a.tmp", "c.tmp", "a.tmp", "c.tmp", "a.tmp", "c.tmp"], deleted);
        Assert.Equal(
            ["Could not delete locked.tmp", "Could not delete locked.tmp", "Delete failed for locked.tmp at index 1."],
            logger.Collector.GetSnapshot().Select(entry => entry.Message));

        void Delete(string path) => deleted.Add(path == "locked.tmp" ? throw new IOException() : path);
    }

    [Fact]
    public async Task A_shutdown_is_not_logged_and_a_timeout_is()
    {
        var logger = new FakeLogger();

        await Assert.ThrowsAsync<TaskCanceledException>(() => RefreshAsync(new CancellationToken(canceled: true)));
        Assert.Equal(0, logger.Collector.Count);

        await RefreshAsync(CancellationToken.None);
        Assert.Equal(1, logger.Collector.Count);

        // begin-snippet: suggest-cancellation
        async Task RefreshAsync(CancellationToken token)
        {
            try
            {
                await DownloadAsync(token);
            }
            catch (Exception e) when (e is not OperationCanceledException || !token.IsCancellationRequested)
            {
                logger.LogError(e, "Refresh failed");
            }
        }
        // end-snippet

        static Task DownloadAsync(CancellationToken token) => Task.FromException(new TaskCanceledException(null, null, token));
    }
}
