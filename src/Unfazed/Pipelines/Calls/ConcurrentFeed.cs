using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// A stage with several calls in flight. Its workers read upstream and make the calls that the <see cref="Scheduler"/> gives them.
/// This part hands their outcomes to the consumer: whoever steps the feed.
/// </summary>
/// <remarks>One gate guards the fields and all that they hold. No user code runs inside it, and no ticket is released there.</remarks>
[SuppressMessage("Design", "CA1001", Justification = "A feed is released through CloseAsync.")]
internal sealed partial class ConcurrentFeed<TIn, TOut> : Feed<TOut>
{
    private readonly Lock _gate = new();
    private readonly Tap<TIn> _input;
    private readonly CallSite _site;
    private readonly int _concurrency;
    private readonly CallWindow<TIn, TOut> _window;
    private readonly Scheduler _scheduler;
    private readonly KeyLines? _keys;
    private readonly WorkerCrew _crew;
    private readonly Signal _consumer = new();
    private ExecutionContext? _context;
    private Task? _watching;
    private Fault? _sourceFailure;
    private int _running;
    private bool _isReading;
    private bool _readsNoMore;
    private bool _isConsumerWaiting;
    private bool _hasNewsForWatchers;
    private volatile bool _isDismissed;

    public ConcurrentFeed(Tap<TIn> input, CallSite site, Func<Call<TIn, TOut>> newCall, int concurrency, bool isOfChunks, Sink<TOut> next)
        : base(input.Run, input.Feed, next)
    {
        _input = input;
        _site = site;
        _concurrency = concurrency;
        _window = new(newCall, concurrency, waitsForKeys: input.Feed.IsKeyed && !isOfChunks, valuesAreKept: next.KeepsEveryValue);
        _scheduler = new(Run, site.Rules);
        _keys = input.Feed.IsKeyed ? new(_gate, Unblock) : null;

        // One more, since a worker that waits for a silent source makes no call.
        _crew = new(concurrency + 1L, WorkAsync);
    }

    private bool IsFinished => _readsNoMore && !_isReading && _window.IsEmpty;

    protected override ValueTask<bool> MoveAsync(CancellationToken wake)
    {
        if (_watching is null)
        {
            _context = ExecutionContext.Capture();
            _watching = _site.Rules is null ? Task.CompletedTask : WatchAsync();
        }

        return TryMove(mayWait: true) is { } hasMoved ? new(hasMoved) : MoveWhenWokenAsync(wake);
    }

    protected override void Dismiss()
    {
        lock (_gate)
        {
            _isDismissed = true;
            WakeConsumerIf(true);
        }

        base.Dismiss();
    }

    protected override async ValueTask ReleaseAsync()
    {
        Dismiss();
        Task workers;
        bool wasFinished;
        lock (_gate)
        {
            wasFinished = IsFinished;
            workers = _crew.DismissAsync();
        }

        if (!wasFinished)
        {
            Run.Stop();
        }

        await workers.ConfigureAwait(false);
        if (_watching is { IsCompleted: false })
        {
            Run.Pulse.Beat();
            await _watching.ConfigureAwait(false);
        }

        _scheduler.Dispose();
        foreach (var call in _window.Calls)
        {
            call.LeaveWithRun();
        }

        if (_sourceFailure is not null)
        {
            Run.Leftovers.Add(_sourceFailure);
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<bool> MoveWhenWokenAsync(CancellationToken wake)
    {
        using (wake.UnsafeRegister(static self => ((ConcurrentFeed<TIn, TOut>)self!).InterruptConsumer(), this))
        {
            await _consumer.WaitAsync().ConfigureAwait(false);
        }

        return TryMove(mayWait: false) ?? true;
    }

    /// <summary>Delivers the next outcome. False at the end, and null if there is none yet.</summary>
    private bool? TryMove(bool mayWait)
    {
        Piece piece;
        Option<TOut> value;
        lock (_gate)
        {
            if (_isDismissed || IsFinished)
            {
                return !_isDismissed && DeliverLast(ref _sourceFailure);
            }

            if (!_window.CanDeliver)
            {
                // An item that finished after the run's last look found no consumer to wake. A step that gives nothing shows it.
                bool hasNews = _hasNewsForWatchers;
                _hasNewsForWatchers = false;
                _isConsumerWaiting = mayWait && !hasNews;
                _consumer.Arm();
                SummonIfNeeded();
                return hasNews ? true : null;
            }

            piece = _window.Deliver(out value);
            SummonIfNeeded();
        }

        Deliver(piece, value);
        return true;
    }

    // Calls that wait for time to pass, or for the run to change, hold no worker. This looks after them.
    private async Task WatchAsync()
    {
        for (var beat = Run.Pulse.Next(); !_isDismissed; beat = Run.Pulse.Next())
        {
            lock (_gate)
            {
                _scheduler.Review();
                SummonIfNeeded();
            }

            await beat.ConfigureAwait(false);
        }
    }

    private void Unblock(Call call)
    {
        _scheduler.Unblock(call);
        SummonIfNeeded();
    }

    private void InterruptConsumer()
    {
        lock (_gate)
        {
            WakeConsumerIf(true);
        }
    }

    private void WakeConsumerIf(bool hasReason)
    {
        if (_isConsumerWaiting && hasReason)
        {
            _isConsumerWaiting = false;
            _consumer.Set();
        }
    }
}
