using System.Diagnostics;

namespace Unfazed;

// How a run ends: it stops its work, closes its cursors, and accounts for every failure that never reached the terminal.
internal sealed partial class PipelineRun
{
    private readonly List<Fault> _leftovers = [];
    private Fault? _cause;
    private Exception? _ending;
    private bool _isInterrupted;

    /// <summary>A filter, always false, that notes the exception which is cutting the run short.</summary>
    public bool NoteEnding(Exception exception) => ExceptionFilter.Note(exception, out _ending);

    /// <summary>Cancels the work in flight. The first <paramref name="cause"/> is the failure that will be thrown.</summary>
    public void Stop(Fault? cause = null)
    {
        if (!_cancellation.IsRequested)
        {
            Interlocked.CompareExchange(ref _cause, cause, null);
        }

        try
        {
            _cancellation.Stop();
        }
        catch (AggregateException fromCallbacks)
        {
            foreach (var exception in fromCallbacks.InnerExceptions)
            {
                Leave(Judge(new(-1, null, StoredException.Caught(exception)), covered: false));
            }
        }
    }

    /// <summary>Keeps a failure that will not reach the terminal, for <see cref="Finish"/>.</summary>
    public void Leave(Fault fault)
    {
        // A cancellation that was asked for is no failure, but a retry or a scope may have attached real ones to it.
        Fault[] real = fault.WasAskedFor ? [.. Interruption.FailuresOn(fault.Failure.Exception).Select(Salvage)] : [fault];
        lock (_leftovers)
        {
            _leftovers.AddRange(real);
        }

        Fault Salvage(Exception attached)
        {
            var failure = new Failure(fault.Failure.Index, fault.Failure.Item, StoredException.Given(attached));
            return new(failure, fault.BelongsToItem ? _call.Match(attached) : null)
            {
                IsMoot = fault.IsMoot || RetryRun.WasRetried(attached),
            };
        }
    }

    /// <summary>Call once, after the cursors are closed. It throws only if no exception is on its way out already.</summary>
    [StackTraceHidden]
    public void Finish()
    {
        StoredException? thrownHere = null;
        List<Exception> later = [];
        if (_ending is null)
        {
            Attempt(SettleLeftovers);
        }
        else if (_ending == _lastFromItem)
        {
            CountAsFailed(Tail.Index);
        }

        foreach (var ticker in _progress)
        {
            Attempt(() => ticker.Report(Report));
        }

        _cancellation.Dispose();
        if (_ending is not null)
        {
            _log.AttachTo(_ending);
            SuppressedList.Attach(_ending, _leftovers.Select(fault => fault.Failure.Exception).Concat(later));
            thrownHere?.Throw();
        }

        void Attempt(Action step)
        {
            try
            {
                step();
            }
            catch (Exception e)
            {
                thrownHere = _ending is null ? StoredException.Caught(e) : thrownHere;
                _ending ??= e;
                later.Add(e);
            }
        }
    }

    // Whatever made the run stop is thrown, and not what the stopping led to in earlier items.
    private bool IsAftermath(Fault fault) => fault.EndsRun && fault != _cause && _cancellation.CanStop && _cancellation.IsRequested;

    private void SettleLeftovers()
    {
        bool endingIsDecided = _cause is not null || _isInterrupted;
        foreach (var fault in _leftovers.FindAll(fault => !fault.IsMoot && (fault == _cause || !(fault.EndsRun && endingIsDecided))))
        {
            _leftovers.Remove(fault);
            Settle(fault);
        }

        if (_isInterrupted)
        {
            _cancellation.ThrowIfCallerCancelled();
        }
    }
}
