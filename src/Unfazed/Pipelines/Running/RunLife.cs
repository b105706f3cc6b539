namespace Unfazed;

internal enum RunState
{
    Running,

    /// <summary>It reads no more, and finishes what it has read.</summary>
    Draining,

    /// <summary>It is cancelling its work in flight, because the terminal wants no more.</summary>
    StoppingEarly,

    /// <summary>It is cancelling its work in flight, and will throw <see cref="RunLife.Cause"/>.</summary>
    StoppingForFailure,

    /// <summary>The caller has cancelled.</summary>
    StoppingForCaller,
}

/// <summary>The one judgement of an exception that ends a run. Reports, spans and metrics all read it.</summary>
/// <param name="Exception">What the caller will get.</param>
/// <param name="IsCancellation">If not, the run has failed.</param>
/// <param name="Failure">The item's failure behind it, if there is one.</param>
/// <param name="IsCounted">Whether the metrics have that failure already.</param>
internal sealed record Verdict(Exception Exception, bool IsCancellation, Failure? Failure = null, bool IsCounted = false)
{
    public Failure? EndedBy => IsCancellation ? null : Failure;
}

/// <summary>Where a run stands. It only moves forward, and the first reason to stop is the one that counts.</summary>
internal sealed class RunLife(RunTokens tokens)
{
    private volatile RunState _state;
    private Verdict? _expected;

    public RunState State => _state;

    /// <summary>The failure that stopped the work at once, before its turn had come.</summary>
    public Fault? Cause { get; private set; }

    /// <summary>Null unless an exception is on its way to the caller. Only the terminal's thread sets it.</summary>
    public Verdict? Verdict { get; private set; }

    /// <summary>Whether the source said that it had no more, and was not asked to.</summary>
    public bool WasReadToEnd { get; set; }

    public bool HasEnded { get; set; }

    /// <summary>Whether the caller will get an exception.</summary>
    public bool IsCutShort => Verdict is not null || State > RunState.StoppingEarly;

    public void MoveOn(RunState state, Fault? cause = null)
    {
        lock (this)
        {
            if (_state <= RunState.Draining && _state < state)
            {
                Cause = cause;
                _state = state;
            }
        }
    }

    /// <summary>Says what an exception will mean if it leaves the run. A <c>finally</c> block of the user's may yet replace it.</summary>
    public void Expect(Verdict verdict) => _expected = verdict;

    /// <summary>Whether the exception is on its way out from a lambda, and so is not the source's.</summary>
    public bool Expects(Exception exception) => ReferenceEquals(exception, _expected?.Exception);

    /// <summary>A filter, always false, that judges the exception which is leaving the terminal.</summary>
    public bool Judge(Exception leaving)
    {
        Verdict = Expects(leaving) ? _expected : new(leaving, IsCallersCancellation(leaving));
        return false;
    }

    /// <summary>Withdraws what <see cref="Judge"/> saw, since it never arrived: see <see cref="ExceptionFilter.Note"/>.</summary>
    public void Acquit() => Verdict = null;

    /// <summary>For what no lambda threw. The run's own tokens have no say, since the run cancels them for every kind of ending.</summary>
    public bool IsCallersCancellation(Exception exception) =>
        Interruption.IsCancellation(exception, tokens.FiredCaller is { CanBeCanceled: true } fired ? fired : tokens.ForHandlers);
}
