using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// The second half of <c>SelectMany</c>. An inner sequence is the selector's work, so the policy covers reading and disposing it.
/// It can be read again only while it has given nothing, so only its first read is retried or waits out an outage.
/// </summary>
internal sealed class FlattenFeed<T>(Tap<IEnumerable<T>> input, Sink<T> next) : Feed<T>(input.Run, input.Feed, next)
{
    private readonly CallRules? _rules = input.Run.Settings.RepeatsCalls ? new(input.Run, Caller.Stage) : null;
    private SequenceReader<T> _inner;
    private ExecutionContext? _context;

    // A hold on the item whose sequence is open; null if none is.
    private Ticket? _owner;

    // A sequence may be endless, and a drain has begun to leave its values behind.
    private bool LeavesSequences => Run.Outage is { HasLeftItems: true };

    protected override bool Move(CancellationToken wake) => _owner is not null ? ReadOn()
        : input.Feed.Step(wake) && (!Take(out var sequence) || (_rules is null ? Read(sequence) : Pass(RepeatAsync(sequence).Wait())));

    protected override ValueTask<bool> MoveAsync(CancellationToken wake) => _owner is not null ? new(ReadOn()) : ReadFirstAsync(wake);

    protected override ValueTask ReleaseAsync()
    {
        if (_owner is not null)
        {
            LeaveSequence();
        }

        return default;
    }

    private void LeaveSequence()
    {
        using var ambient = Run.EnterItem(_context);
        try
        {
            _inner.Dispose();
        }
        catch (Exception e)
        {
            Run.Leftovers.AddCaught(e, _owner);
        }

        (Ticket, _owner) = (_owner, null);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<bool> ReadFirstAsync(CancellationToken wake) => await input.Feed.StepAsync(wake).ConfigureAwait(false)
        && (!Take(out var sequence) || (_rules is null ? Read(sequence) : Pass(await RepeatAsync(sequence).ConfigureAwait(false))));

    private bool Take(out Option<IEnumerable<T>> sequence)
    {
        var piece = input.Take(out sequence);
        Adopt(piece);
        _context = piece.Context;
        if (sequence.IsSome && LeavesSequences)
        {
            Fail(Fault.Abandoned());
            return false;
        }

        return sequence.IsSome;
    }

    private ValueTask<(Option<T>, Fault?)> RepeatAsync(Option<IEnumerable<T>> sequence) =>
        _rules!.RepeatAsync(_ => new ValueTask<Option<T>>(ReadOrDispose(sequence)));

    private bool ReadOn()
    {
        if (LeavesSequences)
        {
            LeaveSequence();
            return Pass((default, Fault.Abandoned()));
        }

        (Ticket, _owner) = (_owner, null);
        return Read(toOpen: default);
    }

    private bool Read(Option<IEnumerable<T>> toOpen)
    {
        Option<T> element;
        try
        {
            element = ReadOrDispose(toOpen);
        }
        catch (Exception e) when (Catch(e) is { } fault)
        {
            return Pass((default, fault.Caught()));
        }

        return Pass((element, null));
    }

    private bool Pass((Option<T> Element, Fault? Fault) read)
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

        return true;
    }

    private Option<T> ReadOrDispose(Option<IEnumerable<T>> toOpen)
    {
        using var ambient = Run.EnterItem(_context);
        if (toOpen.TryGetValue(out var sequence))
        {
            _inner = new(sequence ?? throw Stages.NullSequence("SelectMany"));
        }

        Exception? passing = null;
        bool found = false;
        try
        {
            found = ExceptionFilter.Survived(_inner.TryRead(out var value), out passing);
            _context = Run.CaptureItem();
            return found ? new(value) : default;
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
}
