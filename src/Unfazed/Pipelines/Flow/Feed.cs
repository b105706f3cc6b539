namespace Unfazed;

/// <summary>
/// The head of a chain of sinks: a source, or a stage that waits, buffers or gives several values. Each step pushes at most one value
/// down the chain, so that the run can react between any two. Whoever takes a step then takes its <see cref="Piece"/>.
/// </summary>
internal abstract class Feed(PipelineRun run)
{
    private Fault? _fault;
    private int _limit = int.MaxValue;
    private bool _wasRefused;

    public PipelineRun Run => run;

    /// <summary>The most values that a later feed still wants, so that parallel work need not run past a <c>Take</c>.</summary>
    public int Demand { protected get; set; } = int.MaxValue;

    /// <summary>Set while a collector runs: the policy does not cover its failures.</summary>
    public bool IsUncovered { get; set; }

    /// <summary>Whether the chain has failed or ended in this step.</summary>
    protected bool NeedsAttention { get; private set; }

    protected bool WantsMore => _limit > 0;

    protected int Wanted => Math.Min(_limit, Demand);

    /// <summary>The hold on the item that this step works on.</summary>
    protected Ticket? Ticket { get; set; }

    /// <summary>False at the end.</summary>
    public bool Step() => WantsMore && Move();

    /// <summary>False at the end. It does not throw.</summary>
    /// <param name="wake">Ends a wait in which no lambda of this thread of work is running. The step then gives nothing.</param>
    public ValueTask<bool> StepAsync(CancellationToken wake = default) => WantsMore ? MoveAsync(wake) : new(false);

    /// <summary>For a sync terminal that is done with each value at once: as many steps as need no attention.</summary>
    public virtual bool StepMany() => Step();

    public Piece TakePiece()
    {
        if (_wasRefused)
        {
            _wasRefused = false;
            Ticket!.Hold();
        }

        var piece = Piece.Of(Ticket, _fault);
        Ticket = null;
        _fault = null;
        NeedsAttention = false;
        return piece;
    }

    /// <summary>A link wants at most <paramref name="count"/> more values. The present one still goes on.</summary>
    public void LimitTo(int count)
    {
        if (count < _limit)
        {
            _limit = count;
            NeedsAttention = count == 0;
        }
    }

    /// <summary>A link wants neither the present value nor any more. Its item stays unsettled, so that a restart begins with it.</summary>
    public void Refuse()
    {
        _wasRefused = true;
        _limit = 0;
        NeedsAttention = true;
    }

    /// <summary>A link fails the present value without a throw.</summary>
    public void Fail(StoredException error) => Fail(run.Judge(error, isCovered: true));

    /// <summary>Waits for the feed's work, releases what it holds and closes its upstream. Failures are left with the run.</summary>
    public virtual void Close()
    {
    }

    /// <inheritdoc cref="Close"/>
    public virtual ValueTask CloseAsync()
    {
        Close();
        return default;
    }

    protected virtual bool Move() => throw new NotSupportedException("Only an async terminal can follow an async stage.");

    protected virtual ValueTask<bool> MoveAsync(CancellationToken wake) => new(Move());

    protected void Fail(Fault fault)
    {
        _fault = fault;
        NeedsAttention = true;
    }

    /// <summary>Write <c>catch (Exception e) when (Catch(e) is { } fault) { Fail(fault.Caught()); }</c>.</summary>
    protected Fault? Catch(Exception exception) => run.Catch(exception, !IsUncovered, Ticket!.Index, Ticket.Item);

    /// <summary>Makes a piece from upstream that of this step.</summary>
    protected void Adopt(Piece piece) => (Ticket, _fault) = piece;

    /// <summary>For a feed that has finished every item: hands on the source's failure that it held back. False if there is none.</summary>
    protected bool DeliverLast(ref Fault? sourceFailure)
    {
        _fault = sourceFailure;
        sourceFailure = null;
        return _fault is not null;
    }
}

/// <inheritdoc/>
internal abstract class Feed<T>(PipelineRun run, Sink<T> next) : Feed(run)
{
    protected Sink<T> Next { get; set; } = next;

    protected void Push(T value)
    {
        try
        {
            Next.Put(value, this);
        }
        catch (Exception e) when (Catch(e) is { } fault)
        {
            Fail(fault.Caught());
        }
    }

    protected void Push(Option<T> maybe)
    {
        if (maybe.TryGetValue(out var value))
        {
            Push(value);
        }
    }
}
