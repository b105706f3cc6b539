namespace Unfazed;

/// <summary>What <c>Receive</c> was given.</summary>
internal sealed class ReceivePlan<T>(Func<CancellationToken, ValueTask<T>> receive, bool blocks, ErrorPolicy policy) : SourcePlan<T>(policy)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => new ReceiveFeed<T>(receive, blocks, run, next);
}

/// <summary>An endless source over one call that waits, moves and parses. A failure that the policy handles is an item.</summary>
internal sealed class ReceiveFeed<T>(Func<CancellationToken, ValueTask<T>> receive, bool blocks, PipelineRun run, Sink<T> next)
    : SourceFeed<T>(run, next)
{
    // So many failures in a row are more likely a broken client than bad messages. From then on, the next call waits a little.
    private const int FailuresBeforeRest = 10;

    private static readonly Retry Rests = new() { Delay = TimeSpan.FromMilliseconds(1), MaxDelay = TimeSpan.FromMilliseconds(100) };

    // A probe of a quiet topic gives no answer. One that has not failed for this long ends the pause.
    private static readonly TimeSpan QuietProbe = TimeSpan.FromSeconds(30);

    private readonly CallRules _rules = new(run, Caller.Receive);
    private (T Message, Fault? Fault) _current;
    private int _failuresInARow;

    protected override bool IsAsync => true;

    protected override async ValueTask<bool> MoveNextAsync()
    {
        if (_failuresInARow >= FailuresBeforeRest)
        {
            await Task.Delay(Rests.BackoffAfter(_failuresInARow - FailuresBeforeRest + 1), Run.Settings.Clock, Run.Tokens.ForSource)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _current = await _rules.RepeatAsync(ReceiveAsync).ConfigureAwait(false);
        _failuresInARow = _current.Fault is null ? 0 : Math.Min(_failuresInARow + 1, 10 * FailuresBeforeRest);
        return _current.Fault switch
        {
            null or { Reaction: not null } => true,
            { Kind: FaultKind.Abandoned } => false,
            var unhandled => throw unhandled.Error.Throw(),
        };
    }

    protected override bool PushCurrent()
    {
        var (message, fault) = _current;
        _current = default;
        if (fault is null)
        {
            return PushItem(message);
        }

        OpenTicket(default);
        Fail(fault);
        return true;
    }

    protected override void LeaveCurrent()
    {
        if (_current.Fault is { } fault)
        {
            fault.Ticket = OpenTicket(default);
            Run.Leftovers.Add(fault);
        }
    }

    private async ValueTask<T> ReceiveAsync(Permit permit)
    {
        var token = Run.Tokens.ForSource;
        var receiving = blocks ? new(SideThread.Run(() => receive(token).Wait())) : UserCode.Call(receive, token);
        if (permit.Role != PermitRole.Probe)
        {
            return await receiving.ConfigureAwait(false);
        }

        var probe = receiving.AsTask();
        await ((Task)probe).WaitAsync(QuietProbe, Run.Settings.Clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!probe.IsCompleted)
        {
            _rules.End(permit, wasAnswered: true);
        }

        return await probe.ConfigureAwait(false);
    }
}
