using System.Reflection;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests.Docs;

public sealed class PipelineExamples : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Before_and_after_give_the_same_orders()
    {
        var (path, logger) = (_folder.Write("orders.csv", "1,5\noops\n3,0\n4,7"), new FakeLogger());
        List<Order> Before()
        {
#pragma warning disable CA1848 // Written as people write it.
            // begin-snippet: readme-before
            var orders = new List<Order>();
            foreach (var (index, line) in File.ReadLines(path).Index())
            {
                try
                {
                    var order = Order.Parse(line);
                    if (order.Total > 0) { orders.Add(order); }
                }
                catch (FormatException e) { logger.LogError(e, "Row {Index} failed", index); }
            }
            // end-snippet
#pragma warning restore CA1848
            return orders;
        }

        // begin-snippet: readme-after
        Batch<Order> orders = File.ReadLines(path)
            .AsFailable(OnError.Log(logger).For<FormatException>())
            .Select(Order.Parse)
            .Where(order => order.Total > 0)
            .ToBatch();   // orders.Values, and orders.Failures with index, item and exception
        // end-snippet

        Assert.Equal([new(1, 5), new(4, 7)], orders.Values);
        Assert.Equal(Before(), orders.Values);
        Assert.Equal((1, "oops", 2), (orders.Failures[0].Index, orders.Failures[0].Item, logger.Collector.Count));
    }

    [Fact]
    public void A_streaming_import_keeps_its_rejects()
    {
        var (path, rejects, saved) = (_folder.Write("orders.csv", "1,5\noops\n3,1"), new StringWriter(), new List<Order>());
        void Save(Order order) => saved.Add(order);

        // begin-snippet: dead-letters
        Report report = File.ReadLines(path)
            .AsFailable(OnError.Continue.For<FormatException>())
            .OnFailure(failure => rejects.WriteLine(failure.Item))
            .MaxFailures(100)
            .Select(Order.Parse)
            .ForEach(Save);
        // end-snippet

        Assert.Equal((2, 2, "oops"), (report.Succeeded, saved.Count, rejects.ToString().Trim()));
    }

    [Fact]
    public void Recipe_4_a_missing_file_gives_its_own_exception()
    {
        // begin-snippet: recipe-4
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
