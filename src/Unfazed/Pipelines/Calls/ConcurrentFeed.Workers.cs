namespace Unfazed;

// What a worker does. It prefers a call to a read, so nothing is read while a call that could start is waiting.
internal sealed partial class ConcurrentFeed<TIn, TOut>
{
    private enum Job
    {
        Read,
        Attempt,
        Abandon,
        Park,
        Leave,
    }

    private bool CanRead =>
        !_isReading && !_readsNoMore && _running < _concurrency && !_scheduler.HasUntried && _window.Room > RoomForProbe;

    // Only another item can tell an outage from an item that looks like one. That may be slow to fail, while others fill the window.
    private int RoomForProbe => Run.Outage is null || _site.Rules!.IsDown ? 0 : 1;

    // While the run is paused for another stage, this one works only on demand.
    private bool MayStart =>
        _running < _concurrency && (_site.Rules is not { IsBystander: true } || (_running == 0 && _isConsumerWaiting));

    private async Task WorkAsync()
    {
        var signal = new Signal();
        using var deadline = _site.NewDeadline();
        var (job, call) = Arrive(signal);
        while (job != Job.Leave)
        {
            // Whoever summoned this worker, and whatever a source has set, no item starts in another's ambient state.
            Ambient.Switch(_context);
            switch (job)
            {
                case Job.Read:
                    (job, call) = AfterRead(!Run.IsStopping && await _input.Feed.StepAsync().ConfigureAwait(false), signal);
                    break;
                case Job.Attempt:
                    await call!.AttemptAsync(deadline).ConfigureAwait(false);
                    (job, call) = AfterCall(call, signal);
                    break;
                case Job.Abandon:
                    call!.Abandon();
                    Run.Pulse.Beat();
                    (job, call) = AfterCall(call, signal);
                    break;
                default:
                    await signal.WaitAsync().ConfigureAwait(false);
                    (job, call) = Arrive(signal);
                    break;
            }
        }
    }

    private (Job, Call?) Arrive(Signal signal)
    {
        lock (_gate)
        {
            _crew.Arrive();
            return NextJob(signal);
        }
    }

    private (Job, Call?) AfterRead(bool hasRead, Signal signal)
    {
        Option<TIn> value = default;
        var piece = hasRead ? _input.Take(out value) : default;
        bool isSpent = value.IsNone && piece.Fault is null;
        if (isSpent)
        {
            piece.Ticket?.Finish();
        }
        else if (piece is { EndsRun: true, IsSourceFailure: false })
        {
            StopAtOnce(piece.Fault);
        }

        lock (_gate)
        {
            _isReading = false;
            _readsNoMore |= !hasRead || piece.EndsRun;
            if (piece.IsSourceFailure)
            {
                _sourceFailure = piece.Fault;
            }
            else if (!isSpent)
            {
                Admit(piece, value);
            }

            TellConsumer(hasNews: isSpent);
            return NextJob(signal);
        }
    }

    private void Admit(Piece piece, Option<TIn> value)
    {
        // In a terminal, only failures are delivered. Were they to wait in order, one slow key would hold up every other that fails.
        var call = _window.Begin(keepsPlace: IsOrdered && !(_site.DropsValues && _keys is not null));
        call.Load(piece, value);
        if (_keys is not null)
        {
            call.TakeTurns(_keys);
        }

        if (call.IsDue || call.Blockers > 0)
        {
            _scheduler.Add(call);
        }
        else
        {
            _window.Finish(call);
        }
    }

    private (Job, Call?) AfterCall(Call call, Signal signal)
    {
        StopAtOnce(call.Fatal);
        ((Call<TIn, TOut>)call).FinishIfSpent();
        lock (_gate)
        {
            _running--;
            if (!call.IsDue)
            {
                _window.Finish(call);
            }
            else
            {
                // An item that looks like an outage all by itself may wait for minutes, and later failures would fill the window.
                if (_site.DropsValues && call.Attempts is { IsInOutage: true } attempts && (attempts.IsSuspect || _window.IsJammed))
                {
                    _window.StepAside(call);
                }

                _scheduler.Add(call);
            }

            TellConsumer(hasNews: true);
            return NextJob(signal);
        }
    }

    // Not in its turn: an earlier item may be waiting for nothing but cancellation. Once dismissed, the later stages finish first.
    private void StopAtOnce(Fault? fatal)
    {
        if (fatal is not null && !_isDismissed)
        {
            Run.Stop(fatal);
        }
    }

    private void TellConsumer(bool hasNews)
    {
        _hasNewsForWatchers |= hasNews && Run.IsWatched;
        WakeConsumerIf(_window.CanDeliver || IsFinished || _hasNewsForWatchers);
    }

    private (Job, Call?) NextJob(Signal signal)
    {
        if (_isDismissed)
        {
            return (Job.Leave, null);
        }

        Call? call = null;
        var turn = MayStart ? _scheduler.Next(out call) : Turn.Wait;
        if (turn != Turn.Wait)
        {
            _window.NoteRunning(++_running);
            SummonIfNeeded();
            return (turn == Turn.Start ? Job.Attempt : Job.Abandon, call);
        }

        if (CanRead)
        {
            _isReading = true;
            return (Job.Read, null);
        }

        _crew.Park(signal);
        return (Job.Park, null);
    }

    private void SummonIfNeeded()
    {
        if (!_isDismissed && (CanRead || (_scheduler.MayHaveNext && MayStart)))
        {
            _crew.Summon();
        }
    }
}
