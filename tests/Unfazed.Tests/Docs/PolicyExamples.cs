using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;
using Polly;
using Polly.CircuitBreaker;

namespace Unfazed.Tests.Docs;

public class PolicyExamples
{
    private readonly FakeLogger _logger = new();

    private event EventHandler<Order> Placed;

    [Fact]
    public void Recipe_7_call_or_wrap_a_throwing_lambda()
    {
        static void DeleteCache() => throw new IOException();

        // begin-snippet: recipe-7
        ErrorPolicy quiet = OnError.Continue;
        ThrowingPolicy strict = OnError.Translate(e => new InvalidDataException("Bad setting.", e));

        bool deleted = quiet.Run(DeleteCache);                                                      // false if it threw
        Result<int> port = quiet.Try(() => int.Parse("eighty"));                                    // the value or the exception
        int timeout = strict.Get(() => int.Parse("30"));                                            // the value, or it throws
        Func<string, bool> isBig = quiet.Wrap((string text) => int.Parse(text) > 9, fallback: false);   // 0 to 3 arguments
        // end-snippet

        Assert.Equal((false, 30, true, false), (deleted, timeout, isBig("10"), isBig("ten")));
        Assert.IsType<FormatException>(port.Error);
    }

    [Fact]
    public void Recipe_9_one_policy_serves_calls_events_and_pipelines()
    {
        var (logger, lines) = (_logger, new[] { "oops" });
        Action refreshed = () => Order.Parse("");

        // begin-snippet: recipe-9
        ErrorPolicy tolerant = OnError.Log(logger, LogLevel.Warning, operation: "Import").For<FormatException>();

        tolerant.Run(() => Order.Parse("oops"));
        tolerant.Raise(refreshed);
        List<Order> orders = lines.AsFailable(tolerant).Select(Order.Parse).ToList();
        // end-snippet

        Assert.Empty(orders);
        Assert.Equal(["Import failed.", "Import failed at index 0.", "Import failed at index 0."], logger.Collector.GetSnapshot().Select(
            entry => entry.Message));
    }

    [Fact]
    public async Task Recipe_28_repeat_until_true_or_on_some_errors()
    {
        var (clock, cancellationToken, polls, fetches) = (new FakeTimeProvider(), CancellationToken.None, 0, 0);
        Task<bool> IsReadyAsync(CancellationToken token) => Task.FromResult(++polls == 3);
        Task<string> FetchAsync(CancellationToken token) => ++fetches == 1 ? throw new HttpRequestException() : Task.FromResult("done");

        async Task<(Option<bool>, string)> Work()
        {
            var retry = new Retry { MaxAttempts = 5, When = e => e is HttpRequestException, TimeProvider = clock };

            // begin-snippet: recipe-28
            Option<bool> ready = await retry.UntilAsync(IsReadyAsync, accept: isReady => isReady, cancellationToken);
            // end-snippet
            string report = await retry.GetAsync(FetchAsync, cancellationToken);
            return (ready, report);
        }

        var work = Task.Run(Work);
        while (!work.IsCompleted)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            await Task.Yield();
        }

