using System.Diagnostics;
using System.Threading.Tasks.Dataflow;
using Akka.Actor;
using Akka.Streams;
using Akka.Streams.Dsl;

namespace Unfazed.Benchmarks;

/// <summary>Times calls to a <see cref="SlowService"/>, 16 at a time. The time goes on waiting, so each case runs once.</summary>
internal static class SlowTail
{
    private const int Concurrency = 16;

    // As many items as one of our stages holds.
    private const int Capacity = 4 * Concurrency;

    private static readonly ParallelOptions Limit = new() { MaxDegreeOfParallelism = Concurrency };

    private static readonly ExecutionDataflowBlockOptions Bounded =
        new() { MaxDegreeOfParallelism = Concurrency, BoundedCapacity = Capacity };

    public static async Task RunAsync()
    {
        // The dry run compiles every case first.
        await DryRunAsync();
        List<Row> rows = await MeasureAsync(new(Calls: 4000, UsualMilliseconds: 5, SlowMilliseconds: 500));
        foreach (var job in rows.GroupBy(row => row.Job))
        {
            Console.WriteLine(job.Key);
            foreach (Row row in job)
            {
                Console.WriteLine($"  {row.Name,-36}{row.Time.TotalSeconds,7:0.00} s{row.Time / rows[0].Time,7:0.00}x");
            }
        }
    }

    public static Task DryRunAsync() => MeasureAsync(new(Calls: 100, UsualMilliseconds: 1, SlowMilliseconds: 10));

    private static async Task<List<Row>> MeasureAsync(SlowService.Load load)
    {
        const string Succeeding = "Every call succeeds", Failing = "1% of the calls fail", Listed = "Values in a list, in order";
        const string Streamed = "Values streamed in order";
        using var actors = ActorSystem.Create("slow-tail", "akka.loglevel = WARNING");
        using var akka = actors.Materializer();

        List<Row> rows =
        [
            await TimeAsync(Succeeding, "Parallel.ForEachAsync", ParallelLoopAsync),
            await TimeAsync(Succeeding, "Dataflow ActionBlock", ActionBlockAsync),
            await TimeAsync(Succeeding, "Akka SelectAsyncUnordered", service =>
                Source.From(service.Ids).SelectAsyncUnordered(Concurrency, id => service.CallAsync(id)).RunForeach(_ => { }, akka)),
            await TimeAsync(Succeeding, "Unfazed ForEachAsync", service => ForEachAsync(service, Ids(service))),
            await TimeAsync(Failing, "Parallel.ForEachAsync with a catch", ParallelLoopAsync),
            await TimeAsync(Failing, "Unfazed ForEachAsync", service => ForEachAsync(service, Ids(service))),
            await TimeAsync(Failing, "Unfazed Unordered ForEachAsync", service => ForEachAsync(service, Ids(service).Unordered())),
            await TimeAsync(Listed, "Unfazed SelectAsync ToListAsync", async service =>
                (await Ids(service).SelectAsync(service.CallAsync, Concurrency).ToListAsync()).ForEach(service.Receive)),
        ];

        // These stand idle behind a slow call for most of their time, so they can run side by side.
        rows.AddRange(await Task.WhenAll(
            TimeAsync(Streamed, "Dataflow TransformBlock", TransformBlockAsync),
            TimeAsync(Streamed, "Akka SelectAsync", service =>
                Source.From(service.Ids).SelectAsync(Concurrency, id => service.CallAsync(id)).RunForeach(service.Receive, akka)),
            TimeAsync(Streamed, "Unfazed SelectAsync", async service =>
                await Ids(service).SelectAsync(service.CallAsync, Concurrency).ForEachAsync(service.Receive))));
        return rows;

        async Task<Row> TimeAsync(string job, string name, Func<SlowService, Task> run)
        {
            var service = new SlowService(load, failingPercent: job == Failing ? 1 : 0);
            var clock = Stopwatch.StartNew();
            await run(service);
            var row = new Row(job, name, clock.Elapsed);
            service.Verify(name, valuesExpected: job is Listed or Streamed);
            return row;
        }
    }

    private static Failable<int> Ids(SlowService service) => service.Ids.AsFailable(OnError.Handle(service.NoteFailure));

    private static async Task ForEachAsync(SlowService service, Failable<int> ids) =>
        await ids.ForEachAsync(async (id, ct) => await service.CallAsync(id, ct), Concurrency);

    private static Task ParallelLoopAsync(SlowService service) => Parallel.ForEachAsync(service.Ids, Limit, async (id, ct) =>
    {
        try
        {
            await service.CallAsync(id, ct);
        }
        catch (IOException e)
        {
            service.NoteFailure(e);
        }
    });

    private static async Task ActionBlockAsync(SlowService service)
    {
        var calls = new ActionBlock<int>(id => service.CallAsync(id), Bounded);
        await SendAllAsync(service.Ids, calls);
        await calls.Completion;
    }

    private static async Task TransformBlockAsync(SlowService service)
    {
        var calls = new TransformBlock<int, int>(id => service.CallAsync(id), Bounded);
        var values = new ActionBlock<int>(service.Receive);
        using var link = calls.LinkTo(values, new() { PropagateCompletion = true });
        await SendAllAsync(service.Ids, calls);
        await values.Completion;
    }

    private static async Task SendAllAsync(IEnumerable<int> ids, ITargetBlock<int> block)
    {
        foreach (int id in ids)
        {
            await block.SendAsync(id);
        }

        block.Complete();
    }

    private sealed record Row(string Job, string Name, TimeSpan Time);
}
