namespace Unfazed;

/// <summary>A call for one value.</summary>
internal sealed class ValueCall<TIn, TOut>(CallSite site, Invocation<TIn, TOut> invocation) : Call<TIn, TOut>(site)
{
    private Ticket? _ticket;
    private Fault? _fault;
    private Option<TIn> _input;
    private Option<TOut> _output;

    public override bool IsDue => _input.IsSome;

    public override bool HasOutcome => _ticket is not null && !IsDue;

    public override bool HasFailure => _fault is not null;

    protected override Ticket FirstTicket => _ticket!;

    public override void Load(Piece piece, Option<TIn> input)
    {
        (_ticket, _fault, Context) = piece;
        (_input, Attempts, Fatal) = (input, null, null);
    }

    public override void TakeTurns(KeyLines lines) => _ticket = lines.Join(this, _ticket!);

    public override Piece TakeOutcome(out Option<TOut> value)
    {
        var piece = Piece.Of(_ticket, _fault, Context);
        value = _output;
        (_ticket, _fault, _output, Context, Attempts) = (null, null, default, null, null);
        return piece;
    }

    public override void FinishIfSpent()
    {
        if (HasOutcome && _fault is null && _output.IsNone)
        {
            TakeOutcome(out _).Ticket!.Finish();
        }
    }

    protected override Invocation Invoke(CancellationToken token) => invocation.Start(_input.ValueOr(default!), token);

    protected override ValueTask SucceedAsync()
    {
        Site.Rules?.NoteSuccess(Permit);
        var value = invocation.TakeValue();
        (_input, _output, Context) = (default, Site.DropsValues ? default : value, ExecutionContext.Capture());
        return default;
    }

    protected override void Fail(Fault fault)
    {
        (_input, _fault, Fatal, Context) = (default, fault, fault.EndsRun ? fault : null, ExecutionContext.Capture());
    }
}