        Assert.Equal(((Option.Some(true), "done"), 3, 2), (await work, polls, fetches));
    }

    [Fact]
    public async Task Recipe_29_every_result_and_failure_of_several_checks_is_seen()
    {
        static Task<string> CheckAsync(string name) =>
            name == "cache" ? Task.FromResult("ok") : Task.FromException<string>(new IOException(name));

        // begin-snippet: recipe-29
        Batch<string> checks = await OnError.Continue.WhenAllAsync([CheckAsync("database"), CheckAsync("cache"), CheckAsync("queue")]);
        // end-snippet

        Assert.Equal(["ok"], checks.Values);
        Assert.Equal(["database", "queue"], checks.Failures.Select(failure => failure.Exception.Message));
    }

    [Fact]
    public async Task Recipe_30_nine_of_ten_listeners_finish_and_one_warning_is_logged()
    {
        var (logger, order, finished) = (_logger, new Order(1, 2), 0);
        Func<Order, Task> saving = null;
        foreach (int i in Enumerable.Range(1, 10))
        {
            Placed += (_, _) => finished += i == 3 ? throw new IOException() : 1;
            saving += _ => Task.Run(() => finished += i == 3 ? throw new IOException() : 100);
        }

        // begin-snippet: recipe-30
        ErrorPolicy listeners = OnError.Log(logger, LogLevel.Warning);

        listeners.Raise(Placed, this, order);          // event EventHandler<Order> Placed
        await listeners.RaiseAsync(saving, order);     // Func<Order, Task> saving
        // end-snippet

        Assert.Equal(909, finished);
        Assert.Equal([LogLevel.Warning, LogLevel.Warning], logger.Collector.GetSnapshot().Select(entry => entry.Level));
    }

    [Fact]
    public void Recipe_31_only_the_named_type_is_tolerated()
    {
        // begin-snippet: recipe-31
        static Report Reset(Stream stream) => OnError.Continue.For<NotSupportedException>().RunAll(
            stream,
            s => s.SetLength(0),
            s => s.Position = 0,
            s => s.Flush());
        // end-snippet

        var readOnly = new MemoryStream([1, 2], writable: false) { Position = 1 };
        var report = Reset(readOnly);
        Assert.Equal((2, 1, 0), (report.Succeeded, report.Failed, readOnly.Position));
        readOnly.Dispose();
        Assert.Throws<ObjectDisposedException>(() => Reset(readOnly));
    }

    [Fact]
    public void Everything_runs_and_then_the_first_failure_is_thrown()
    {
        bool closed = false;
        static void StopListening() => throw new IOException();
        static void FlushQueue() => throw new TimeoutException();
        void CloseDatabase() => closed = true;

        var thrown = Assert.Throws<IOException>(() =>
        {
            // begin-snippet: run-all-then-throw
            OnError.Continue.RunAll(StopListening, FlushQueue, CloseDatabase).ThrowIfFailed();
            // end-snippet
        });

        Assert.True(closed);
        Assert.IsType<TimeoutException>(Assert.Single(thrown.GetSuppressed()));
    }

    [Fact]
    public async Task Async_steps_are_a_collection()
    {
        var (queue, cancellationToken) = (new MemoryStream(), CancellationToken.None);
        static Task StopListeningAsync(CancellationToken token) => throw new IOException();

        // begin-snippet: run-all-async
        Report report = await OnError.Continue.RunAllAsync([StopListeningAsync, ct => queue.FlushAsync(ct)], cancellationToken);
        // end-snippet

        Assert.Equal((1, 1), (report.Succeeded, report.Failed));
    }

    [Fact]
    public async Task Recipe_33_assert_on_a_failure_after_async_work()
    {
        static Task<Order> ImportAsync(string line) =>
            Task.Run(() => OnError.Translate(e => new InvalidDataException("", e)).Get(line, Order.Parse));

        // begin-snippet: recipe-33
        Result<Order> result = await Result.TryAsync(() => ImportAsync("oops"));

        Assert.Equal("Expected two fields.", result.Error?.FindCause<FormatException>()?.Message);   // fails if nothing was thrown
        // end-snippet
    }

    [Fact]
    public async Task A_Polly_pipeline_runs_inside_ours()
    {
        var (ids, cancellationToken, calls) = (Enumerable.Range(0, 3), CancellationToken.None, 0);
        ValueTask<string> FetchAsync(int id, CancellationToken token) => ++calls <= 2 ? throw new HttpRequestException() : new($"{id}");
        ResiliencePipeline polly = new ResiliencePipelineBuilder()
            .AddCircuitBreaker(new() { MinimumThroughput = 2, BreakDuration = TimeSpan.FromMilliseconds(500) })
            .Build();

        // begin-snippet: polly
        List<string> pages = await ids
            .AsFailable(OnError.Throw)
            .PauseOnOutage(when: e => e.IsOutage() || e is BrokenCircuitException)
            .SelectAsync((id, ct) => polly.ExecuteAsync(FetchAsync, id, ct))
            .ToListAsync(cancellationToken);
        // end-snippet

        Assert.Equal(["0", "1", "2"], pages);
    }
}
