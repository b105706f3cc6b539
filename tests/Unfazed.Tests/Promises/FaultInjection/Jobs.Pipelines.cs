namespace Unfazed.Tests.FaultInjection;

internal sealed partial class Jobs
{
    private void RunPipeline(Action child, CancellationToken token)
    {
        int concurrency = world.Next(2) == 0 ? 1 : 2 + world.Next(3);
        IEnumerable<int> source = new FaultySource(world, world.Next(7));
        var pipeline = source.AsFailable(Policy()).WithCancellation(token).InParallel(concurrency);
        bool mayEndEarly = false;
        for (int stages = world.Next(4); stages > 0; stages--)
        {
            int kind = world.Next(8);
            mayEndEarly |= kind == 3;
            pipeline = kind switch
            {
                0 => pipeline.Where(x => After(child, x % 3 != 0)),
                1 => pipeline.Bind(x => Result.Try(() => After(child, x))),
                2 => pipeline.SelectMany(_ => new FaultySource(world, 2)),
                3 => pipeline.Take(world.Next(4)),
                4 => pipeline.MaxFailures(world.Next(2)),
                5 => pipeline.OnFailure(_ => world.Point("OnFailure")).WithProgress(new InlineProgress(_ => world.Point("progress"))),
                _ => pipeline.Select(x => After(child, x)),
            };
        }

        int terminal = world.Next(6);
        var (outer, region) = (world.Region.Value, new Region(world.Region.Value));
        world.Region.Value = region;
        using var leaving = Resource.Defer(() => world.Region.Value = outer);
        _ = terminal switch
        {
            0 => pipeline.FirstOrNone(),
            1 => pipeline.AsEnumerable().FirstOrNone(x => x == 2),
            2 => pipeline.ForEach(_ => child()),
            3 => pipeline.Collect(c => c.Sum(x => After(child, x)).Then(x => After(child, x))),
            4 => pipeline.Aggregate(0, (sum, x) => After(child, sum + x)),
            _ => (object)pipeline.ToBatch(),
        };
        region.IsDiscarded = concurrency > 1 && (mayEndEarly || terminal <= 1);
    }

    private async Task RunPipelineAsync(Func<CancellationToken, Task> child, CancellationToken token)
    {
        int Concurrency() => 1 + world.Next(4);
        async ValueTask<int> Work(int x, CancellationToken token)
        {
            await child(token);
            return x;
        }

        var source = new FaultySource(world, world.Next(9));
        var pipeline = world.Next(2) == 0
            ? ((IAsyncEnumerable<int>)source).AsFailable(Policy())
            : ((IEnumerable<int>)source).AsFailable(Policy()).SelectAsync(Work, Concurrency());
        for (int stages = world.Next(4); stages > 0; stages--)
        {
            pipeline = world.Next(8) switch
            {
                0 => pipeline.WhereAsync(async (x, token) => await Work(x, token) % 3 != 0, Concurrency()),
                1 => pipeline.Peek(_ => world.Point("sync stage")),
                2 => pipeline.SelectMany(_ => new FaultySource(world, 2)),
                3 => pipeline.Take(world.Next(4)),
                4 => pipeline.MaxFailures(world.Next(2)),
                5 => pipeline.OnFailure(_ => world.Point("OnFailure")).WithProgress(new InlineProgress(_ => world.Point("progress"))),
                _ => pipeline.SelectAsync(Work, Concurrency()),
            };
        }

        _ = world.Next(5) switch
        {
            0 => await pipeline.FirstOrNoneAsync(token),
            1 => await pipeline.AsAsyncEnumerable().CollectAsync(c => c.Where(x => After(() => world.Point("loop body"), x == 2), c.First()), token),
            2 => await pipeline.ForEachAsync((_, token) => child(token), Concurrency(), token),
            3 => await pipeline.CollectAsync(c => c.Sum(x => After(() => world.Point("collector"), x)), token),
            _ => (object)await pipeline.ToBatchAsync(token),
        };
    }
}
