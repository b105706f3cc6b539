namespace Unfazed.Tests.FaultInjection;

internal sealed partial class Jobs
{
    private void RunPipeline(Action child, CancellationToken token)
    {
        int concurrency = world.Next(2) == 0 ? 1 : 2 + world.Next(3);
        using var second = new SecondToken(world, token);
        IEnumerable<int> source = new FaultySource(world, world.Next(7));
        var pipeline = source.AsFailable(Policy()).WithCancellation(token).WithCancellation(second.Token).InParallel(concurrency);
        void Work()
        {
            // On the caller's thread, plain C# would leave the value set too.
            if (concurrency > 1)
            {
                _ambient.Leak();
            }

            second.MaybeFire();
            child();
        }

        bool mayEndEarly = false;
        for (int stages = world.Next(4); stages > 0; stages--)
        {
            int kind = world.Next(8);
            mayEndEarly |= kind == 3;
            pipeline = kind switch
            {
                0 => pipeline.Where(x => After(child, x % 3 != 2)),
                1 => pipeline.Bind(x => Result.Try(() => After(child, x))),
                2 => pipeline.SelectMany(_ => new FaultySource(world, 2)),
                3 => pipeline.Take(world.Next(4)),
                4 => pipeline.MaxFailures(world.Next(2)),
                5 => pipeline.OnFailure(_ => world.Point("OnFailure")).WithProgress(new InlineProgress(_ => world.Point("progress"))),
                _ => pipeline.Select(x => After(Work, x)),
            };
        }

        int terminal = world.Next(6);
        using var inRegion = world.EnterRegion(out var region);
        void NoteQuietEnd() => region.IsDiscarded = concurrency > 1 && (mayEndEarly || terminal <= 1);
        try
        {
            _ = terminal switch
            {
                0 => pipeline.FirstOrNone(),
                1 => pipeline.AsEnumerable().FirstOrNone(x => x == 1),
                2 => pipeline.ForEach(_ => child()),
                3 => pipeline.Collect(c => c.Sum(x => After(child, x)).Then(x => After((Action)NoteQuietEnd + child, x))),
                4 => pipeline.Aggregate(0, (sum, x) => After(child, sum + x)),
                _ => (object)pipeline.ToBatch(),
            };
            NoteQuietEnd();
        }
        catch (Exception e) when (second.Explains(e))
        {
            second.Catch(e);
        }
    }

    private async Task RunPipelineAsync(Func<CancellationToken, Task> child, CancellationToken token)
    {
        using var second = new SecondToken(world, token);
        using var ambient = _ambient.ExpectBack("an async pipeline");
        int Concurrency() => world.OneIn(3) ? 1 : 2 + world.Next(3);
        async ValueTask<int> Work(int x, CancellationToken token)
        {
            second.MaybeFire();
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
                _ => pipeline.SelectAsync((x, token) => Work(After(_ambient.Leak, x), token), Concurrency()),
            };
        }

        pipeline = pipeline.WithCancellation(second.Token);
        try
        {
            _ = world.Next(5) switch
            {
                0 => await pipeline.FirstOrNoneAsync(token),
                1 => await pipeline.AsAsyncEnumerable()
                    .CollectAsync(c => c.Where(x => After(() => world.Point("loop body"), x == 1), c.First()), token),
                2 => await pipeline.ForEachAsync((_, token) => child(token), Concurrency(), token),
                3 => await pipeline.CollectAsync(c => c.Sum(x => After(() => world.Point("collector"), x)), token),
                _ => (object)await pipeline.ToBatchAsync(token),
            };
        }
        catch (Exception e) when (second.Explains(e))
        {
            second.Catch(e);
        }
    }

    /// <summary>More handled failures than an exception keeps, then a broken source, and then a rollback that fails unseen.</summary>
    private Task OverflowTheRecordAsync()
    {
        int rows = 995 + world.Next(20);
        IEnumerable<int> source = Enumerable.Range(0, rows + 1).Select(x => x < rows ? x : throw world.NewFault("source"));
        var pipeline = source.AsFailable(OnError.Handle(world.Saw)).Bind(_ => Result.Failure<int>(world.NewFault("row")));
        return AsyncResourceScope.RunAsync(async (scope, token) =>
        {
            scope.OnFailure(() => throw world.NewFault("rollback after 1,000 rows"));
            _ = world.OneIn(2)
                ? pipeline.InParallel(1 + world.Next(2)).ForEach(_ => { })
                : await pipeline.ForEachAsync((_, _) => Task.CompletedTask, 1 + world.Next(2), token);
        }).AsTask();
    }
}
