using System.Runtime.CompilerServices;

namespace Unfazed.Tests.FaultInjection;

/// <summary>Runs random compositions of the library's parts, each nested in the lambdas of another.</summary>
internal sealed partial class Jobs(World world)
{
    public static ConfiguredTaskAwaitable MaybeYield(World world) =>
        Task.CompletedTask.ConfigureAwait(world.Next(2) == 0 ? ConfigureAwaitOptions.ForceYielding : ConfigureAwaitOptions.None);

    public void Run(int depth, CancellationToken token)
    {
        using var running = world.Running();
        void Child() => Run(depth - 1, token);

        switch (depth == 0 ? -1 : world.Next(9))
        {
            case 0:
                _ = Policy().Run(Child);
                break;
            case 1:
                Maybe(Policy().RunAll(Child, Child, Child));
                break;
            case 2:
                Maybe(Policy().Raise((Action)Child + Child));
                break;
            case 3:
                NewRetry().Run(Child, token);
                break;
            case 4:
                Resource.TryFinally(Child, world.Acquire("cleanup"), Child, world.Acquire("cleanup"));
                break;
            case 5:
                ResourceScope.Run(scope =>
                {
                    scope.Add(Resource.Defer(world.Acquire("resource")));
                    scope.OnSuccess(Child);
                    Child();
                    scope.OnFailure(Child);
                    scope.Defer(world.Acquire("deferred"));
                });
                break;
            case 6:
                new FaultySource(world, 3).Collect(c => c.Sum(x => After(Child, x)));
                break;
            case 7 or 8:
                RunPipeline(Child, token);
                break;
            default:
                world.Point("lambda", token);
                break;
        }
    }

    public async Task RunAsync(int depth, CancellationToken token)
    {
        using var running = world.Running();
        await MaybeYield(world);
        Task Child(CancellationToken token) => RunAsync(depth - 1, token);

        switch (depth == 0 ? -1 : world.Next(10))
        {
            case 0:
                _ = await Policy().RunAsync(Child, token);
                break;
            case 1:
                Maybe(await Policy().RunAllAsync([Child, Child], token));
                break;
            case 2:
                Maybe(await Policy().RaiseAsync((Func<CancellationToken, Task>)Child + Child, token));
                break;
            case 3:
                await NewRetry().RunAsync(Child, token);
                break;
            case 4:
                Maybe(await Policy().WhenAllAsync(new FaultySource(world, 3).SelectSome(_ => Option.Some(Child(token))), token));
                break;
            case 5:
                await AsyncResourceScope.RunAsync(async (scope, token) =>
                {
                    scope.Defer(world.Acquire("deferred"));
                    scope.OnSuccessAsync(() => Child(default));
                    await Child(token);
                    scope.OnFailureAsync(() => Child(default));
                    await Resource.UseAsync(Resource.Defer(world.Acquire("used")), (_, token) => Child(token), token);
                }, token);
                break;
            case 6 or 7 or 8:
                await RunPipelineAsync(Child, token);
                break;
            default:
                // Sync calls take no token, so for them a cancellation exception is always cancellation.
                Run(Math.Min(depth, 2), token);
                break;
        }
    }

    private static T After<T>(Action action, T value)
    {
        action();
        return value;
    }

    private void Maybe(Report report)
    {
        if (world.Next(3) == 0)
        {
            report.ThrowIfFailed();
        }
    }

    private void Handle(Exception exception)
    {
        world.Point("handler");
        world.Saw(exception);
    }

    private ErrorPolicy Policy() => world.Next(9) switch
    {
        0 => OnError.Throw,
        1 => OnError.Handle(Handle).ThenThrow(),
        2 => OnError.Translate(e => After(() => world.Point("translate"), new InvalidDataException("", world.Next(2) == 0 ? e : null))),
        3 => OnError.Handle(Handle).For<InjectedException>(_ => world.Next(2) == 0).Else(OnError.Log(world).For<InvalidDataException>()),
        4 => OnError.Handle(Handle).For<Exception>(_ => After(() => world.Point("predicate"), true)),
        5 => OnError.Log(world),
        _ => OnError.Handle(Handle),
    };

    private Retry NewRetry() => new() { MaxAttempts = 2, Delay = TimeSpan.Zero, OnRetry = attempt => Handle(attempt.Error) };
}
