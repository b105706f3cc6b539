namespace Unfazed.Tests.FaultInjection;

// Any job may meet a shared exception. These know how often a handler must see it.
internal sealed partial class Jobs
{
    private const int SharingCalls = 4;

    private static async Task<Exception[]> OverlapAsync(Func<int, Task> call) => await Task.WhenAll(
        Enumerable.Range(0, SharingCalls).Select(number => Task.Run(() => Record.ExceptionAsync(() => call(number)).AsTask())));

    private Task ShareAnExceptionAsync() => world.Next(4) switch
    {
        0 => ShareInTurnAsync(world.NewFault("cached")),
        1 => ShareAtOnceAsync(world.NewFault("cached")),
        2 => ShareWithOwnCleanupsAsync(world.NewFault("cached")),
        _ => ShareCancelledTasksAsync(),
    };

    private async Task ShareInTurnAsync(Exception shared)
    {
        int handled = 0;
        bool throws = world.OneIn(2);
        var policy = OnError.Handle(e => world.Saw(After(() => handled++, e)));
        policy = throws ? policy.ThenThrow() : policy;
        var cached = Task.FromException(shared);
        for (int calls = 1; calls <= SharingCalls; calls++)
        {
            var thrown = await Record.ExceptionAsync(() => FailWithAsync(policy, shared, cached));
            world.Expect(thrown == (throws ? shared : null), "A call with a shared exception ended wrongly", thrown);
            world.Expect(handled == calls, "A shared exception was not handled once for each call", $"{handled} for {calls} in turn");
        }

        _ = cached.Exception;
    }

    private async Task ShareAtOnceAsync(Exception shared)
    {
        int handled = 0;
        bool throws = world.OneIn(3);
        var policy = OnError.Handle(e => world.Saw(After(() => Interlocked.Increment(ref handled), e)));
        policy = throws ? policy.ThenThrow() : policy;
        var cached = Task.FromException(shared);

        var thrown = await OverlapAsync(_ => FailWithAsync(policy, shared, cached));

        _ = cached.Exception;
        world.Expect(thrown.All(e => e == (throws ? shared : null)), "A call with a shared exception ended wrongly", "at once");

        // A stated limit: once the policy has thrown it for one of the calls, the others skip the handler.
        world.Expect(
            throws ? handled is >= 1 and <= SharingCalls : handled == SharingCalls,
            "A shared exception was not handled once for each call",
            $"{handled} for {SharingCalls} at once");
    }

    private async Task ShareWithOwnCleanupsAsync(Exception shared)
    {
        IReadOnlyList<Exception> shown = [];
        var policy = OnError.Handle(e => shown = After(() => world.Saw(e), e.GetSuppressed()));
        for (int calls = 0; calls < SharingCalls; calls++)
        {
            var own = world.NewFault("cleanup");
            void Fail() => Resource.TryFinally(() => throw shared, () => throw own);
            _ = world.OneIn(2) ? policy.Run(Fail) : await policy.RunAsync(_ => After(Fail, Task.CompletedTask), world.Token);
            world.Expect(shown.SequenceEqual([own]), "A handler was shown another call's failures", shown.Count);
        }
    }

    private async Task ShareCancelledTasksAsync()
    {
        async Task CancelledAsync()
        {
            await Task.CompletedTask;
            throw new OperationCanceledException(new CancellationToken(canceled: true));
        }

        Task[] tasks = [CancelledAsync(), CancelledAsync()];

        var thrown = await OverlapAsync(number => Policy().WhenAllAsync(number % 2 == 0 ? tasks : [tasks[1], tasks[0]]).AsTask());

        world.Expect(thrown.All(World.IsCancellation), "A call with a shared exception ended wrongly", "cancelled tasks");
    }

    private async Task FailWithAsync(ErrorPolicy policy, Exception shared, Task cached)
    {
        void Fail() => throw shared;
        int[] oneItem = [0];
        _ = world.Next(7) switch
        {
            0 => policy.Run(Fail),
            1 => policy.RunAll(Fail),
            2 => await policy.RunAsync(_ => cached, world.Token),
            3 => await policy.WhenAllAsync([cached], world.Token),
            4 => oneItem.AsFailable(policy).InParallel(1 + world.Next(2)).ForEach(_ => Fail()),
            5 => await oneItem.AsFailable(policy).ForEachAsync((_, _) => cached, 1 + world.Next(2), world.Token),
            _ => (object)await CatchByHandAsync(policy, cached),
        };
    }

    private async Task<bool> CatchByHandAsync(ErrorPolicy policy, Task cached)
    {
        try
        {
            await cached;
            return true;
        }
        catch (Exception e) when (policy.Catches(e, world.Token))
        {
            await MaybeYield(world);
            policy.Apply(e);
            return false;
        }
    }
}
