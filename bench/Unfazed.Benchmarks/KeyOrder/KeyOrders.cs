using System.Diagnostics;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Streams;
using Akka.Streams.Dsl;
using Event = Unfazed.Benchmarks.KeyedService.Event;

namespace Unfazed.Benchmarks;

/// <summary>Times calls to a <see cref="KeyedService"/>, 16 at a time. The time goes on waiting, so each case runs once.</summary>
internal static class KeyOrders
{
    private const int Concurrency = 16;

    // With this many in each, the channels hold as many events as InOrderBy lets wait.
    private const int QueueLength = 16;

    private const double Skew = 0.6;

    public static async Task RunAsync()
    {
        // Compiles every case first.
        await MeasureAsync(count: 300, usual: 1, slow: 10, TextWriter.Null);
        await MeasureAsync(count: 8000, usual: 5, slow: 500, Console.Out);
    }

    public static Task DryRunAsync() => MeasureAsync(count: 100, usual: 1, slow: 10, TextWriter.Null);

    private static async Task MeasureAsync(int count, int usual, int slow, TextWriter output)
    {
        using var actors = ActorSystem.Create("key-order", "akka.loglevel = WARNING");
        using var akka = actors.Materializer();
        await CompareAsync("Even keys", KeyedService.MakeEvents(count, skew: 0, usual, usual));
        await CompareAsync("Even keys, slow tail", KeyedService.MakeEvents(count, skew: 0, usual, slow));
        await CompareAsync("Skewed keys", KeyedService.MakeEvents(count, Skew, usual, usual));
        await CompareAsync("Skewed keys, slow tail", KeyedService.MakeEvents(count, Skew, usual, slow));

        async Task CompareAsync(string job, Event[] events)
        {
            TimeSpan? baseline = null;
            output.WriteLine($"{job,-55}{"out of order",14}{"most held",11}");
            await TimeAsync("Parallel.ForEachAsync", ParallelLoopAsync, keepsOrder: false);
            await TimeAsync("Unfazed InOrderBy", InOrderByAsync);
            await TimeAsync("16 hashed channels", ChannelsAsync);
            await TimeAsync("Akka GroupBy, a buffer for each key", service => GroupByAsync(service, akka));

            async Task TimeAsync(string name, Func<KeyedService, Task> run, bool keepsOrder = true)
            {
                var service = new KeyedService(events);
                var clock = Stopwatch.StartNew();
                await run(service);
                var time = clock.Elapsed;
                baseline ??= time;
                service.Verify(name, Concurrency, keepsOrder);
                output.WriteLine(
                    $"  {name,-36}{time.TotalSeconds,7:0.00} s{time / baseline,7:0.00}x{service.OutOfOrder,14:N0}{service.MostHeld,11:N0}");
            }
        }
    }

    private static Task ParallelLoopAsync(KeyedService service) => Parallel.ForEachAsync(
        service.Read(), new ParallelOptions { MaxDegreeOfParallelism = Concurrency }, (next, ct) => new(service.ApplyAsync(next, ct)));

    private static async Task InOrderByAsync(KeyedService service) =>
        await service.Read().AsFailable(OnError.Throw).InOrderBy(next => next.Key).ForEachAsync(service.ApplyAsync, Concurrency);

    private static async Task ChannelsAsync(KeyedService service)
    {
        Channel<Event>[] lanes = [.. Enumerable.Range(0, Concurrency).Select(_ => Channel.CreateBounded<Event>(QueueLength))];
        var workers = Task.WhenAll(lanes.Select(async lane =>
        {
            await foreach (var next in lane.Reader.ReadAllAsync())
            {
                await service.ApplyAsync(next);
            }
        }));
        foreach (var next in service.Read())
        {
            await lanes[next.Key % Concurrency].Writer.WriteAsync(next);
        }

        Array.ForEach(lanes, lane => lane.Writer.Complete());
        await workers;
    }

    // Substreams have no common limit, so a semaphore holds them to the concurrency of the others.
    // Without the buffers, one busy key would hold up the source.
    private static async Task GroupByAsync(KeyedService service, IMaterializer akka)
    {
        using var limit = new SemaphoreSlim(Concurrency);
        var merged = Source.From(service.Read())
            .GroupBy(KeyedService.Keys, next => next.Key)
            .Buffer(QueueLength, OverflowStrategy.Backpressure)
            .SelectAsync(1, async next =>
            {
                await limit.WaitAsync();
                await service.ApplyAsync(next);
                return limit.Release();
            })
            .MergeSubstreams();
        await ((Source<int, Akka.NotUsed>)merged).RunForeach(_ => { }, akka);
    }
}
