using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// The second half of <c>SelectMany</c>. An inner sequence is the selector's work, so the policy covers reading and disposing it.
/// </summary>
internal sealed class FlattenFeed<T>(Tap<IEnumerable<T>> upstream, Sink<T> next) : Feed<T>(upstream.Run, next)
{
    private SequenceReader<T> _inner;

    // A hold on the item whose sequence is open; null if none is.
    private Ticket? _owner;

    public override void Close()
    {
        CloseInner();
        upstream.Feed.Close();
    }

    public override ValueTask CloseAsync()
    {
        CloseInner();
        return upstream.Feed.CloseAsync();
    }

    protected override bool Move() => _owner is not null ? ReadOn() : upstream.Feed.Step() && ReadFirst();

    protected override ValueTask<bool> MoveAsync(CancellationToken wake) => _owner is not null ? new(ReadOn()) : ReadFirstAsync(wake);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<bool> ReadFirstAsync(CancellationToken wake) =>
        await upstream.Feed.StepAsync(wake).ConfigureAwait(false) && ReadFirst();

    private bool ReadFirst()
    {
        Adopt(upstream.Take(out var maybe));
        if (!maybe.TryGetValue(out var sequence))
        {
            return true;
        }

        try
        {
            _inner = new(sequence ?? throw Stages.NullSequence("SelectMany"));
        }
        catch (Exception e) when (Catch(e) is { } fault)
        {
            Fail(fault.Caught());
            return true;
        }

        _owner = Ticket;
        return ReadOn();
    }

    private bool ReadOn()
    {
        Ticket = _owner;
        _owner = null;
        T value;
        try
        {
            if (!TryReadOrDispose(out value))
            {
                return true;
            }
        }
        catch (Exception e) when (Catch(e) is { } fault)
        {
            Fail(fault.Caught());
            return true;
        }

        _owner = Ticket!.Hold();
        Push(value);
        return true;
    }

    private bool TryReadOrDispose(out T value)
    {
        Exception? passing = null;
        bool found = false;
        try
        {
            found = ExceptionFilter.Survived(_inner.TryRead(out value), out passing);
            return found;
        }
        catch (Exception e) when (ExceptionFilter.Note(e, out passing))
        {
            throw;
        }
        finally
        {
            if (!found)
            {
                Cleanup.Dispose(_inner, passing);
            }
        }
    }

    private void CloseInner()
    {
        try
        {
            if (_owner is not null)
            {
                _inner.Dispose();
            }
        }
        catch (Exception e)
        {
            Run.Leave(e, _owner);
        }
    }
}
