using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary><c>SelectManyAsync</c>. The policy covers the selector and its sequence, and the timeout each wait for an element.</summary>
internal sealed class AsyncFlattenFeed<TIn, TOut>(
    Tap<TIn> upstream, Func<TIn, CancellationToken, IAsyncEnumerable<TOut>> selector, Sink<TOut> next)
    : Feed<TOut>(upstream.Run, next), IAsyncDisposable
{
    private readonly Deadline _deadline = new(upstream.Run);
    private IAsyncEnumerator<TOut>? _inner;

    // A hold on the item whose sequence is open.
    private Ticket? _owner;

    public override async ValueTask CloseAsync()
    {
        try
        {
            await DisposeInnerAsync(passing: null).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            Run.Leave(e, _owner);
        }

        await _deadline.DisposeAsync().ConfigureAwait(false);
        await upstream.Feed.CloseAsync().ConfigureAwait(false);
    }

    ValueTask IAsyncDisposable.DisposeAsync() => CloseAsync();

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    protected override async ValueTask<bool> MoveAsync(CancellationToken wake)
    {
        Option<TIn> maybe = default;
        if (_inner is not null)
        {
            Ticket = _owner;
        }
        else if (await upstream.Feed.StepAsync(wake).ConfigureAwait(false))
        {
            Adopt(upstream.Take(out maybe));
        }
        else
        {
            return false;
        }

        try
        {
            if (maybe.TryGetValue(out var item))
            {
                var token = _deadline.NextToken();
                _inner = (UserCode.Call(selector, item, token) ?? throw Stages.NullSequence("SelectManyAsync")).GetAsyncEnumerator(token);
            }

            if (_inner is not null)
            {
                Push(await ReadOrDisposeAsync(_inner).ConfigureAwait(false));
            }
        }
        catch (Exception e)
        {
            Fail(_deadline.Judge(e));
        }

        return true;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Option<TOut>> ReadOrDisposeAsync(IAsyncEnumerator<TOut> inner)
    {
        Option<TOut> element;
        try
        {
            _deadline.Start();
            element = await inner.MoveNextAsync().ConfigureAwait(false) ? new(inner.Current) : default;
            _deadline.Stop();
        }
        catch (Exception e)
        {
            await DisposeInnerAsync(passing: e).ConfigureAwait(false);
            throw;
        }

        if (element.IsSome)
        {
            _owner = Ticket!.Hold();
        }
        else
        {
            await DisposeInnerAsync(passing: null).ConfigureAwait(false);
        }

        return element;
    }

    private ValueTask DisposeInnerAsync(Exception? passing)
    {
        var inner = _inner;
        _inner = null;
        return Cleanup.DisposeAsync(inner, passing);
    }
}
