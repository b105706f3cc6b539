using System.Diagnostics;

namespace Unfazed;

/// <summary>
/// One run of a pipeline, sync or async: it applies the policy and keeps the record. Workers call only <see cref="Judge"/>,
/// <see cref="Leave"/> and <see cref="Stop"/>; the rest belongs to the terminal, so handlers never run concurrently.
/// </summary>
internal sealed partial class PipelineRun
{
    private readonly RunSettings _settings;
    private readonly RunCancellation _cancellation;
    private readonly PolicyCall _call;
    private readonly ProgressTicker[] _progress;
    private FailureLog _log;
    private Exception? _lastFromItem;
    private long _failedItems;
    private long _lastFailedItem = -1;

    public PipelineRun(RunSettings settings)
    {
        _settings = settings;
        _progress = Array.ConvertAll(settings.Progress, static progress => new ProgressTicker(progress.Listener, progress.Clock));
        _cancellation = new(settings);
        _call = new(settings.Policy, _cancellation.CallerToken);
        _log = new(settings.KeepsEveryFailure || settings.MaxFailures < long.MaxValue ? int.MaxValue : SuppressedList.Capacity);
        IsWatched = _progress.Length > 0 || settings.Tokens.Length > 0;
    }

    /// <summary>The position of the last cursor: how far the terminal has come.</summary>
    public Position Tail { get; set; } = null!;

    public CancellationToken WorkToken => _cancellation.WorkToken;

    /// <summary>Whether <see cref="Proceed"/> has anything to do between items.</summary>
    public bool IsWatched { get; }

    public Report Report => _log.ToReport(Succeeded);

    private long Succeeded => Tail.Index + 1 - _failedItems;

    /// <summary>Called before each pull. False if the caller has cancelled, which <see cref="Finish"/> then throws.</summary>
    public bool Proceed() => !IsWatched || Watch();

    /// <summary>The sequential run's filter, which leaves uncaught what the policy does not handle.</summary>
    public Reaction? Match(Exception exception)
    {
        if (Tail.IsUncovered)
        {
            return null;
        }

        _lastFromItem = exception;
        return _call.Match(exception);
    }

    public Fault Judge(Failure failure, bool covered)
    {
        bool askedFor = failure.Exception is OperationCanceledException && _cancellation.IsRequested;
        var reaction = covered && !(askedFor && _cancellation.CanStop) ? _call.Match(failure.Error) : null;
        return new(failure, reaction) { BelongsToItem = covered, WasAskedFor = askedFor };
    }

    public Result<T> ToResult<T>(Fault settled) => new(settled.Failure.Error.HandledBy(_settings.Policy));

    /// <summary>Called after each pull. It settles a failure, and turns one that is only an effect of stopping into the end.</summary>
    [StackTraceHidden]
    public Pull Accept(Pull pull)
    {
        if (pull == Pull.Failed)
        {
            var fault = Tail.Fault!;
            if (!IsAftermath(fault))
            {
                Settle(fault);
            }
            else
            {
                CountAsFailed(fault);
                Leave(fault);
                pull = Pull.End;
            }
        }

        _isInterrupted |= pull == Pull.End && _cancellation.IsCallerCancelled;
        return ExceptionFilter.Survived(pull, out _ending);
    }

    [StackTraceHidden]
    private void Settle(Fault fault)
    {
        var failure = fault.Failure;
        CountAsFailed(fault);
        _call.React(fault.Reaction ?? throw failure.Error.Throw(), failure.Error, new(failure.Index));
        _log.Add(failure);
        _settings.OnFailure?.Invoke(failure);
        if (_log.Count > _settings.MaxFailures)
        {
            throw new TooManyFailuresException(Report);
        }
    }

    private bool Watch()
    {
        foreach (var ticker in _progress)
        {
            if (ticker.IsDue)
            {
                ticker.Report(_log.ToReport(Succeeded, SuppressedList.Capacity));
            }
        }

        _isInterrupted = _cancellation.CallerToken.IsCancellationRequested;
        return ExceptionFilter.Survived(!_isInterrupted, out _ending);
    }

    private void CountAsFailed(Fault fault)
    {
        if (fault.BelongsToItem)
        {
            CountAsFailed(fault.Failure.Index);
        }
    }

    // An item that fails several times counts once, and one beyond the terminal was never counted as a success.
    private void CountAsFailed(long index)
    {
        if (index > _lastFailedItem && index <= Tail.Index)
        {
            _lastFailedItem = index;
            _failedItems++;
        }
    }
}
