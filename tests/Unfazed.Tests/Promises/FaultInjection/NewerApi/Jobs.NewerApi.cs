namespace Unfazed.Tests.FaultInjection;

internal sealed partial class Jobs
{
    partial void RunNewerApi(int depth, CancellationToken token)
    {
        if (world.OneIn(4))
        {
            RetryUntil(() => Run(depth - 1, token), token);
            return;
        }

        using var run = NewAuditedRun(depth, token);
        run.Run();
    }

    partial void StartNewerApi(int depth, ref Task started, CancellationToken token) =>
        started = world.OneIn(5) ? RetryUntilAsync(token => RunAsync(depth - 1, token), token) : RunAuditedAsync(depth, token);

    private async Task RunAuditedAsync(int depth, CancellationToken token)
    {
        using var run = NewAuditedRun(depth, token);
        await run.RunAsync();
    }

    // A run calls many lambdas, so it counts as two levels.
    private AuditedRun NewAuditedRun(int depth, CancellationToken token) => new(world, Policy, token)
    {
        Child = () => Run(Math.Max(depth - 2, 0), token),
        AsyncChild = token => RunAsync(Math.Max(depth - 2, 0), token),
    };
}
