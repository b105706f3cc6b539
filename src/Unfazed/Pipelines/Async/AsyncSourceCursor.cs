using System.Runtime.CompilerServices;

namespace Unfazed;

internal sealed class AsyncSourceCursor<T>(IAsyncEnumerable<T> source, Position<T> at) : AsyncCursor<T>(at)
{
    private IAsyncEnumerator<T>? _reader;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<Pull> NextAsync()
    {
        try
        {
            _reader ??= source.GetAsyncEnumerator(at.Run.WorkToken);
            if (!await _reader.MoveNextAsync().ConfigureAwait(false))
            {
                return Pull.End;
            }

            at.Current = Current = _reader.Current;
            at.Index++;
            return Pull.Value;
        }
        catch (Exception e)
        {
            at.IsUncovered = true;
            return at.FailCaught(e);
        }
    }

    public override async ValueTask CloseAsync()
    {
        try
        {
            await Cleanup.DisposeAsync(_reader, passing: null).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            at.Leave(e, covered: false);
        }
    }
}
