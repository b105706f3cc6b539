using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A sync stage in an async pipeline. Upstream is awaited only when the stage asks for an item.</summary>
internal sealed class SyncStageCursor<TIn, TOut> : AsyncCursor<TOut>
{
    private readonly AsyncCursor<TIn> _upstream;
    private readonly Inlet<TIn> _inlet;
    private readonly Cursor<TOut> _stage;

    public SyncStageCursor(AsyncCursor<TIn> upstream, Stage<TIn, TOut> stage)
        : base(upstream.Position)
    {
        _upstream = upstream;
        _inlet = new(Position);
        _stage = stage(_inlet);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<Pull> NextAsync()
    {
        var pull = _stage.NextCaught(out var value);
        if (pull == Pull.Starved && (pull = await _upstream.NextAsync().ConfigureAwait(false)) == Pull.Value)
        {
            _inlet.Put(_upstream.Current);
            pull = _stage.NextCaught(out value);
        }

        Current = value;
        return pull;
    }

    public override ValueTask CloseAsync()
    {
        _stage.Close();
        return _upstream.CloseAsync();
    }
}
