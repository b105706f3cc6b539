using System.Runtime.CompilerServices;

namespace Unfazed.Tests.FaultInjection;

/// <summary>Runs random compositions of the library's parts, each nested in the lambdas of another.</summary>
/// <remarks>Without the folders NewerApi and Services this compiles against the first release, whose faults it must find.</remarks>
internal sealed partial class Jobs(World world)
{
    private readonly Ambient _ambient = new(world);

    public static ConfiguredTaskAwaitable MaybeYield(World world) =>
        Task.CompletedTask.ConfigureAwait(world.Next(2) == 0 ? ConfigureAwaitOptions.ForceYielding : ConfigureAwaitOptions.None);

    public Task RunCaseAsync() => world.Seed switch
    {
        var seed when seed % 1000 == 999 => OverflowTheRecordAsync(),
        var seed when seed % 20 == 13 => ShareAnExceptionAsync(),
        var seed => RunAsync(depth: 2 + (seed % 7 / 3), world.Token),
    };

    private static T After<T>(Action action, T value)
    {
        action();
        return value;
    }

    partial void RunNewerApi(int depth, CancellationToken token);

    partial void StartNewerApi(int depth, ref Task started, CancellationToken token);

    private void Run(int depth, CancellationToken token)
    {
        using var running = world.Running();
        using var ambient = _ambient.ExpectBack("a sync call");
        void Child() => Run(depth - 1, token);

        switch (depth == 0 ? -1 : world.Next(11))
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
                    scope.Add(_ambient.Open(world.Acquire("resource")));
                    scope.OnSuccess(Child);
                    Child();
                    scope.OnFailure(Child);
                    scope.Defer(world.Acquire("deferred"));
                });
                break;
            case 6:
                new FaultySource(world, 3).Collect(c => c.Sum(x => After(Child, x)));
                break;
            case 7:
                RunPipeline(Child, token);
                break;
            case 8 or 9 or 10:
                RunNewerApi(depth, token);
                break;
            default:
                world.Point("lambda", token);
                break;
        }
    }

    private async Task RunAsync(int depth, CancellationToken token)
    {
        using var running = world.Running();
        using var ambient = _ambient.ExpectBack("an async call");
        await MaybeYield(world);
        Task Child(CancellationToken token) => RunAsync(depth - 1, token);

        switch (depth == 0 ? -1 - world.Next(2) : world.Next(16))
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
                    scope.Add(_ambient.Open(world.Acquire("resource")));
                }, token);
                break;
            case 6:
                await Resource.UseAsync(_ambient.Open(world.Acquire("used")), (_, token) => Child(token), token);
                break;
            case 7:
                var opened = _ambient.Open(world.Acquire("cleanup"));
                await Resource.TryFinallyAsync(Child, [() => After(opened.Dispose, Task.CompletedTask), () => Child(default)], token);
                break;
            case 8:
                // Its release must not fail: that would replace the body's exception, as with any using.
                await using (var scope = new AsyncResourceScope())
                {
                    scope.Add(_ambient.Open());
                    await Child(token);
                }

                break;
            case 9 or 10:
                await RunPipelineAsync(Child, token);
                break;
            case 11 or 12 or 13 or 14:
                var started = Task.CompletedTask;
                StartNewerApi(depth, ref started, token);
                await started;
                break;
            case -2:
                world.ClientPoint("client", token);
                break;
            default:
                // Sync calls take no token, so for them a cancellation exception is always cancellation.
                Run(Math.Min(depth, 2), token);
                break;
        }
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

    private ErrorPolicy Policy() => Policy(Handle);

    private ErrorPolicy Policy(Action<Exception> handle) => world.Next(9) switch
    {
        0 => OnError.Throw,
        1 => OnError.Handle(handle).ThenThrow(),
        2 => OnError.Translate(e => After(() => world.Point("translate"), new InvalidDataException("", world.Next(2) == 0 ? e : null))),
        3 => OnError.Handle(handle).For<InjectedException>(_ => world.Next(2) == 0).Else(OnError.Log(world).For<InvalidDataException>()),
        4 => OnError.Handle(handle).For<Exception>(_ => After(() => world.Point("predicate"), true)),
        5 => OnError.Log(world),
        _ => OnError.Handle(handle),
    };

    private Retry NewRetry() => new() { MaxAttempts = 2, Delay = TimeSpan.Zero, OnRetry = attempt => Handle(attempt.Error) };
}
