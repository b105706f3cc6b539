using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// <c>SelectManyAsync</c>. The policy covers the selector and its sequence, and the timeout each wait for an element. The selector is
/// called again only while its sequence has given nothing.
/// </summary>
internal sealed class AsyncFlattenFeed<TIn, TOut>(
    Tap<TIn> input, Func<TIn, CancellationToken, IAsyncEnumerable<TOut>> selector, Rate[] rates, Sink<TOut> next)
    : Feed<TOut>(input.Run, input.Feed, next)
{
    private readonly Deadline? _deadline = input.Run.Settings.CallLimit?.NewDeadline(input.Run, input.Run.Tokens.ForLambdas);
    private readonly CallRules? _rules = input.Run.Settings.RepeatsCalls || rates.Length > 0 ? new(input.Run, Caller.Stage, rates) : null;
    private IAsyncEnumerator<TOut>? _inner;
    private ExecutionContext? _context;

    // A hold on the item whose sequence is open.
    private Ticket? _owner;

    protected override async ValueTask ReleaseAsync()
    {
        await LeaveSequenceAsync().ConfigureAwait(false);
        _deadline?.Dispose();
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    protected override async ValueTask<bool> MoveAsync(CancellationToken wake)
    {
        Option<TIn> item = default;
        if (_inner is null)
        {
            if (!await input.Feed.StepAsync(wake).ConfigureAwait(false))
            {
                return false;
            }

            var piece = input.Take(out item);
            Adopt(piece);
            _context = piece.Context;
        }
        else
        {
            Ticket = _owner;
        }

        if (_inner is null && item.IsNone)
        {
            return true;
        }

        Ambient.Switch(_context);
        if (Run.Outage is { HasLeftItems: true })
        {
            // A sequence may be endless, and a drain has begun to leave its values behind.
            await LeaveSequenceAsync().ConfigureAwait(false);
            Fail(Fault.Abandoned());
        }
        else
        {
            Pass(await ReadAsync(item).ConfigureAwait(false));
        }

        return true;
    }

    private async ValueTask LeaveSequenceAsync()
    {
        try
        {
            Ambient.Switch(_context);
            await DisposeInnerAsync(passing: null).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            Run.Leftovers.AddCaught(e, _owner);
        }
    }

    private void Pass((Option<TOut> Element, Fault? Fault) read)
    {
        if (read.Fault is { } fault)
        {
            fault.Context = _context;
            Fail(fault);
        }
        else if (read.Element.TryGetValue(out var value))
        {
            _owner = Ticket!.Hold();
            Push(value, _context);
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<(Option<TOut>, Fault?)> ReadAsync(Option<TIn> toOpen)
    {
        try
        {
            return toOpen.IsSome && _rules is not null ? await RepeatAsync(toOpen).ConfigureAwait(false)
                : toOpen.IsSome && Run.IsStopping ? (default, Fault.Abandoned())
                : (await ReadOrDisposeAsync(toOpen).ConfigureAwait(false), null);
        }
        catch (Exception e)
        {
            return (default, Catch(e)!.Caught());
        }
    }

    private ValueTask<(Option<TOut>, Fault?)> RepeatAsync(Option<TIn> item) => _rules!.RepeatAsync(_ => ReadOrDisposeAsync(item));

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Option<TOut>> ReadOrDisposeAsync(Option<TIn> toOpen)
    {
        if (toOpen.TryGetValue(out var item))
        {
            var token = _deadline?.NextToken() ?? Run.Tokens.ForLambdas;
            _inner = (UserCode.Call(selector, item, token) ?? throw Stages.NullSequence("SelectManyAsync")).GetAsyncEnumerator(token);
            _context = ExecutionContext.Capture();
        }

        try
        {
            var moving = _deadline?.WatchAsync(static (inner, _) => inner.MoveNextAsync(), _inner!, default) ?? _inner!.MoveNextAsync();
            if (await moving.ConfigureAwait(false))
            {
                return new(_inner!.Current);
            }
        }
        catch (Exception e)
        {
            await DisposeInnerAsync(passing: e).ConfigureAwait(false);
            throw;
        }

        await DisposeInnerAsync(passing: null).ConfigureAwait(false);
        return default;
    }

    private ValueTask DisposeInnerAsync(Exception? passing)
    {
        var inner = _inner;
        _inner = null;
        return Cleanup.DisposeAsync(inner, passing);
    }
}
