using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A value in a chunk, with the hold on its item and that item's ambient state.</summary>
internal readonly record struct ChunkEntry<T>(T Value, Ticket Ticket, ExecutionContext? Context);

/// <summary>
/// Gathers values into chunks. A step reads one value, or hands on a chunk, which is the taker's until the next step. A failure from
/// upstream does not wait for the open chunk.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A feed is released through CloseAsync.")]
internal sealed class ChunkFeed<T>(Tap<T> input, ChunkShape<T> shape, Sink<List<ChunkEntry<T>>> next)
    : Feed<List<ChunkEntry<T>>>(input.Run, input.Feed, next)
{
    private readonly List<ChunkEntry<T>> _entries = [];
    private readonly long[] _totals = new long[shape.Weights.Length];
    private readonly long[] _weightsOfLast = new long[shape.Weights.Length];

    // The value that did not fit, and so begins the next chunk.
    private (ChunkEntry<T> Entry, Countdown Wait)? _carried;
    private CancellationTokenSource? _waited;
    private Fault? _sourceFailure;
    private bool _isSealed;
    private bool _wasHandedOn;
    private bool _readsNoMore;

    protected override bool Move(CancellationToken wake)
    {
        if (MoveWithoutReading() is { } hasMoved)
        {
            return hasMoved;
        }

        using var either = Link(wake);
        return Receive(input.Feed.Step((either ?? _waited)?.Token ?? wake));
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    protected override async ValueTask<bool> MoveAsync(CancellationToken wake)
    {
        if (MoveWithoutReading() is { } hasMoved)
        {
            return hasMoved;
        }

        using var either = Link(wake);
        return Receive(await input.Feed.StepAsync((either ?? _waited)?.Token ?? wake).ConfigureAwait(false));
    }

    protected override ValueTask ReleaseAsync()
    {
        _waited?.Dispose();
        _carried?.Entry.Ticket.Abandon();
        foreach (var entry in _wasHandedOn ? [] : _entries)
        {
            entry.Ticket.Abandon();
        }

        if (_sourceFailure is not null)
        {
            Run.Leftovers.Add(_sourceFailure);
        }

        return default;
    }

    private CancellationTokenSource? Link(CancellationToken wake) =>
        _waited is not null && wake.CanBeCanceled ? CancellationTokenSource.CreateLinkedTokenSource(_waited.Token, wake) : null;

    /// <summary>Null if the step must read.</summary>
    private bool? MoveWithoutReading()
    {
        if (_wasHandedOn)
        {
            BeginNext();
        }

        if (_entries.Count > 0 && (_isSealed || _readsNoMore || _waited is { IsCancellationRequested: true }))
        {
            _wasHandedOn = true;
            Push(_entries);
            return true;
        }

        return _readsNoMore ? DeliverLast(ref _sourceFailure) : null;
    }

    private void BeginNext()
    {
        _entries.Clear();
        Array.Clear(_totals);
        _waited?.Dispose();
        (_waited, _isSealed, _wasHandedOn) = (null, false, false);
        if (_carried is var (entry, wait))
        {
            _carried = null;
            Add(entry, wait);
        }
    }

    private bool Receive(bool hasRead)
    {
        Option<T> maybe = default;
        var piece = hasRead ? input.Take(out maybe) : default;
        if (!hasRead || piece.IsSourceFailure)
        {
            (_readsNoMore, _sourceFailure) = (true, piece.Fault);
            return true;
        }

        Adopt(piece);
        if (!maybe.TryGetValue(out var value) || (_totals.Length > 0 && !TryWeigh(value, piece.Context)))
        {
            return true;
        }

        Ticket = null;
        piece.Ticket!.GiveUpTurns();
        var entry = new ChunkEntry<T>(value, piece.Ticket, piece.Context);
        bool beginsChunk = _entries.Count == 0 || !LastFits();
        var wait = beginsChunk && shape.MaxWait is var (length, clock) ? new Countdown(clock ?? Run.Settings.Clock, length) : default;
        if (beginsChunk && _entries.Count > 0)
        {
            (_carried, _isSealed) = ((entry, wait), true);
        }
        else
        {
            Add(entry, wait);
        }

        return true;
    }

    private bool TryWeigh(T value, ExecutionContext? context)
    {
        using var ambient = Run.EnterItem(context);
        try
        {
            for (int i = 0; i < _totals.Length; i++)
            {
                _weightsOfLast[i] = UserCode.Call(shape.Weights[i].Weigh, value) is >= 0 and var weight
                    ? weight
                    : throw new InvalidOperationException("The weigh of MaxWeight returned a negative weight.");
            }

            return true;
        }
        catch (Exception e) when (Catch(e) is { } fault)
        {
            Fail(fault.Caught());
            return false;
        }
    }

    private bool LastFits()
    {
        for (int i = 0; i < _totals.Length; i++)
        {
            if (_weightsOfLast[i] > shape.Weights[i].Limit - _totals[i])
            {
                return false;
            }
        }

        return true;
    }

    private void Add(ChunkEntry<T> entry, Countdown wait)
    {
        _entries.Add(entry);
        _isSealed = _entries.Count == shape.Size || !LastFits();
        for (int i = 0; i < _totals.Length; i++)
        {
            _totals[i] += _weightsOfLast[i];
        }

        if (_entries.Count == 1 && shape.MaxWait is not null && !_isSealed)
        {
            _waited = new(wait.Left, wait.Clock);
        }
    }
}
