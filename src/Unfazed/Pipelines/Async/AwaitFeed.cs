using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>An async stage with a concurrency of one. It reads nothing ahead.</summary>
internal sealed class AwaitFeed<TIn, TOut>(Tap<TIn> upstream, AsyncCall<TIn, TOut> call, Sink<TOut> next) : Feed<TOut>(upstream.Run, next)
{
    public override async ValueTask CloseAsync()
    {
        await call.DisposeAsync().ConfigureAwait(false);
        await upstream.Feed.CloseAsync().ConfigureAwait(false);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    protected override async ValueTask<bool> MoveAsync(CancellationToken wake)
    {
        upstream.Feed.Demand = Wanted;
        if (!await upstream.Feed.StepAsync(wake).ConfigureAwait(false))
        {
            return false;
        }

        Adopt(upstream.Take(out var maybe));
        try
        {
            if (maybe.TryGetValue(out var item))
            {
                Push(await call.Start(item));
            }
        }
        catch (Exception e)
        {
            Fail(call.Judge(e));
        }

        return true;
    }
}
