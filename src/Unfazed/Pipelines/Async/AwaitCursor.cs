using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>An async stage with a concurrency of one. It reads nothing ahead.</summary>
internal sealed class AwaitCursor<TIn, TOut>(AsyncCursor<TIn> upstream, AsyncWork<TIn, TOut> work) : AsyncCursor<TOut>(upstream.Position)
{
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<Pull> NextAsync()
    {
        var pull = await upstream.NextAsync().ConfigureAwait(false);
        if (pull != Pull.Value)
        {
            return pull;
        }

        try
        {
            var token = Position.Run.WorkToken;
            token.ThrowIfCancellationRequested();
            var item = upstream.Current;
            await work.Effect(item, token).ConfigureAwait(false);
            Current = await work.Value(item, token).ConfigureAwait(false);
            return await work.Test(item, token).ConfigureAwait(false) ? Pull.Value : Pull.Skip;
        }
        catch (Exception e)
        {
            return Position.FailCaught(e);
        }
    }

    public override ValueTask CloseAsync() => upstream.CloseAsync();
}
