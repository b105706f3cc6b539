using System.Collections.Concurrent;
using System.Reflection;
using System.Threading.Channels;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests.Docs;

public sealed class PipelineExamples : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_streaming_import_keeps_its_rejects()
    {
        var (path, rejects, saved) = (_folder.Write("orders.csv", "1,5\noops\n3,1"), new StringWriter(), new List<Order>());
        void Save(Order order) => saved.Add(order);

        // begin-snippet: dead-letters
        Report report = File.ReadLines(path)
            .AsFailable(OnError.Continue.For<FormatException>())
            .OnFailure(failure => rejects.WriteLine(failure.Item))
            .MaxFailures(50, within: 1000)
            .Select(Order.Parse)
            .ForEach(Save);
        // end-snippet

        Assert.Equal((2, 2, "oops"), (report.Succeeded, saved.Count, rejects.ToString().Trim()));
    }

    [Fact]
    public void A_missing_file_gives_its_own_exception()
    {
        // begin-snippet: count-lines
        static int CountLines(IEnumerable<string> paths) => paths
            .AsFailable(OnError.Throw)
            .InParallel()
            .Select(path => File.ReadLines(path).Count())   // a missing file throws FileNotFoundException itself
            .Aggregate(0, (sum, lines) => sum + lines);
        // end-snippet

        string[] files = [_folder.Write("a", "1\n2"), _folder.Write("b", "3")];
        Assert.Equal(3, CountLines(files));
        Assert.Throws<FileNotFoundException>(() => CountLines([.. files, files[0] + "missing"]));
    }

    [Fact]
    public void Recipe_8_a_reflected_methods_own_exception_surfaces()
    {
        MethodInfo parse = typeof(Order).GetMethod(nameof(Order.Parse));
        string[] lines = ["1,2", "oops"];

        var thrown = Assert.Throws<FormatException>(() =>
        {
            // begin-snippet: recipe-8
            var unwrap = OnError.Translate(e => e.Unwrap()).For<TargetInvocationException>();

            List<object> parsed = lines.AsFailable(unwrap).Select(line => parse.Invoke(null, [line])).ToList();
            // end-snippet
        });

        Assert.Contains("Order.Parse", thrown.StackTrace);
    }

    [Fact]
    public void Recipe_10_stop_skip_and_collect()
    {
        // begin-snippet: recipe-10
        string[] rows = ["1", "two", "3"];
        Failable<int> Odd(ErrorPolicy policy) => rows.AsFailable(policy).Select(int.Parse).Where(n => n % 2 == 1);

        Action stop = () => Odd(OnError.Throw).ToList();                          // throws FormatException
        int skipped = Odd(OnError.Continue).Aggregate(0, (sum, n) => sum + n);    // 4
        bool allSmall = Odd(OnError.Continue).All(n => n < 10);                   // true
        var (values, failures) = Odd(OnError.Continue).ToBatch();                 // [1, 3], and "two" at index 1
        // end-snippet

        Assert.Throws<FormatException>(stop);
        Assert.Equal((4, true, 1, "two"), (skipped, allSmall, Assert.Single(failures).Index, failures[0].Item));
        Assert.Equal([1, 3], values);
    }

    [Fact]
    public void Bind_rejects_without_throwing()
    {
        string[] rows = ["1", "two"];

        // begin-snippet: bind
        Batch<int> numbers = rows
            .AsFailable(OnError.Continue)
            .Bind(row => int.TryParse(row, out int n) ? Result.Success(n) : Result.Failure<int>(new FormatException("Not a number.")))
            .ToBatch();
        // end-snippet

        Assert.Equal([1], numbers.Values);
        Assert.Null(Assert.Single(numbers.Failures).Exception.StackTrace);
    }

    [Fact]
    public async Task A_source_that_holds_a_lock_is_read_into_a_list_first()
    {
        var gate = new object();
        IEnumerable<int> ReadUnderLock()
        {
            lock (gate)
            {
                yield return 1;
                yield return 2;
            }
        }

        static async Task SendAsync(int item, CancellationToken token) => await Task.Yield();

        // begin-snippet: locking-source
        List<int> items = [.. ReadUnderLock()];   // the lock is taken and released on this thread

        Report report = await items.AsFailable(OnError.Continue).ForEachAsync(SendAsync, maxConcurrency: 8);
        // end-snippet

        Assert.Equal(2, report.Succeeded);
    }

    [Fact]
    public async Task A_message_that_cannot_be_parsed_is_an_item_and_the_drain_wakes_the_client()
    {
        using var stopping = new CancellationTokenSource();
        using BlockingCollection<string> messages = ["1,2", "oops", "3,4"];
        var (logger, stoppingToken) = (new FakeLogger(), stopping.Token);
        Task SaveAsync(Order order, CancellationToken token) => order.Id == 3 ? stopping.CancelAsync() : Task.CompletedTask;

        // begin-snippet: receive
        Report report = await Failable
            .Receive(token => Order.Parse(messages.Take(token)), OnError.Log(logger).For<FormatException>())
            .StopReadingOn(stoppingToken)
            .ForEachAsync(SaveAsync, maxConcurrency: 8);
        // end-snippet

        Assert.Equal((2, RunStatus.Stopped), (report.Succeeded, report.Status));
        Assert.Equal([(1L, null)], report.Failures.Select(failure => (failure.Index, failure.Item)));
    }

    [Fact]
    public async Task A_key_waits_for_its_earlier_value_and_another_key_does_not()
    {
        (string Account, int Number)[] payments = [("a", 1), ("a", 2), ("b", 3)];
        var (policy, cancellationToken) = (OnError.Throw, CancellationToken.None);
        var (applied, otherKeyIsDone) = (new ConcurrentQueue<int>(), new TaskCompletionSource());
        async Task ApplyAsync((string Account, int Number) payment, CancellationToken token)
        {
            await (payment.Number == 1 ? otherKeyIsDone.Task.WaitAsync(Throwing.Patience, token) : Task.CompletedTask);
            applied.Enqueue(payment.Number);
            _ = payment.Account == "b" && otherKeyIsDone.TrySetResult();
        }

        // begin-snippet: in-order-by
        Report report = await payments
            .AsFailable(policy)
            .InOrderBy(payment => payment.Account)
            .ForEachAsync(ApplyAsync, maxConcurrency: 16, cancellationToken);
        // end-snippet

        Assert.Equal(3, report.Succeeded);
        Assert.Equal([3, 1, 2], applied);
    }

    [Fact]
    public async Task Ambient_state_reaches_the_next_item_only_in_a_plain_sync_run()
    {
        var tenant = new AsyncLocal<int>();
        Failable<(int Found, int Later)> Run() => Enumerable.Range(1, 2).AsFailable(OnError.Throw)
            .Select(item => (Found: tenant.Value, Set: tenant.Value = item))
            .Select(item => (item.Found, tenant.Value));
        (int, int)[] apart = [(0, 1), (0, 2)];

        Assert.Equal(apart, await Run().SelectAsync(Task.FromResult).ToListAsync());
        Assert.Equal(apart, Run().PauseOnOutage().ToList());
        Assert.Equal(apart, Run().WithRetry(new()).ToList());
        Assert.Equal(apart, Run().Throttle(1000, TimeSpan.FromMilliseconds(1)).ToList());
        Assert.Equal(apart, Run().TraceEachItem().ToList());
        Assert.Equal([(0, 1), (1, 2)], Run().ToList());
    }

    [Fact]
    public async Task A_later_stage_and_a_handler_see_what_a_sync_lambda_set_for_their_item()
    {
        var (tenant, seen) = (new AsyncLocal<int>(), new List<(object, int)>());

        await Enumerable.Range(1, 3).AsFailable(OnError.Continue)
            .Peek(item => tenant.Value = item)
            .OnFailure(failure => seen.Add((failure.Exception.Message, tenant.Value)))
            .ForEachAsync((_, _) => Task.FromException(new IOException($"{tenant.Value}")), maxConcurrency: 2);

        Assert.Equal([("1", 1), ("2", 2), ("3", 3)], seen);
    }

    [Fact]
    public void Only_a_budget_with_a_total_keeps_ten_thousand_failures()
    {
        var failing = Enumerable.Range(0, 10_001).AsFailable(OnError.Continue).Bind(_ => Result.Failure<int>(new FormatException()));

        Assert.Equal(10_000, failing.MaxFailures(20_000).Run().Failures.Count);
        Assert.Equal(1000, failing.MaxFailures(20_000, within: 30_000).Run().Failures.Count);
    }

    [Fact]
    public async Task A_channel_is_consumed_until_it_completes()
    {
        var (channel, logger, cancellationToken) = (Channel.CreateUnbounded<string>(), new FakeLogger(), CancellationToken.None);
        Array.ForEach(["1,2", "oops", "3,4"], message => channel.Writer.TryWrite(message));
        channel.Writer.Complete();
        static Task SaveAsync(Order order, CancellationToken token) => Task.CompletedTask;

        // begin-snippet: channel
        Report report = await channel.Reader.ReadAllAsync()
            .AsFailable(OnError.Log(logger))
            .Select(Order.Parse)
            .ForEachAsync(SaveAsync, maxConcurrency: 8, cancellationToken);
        // end-snippet

        Assert.Equal((2, 1, 1), (report.Succeeded, report.Failed, logger.Collector.Count));
    }
}
