using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// The work of one stage on one value or one chunk, from when it is read, through all its attempts, until its outcomes are taken.
/// Reused for one after another. One thread at a time has it.
/// </summary>
internal abstract class Call(CallSite site)
{
    public Permit Permit { get; } = new();

    /// <summary>Null until an attempt has failed.</summary>
    public Attempts? Attempts { get; protected set; }

    /// <summary>Its place among the calls that a concurrent stage has read.</summary>
    public long Order { get; set; }

    /// <summary>For how many of its keys it is not its turn yet.</summary>
    public int Blockers { get; set; }

    /// <summary>The failure that it has met, if that will end the run.</summary>
    public Fault? Fatal { get; protected set; }

    /// <summary>Whether an attempt is still to be made.</summary>
    public abstract bool IsDue { get; }

    protected CallSite Site => site;

    /// <summary>The ambient state that each attempt starts in.</summary>
    protected ExecutionContext? Context { get; set; }

    /// <summary>That of the first item in the next attempt.</summary>
    protected abstract Ticket FirstTicket { get; }

    /// <summary>Makes one attempt, which has its <see cref="Permit"/>. It does not throw.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public async ValueTask AttemptAsync(Deadline? deadline)
    {
        var (run, rules) = (site.Run, site.Rules);
        Ambient.Switch(Context);
        if (rules?.FailIfTooLate(Attempts) is { } late)
        {
            rules.End(Permit, wasAnswered: false);
            Fail(late);
            return;
        }

        StoredException error;
        using (StartTimer())
        {
            try
            {
                var token = deadline?.NextToken() ?? run.Tokens.ForLambdas;
                deadline?.Start();
                error = await Invoke(token);
            }
            catch (Exception e)
            {
                error = StoredException.Caught(e);
            }
        }

        error = deadline is null ? error : await deadline.EndAsync(error).ConfigureAwait(false);
        if (error.Exception is null)
        {
            await SucceedAsync().ConfigureAwait(false);
            return;
        }

        var fault = rules is null ? run.Judge(error, isCovered: true)
            : await rules.JudgeAsync(error, Attempts ??= new(), Permit).ConfigureAwait(false);
        rules?.End(Permit, wasAnswered: true);
        if (fault is not null)
        {
            Fail(fault);
        }
    }

    /// <summary>The one attempt of a sync lambda that no rule applies to. What the policy does not handle is not caught.</summary>
    public void AttemptUnruled()
    {
        using var ambient = site.Run.EnterItem(Context);
        try
        {
            using var timer = StartTimer();
            Invoke(CancellationToken.None).GetResult();
        }
        catch (Exception e) when (site.Run.Catch(e, isCovered: true, FirstTicket) is { } fault)
        {
            Fail(fault.Caught());
            return;
        }

        SucceedAsync().Wait();
    }

    /// <summary>Gives up the attempts that are due. Their items stay unsettled.</summary>
    public void Abandon()
    {
        if (IsDue)
        {
            site.Rules?.LeaveBehind(Attempts);
            Fail(Fault.Abandoned());
        }
    }

    /// <summary>Puts each of its tickets in line for its keys.</summary>
    public abstract void TakeTurns(KeyLines lines);

    protected abstract Invocation Invoke(CancellationToken token);

    /// <summary>The lambda has returned. Gives the permit back.</summary>
    protected abstract ValueTask SucceedAsync();

    /// <summary>The attempt has failed as a whole, and will not be repeated.</summary>
    protected abstract void Fail(Fault fault);

    private CallTimer StartTimer() => site.IsTimed ? CallTimer.StartIfWanted(site.Run.Settings) : default;
}

/// <inheritdoc/>
internal abstract class Call<TIn, TOut>(CallSite site) : Call(site)
{
    public abstract bool HasOutcome { get; }

    /// <summary>Whether any outcome is a failure.</summary>
    public abstract bool HasFailure { get; }

    /// <param name="piece">If it has no value, its failure is the call's outcome.</param>
    /// <param name="input">The value.</param>
    public abstract void Load(Piece piece, Option<TIn> input);

    public abstract Piece TakeOutcome(out Option<TOut> value);

    /// <summary>Settles an outcome that has neither a value nor a failure, so that it need not wait for its turn.</summary>
    public virtual void FinishIfSpent()
    {
    }

    /// <summary>For the end of the run.</summary>
    public void LeaveWithRun()
    {
        Abandon();
        while (HasOutcome)
        {
            if (TakeOutcome(out _).Fault is { } fault)
            {
                Site.Run.Leftovers.Add(fault);
            }
        }
    }
}
