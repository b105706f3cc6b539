namespace Unfazed.Tests.FaultInjection;

internal sealed partial class Jobs
{
    private void RetryUntil(Action child, CancellationToken token) =>
        RetryWithSettings().GetUntil(() => NewValue(child), Accept, token).Dispose();

    private async Task RetryUntilAsync(Func<CancellationToken, Task> child, CancellationToken token)
    {
        var retry = RetryWithSettings() with
        {
            AttemptTimeout = world.OneIn(2) ? JumpingClock.OneJump : null,
            OnRetryAsync = async (_, token) =>
            {
                using var running = world.Running();
                await MaybeYield(world);
                world.ClientPoint("OnRetryAsync", token);
            },
        };

        async Task<IDisposable> AttemptAsync(CancellationToken token)
        {
            await child(token);
            return Resource.Defer(world.Acquire("value"));
        }

        (await retry.GetUntilAsync(AttemptAsync, Accept, token)).Dispose();
    }

    private IDisposable NewValue(Action child)
    {
        child();
        return Resource.Defer(world.Acquire("value"));
    }

    private bool Accept(IDisposable value) => After(() => world.Point("accept"), world.OneIn(2));

    private Retry RetryWithSettings() => NewRetry() with
    {
        TimeProvider = world.Clock,
        When = _ => After(() => world.Point("When"), !world.OneIn(5)),

        // A day is above MaxDelay, so the retry gives up.
        DelayFor = _ => After(() => world.Point("DelayFor"), new TimeSpan?[] { null, TimeSpan.Zero, TimeSpan.FromDays(1) }[world.Next(3)]),
        OnRetry = attempt =>
        {
            if (attempt.Error is not null)
            {
                Handle(attempt.Error);
            }
        },
    };
}
