namespace Unfazed;

/// <summary>
/// The head of a chain of sinks: a source, or a stage that waits, buffers or gives several values. Each step pushes at most one value
/// down the chain, so that the run can react between any two. Whoever takes a step then takes its <see cref="Piece"/>.
/// </summary>
internal abstract class Feed(PipelineRun run, Feed? upstream)
{
    private Fault? _fault;
    private int _limit = int.MaxValue;
    private bool _wasRefused;

    public PipelineRun Run => run;

    /// <summary>Null for a source.</summary>
    public Feed? Upstream => upstream;

    /// <summary>The most values that a later feed still wants, so that parallel work need not run past a <c>Take</c>.</summary>
    public int Demand { protected get; set; } = int.MaxValue;

    /// <summary>Set while a collector runs: the policy does not cover its failures.</summary>
    public bool IsUncovered { get; set; }

    /// <summary>Whether it is one of the copies that <c>InParallel</c> makes of its stages.</summary>
    public virtual bool IsInLane => upstream is { IsInLane: true };

    /// <summary>Whether its values have passed an <c>InOrderBy</c>.</summary>
    public virtual bool IsKeyed => upstream is { IsKeyed: true };

    /// <summary>Whether it hands on outcomes in the order in which it read them. Ask no sooner than at the first step.</summary>
    protected bool IsOrdered { get; private set; } = !run.Settings.IsUnordered;

    /// <summary>Whether the chain has failed or ended in this step.</summary>
    protected bool NeedsAttention { get; private set; }

    protected bool WantsMore => _limit > 0;

    protected int Wanted => Math.Min(_limit, Demand);

    /// <summary>The hold on the item that this step works on.</summary>
    protected Ticket? Ticket { get; set; }

    /// <summary>False at the end.</summary>
    /// <param name="wake">Ends a wait in which no lambda of this thread of work is running. The step then gives nothing.</param>
    public bool Step(CancellationToken wake = default) => WantsMore && Move(wake);

    /// <summary>The same in an async run. It does not throw.</summary>
    public ValueTask<bool> StepAsync(CancellationToken wake = default) => WantsMore ? MoveAsync(wake) : new(false);

    /// <summary>For a sync terminal that is done with each value at once: as many steps as need no attention.</summary>
    public virtual bool StepMany() => Step();

    public Piece TakePiece(ExecutionContext? context = null)
    {
        if (_wasRefused)
        {
            _wasRefused = false;
            Ticket!.Hold();
        }

        var piece = Piece.Of(Ticket, _fault, context);
        Ticket = null;
        _fault = null;
        NeedsAttention = false;
        return piece;
    }

    /// <summary>A link wants at most <paramref name="count"/> more values. The present one still goes on.</summary>
    public void LimitTo(int count)
    {
        _limit = Math.Min(_limit, count);
        if (count == 0)
        {
            NeedsAttention = true;
            Dismiss();
        }
    }

    /// <summary>A link wants neither the present value nor any more. Its item stays unsettled, so that a restart begins with it.</summary>
    public void Refuse()
    {
        _wasRefused = true;
        LimitTo(0);
    }

    /// <summary>A link fails the present value without a throw.</summary>
    public void Fail(StoredException error) => Fail(run.Judge(error, isCovered: !run.IsOutage(error.Exception!)));

    /// <summary>A later stage needs source order, even in an unordered run.</summary>
    public void KeepOrder()
    {
        IsOrdered = true;
        upstream?.KeepOrder();
    }

    /// <summary>Waits for the work of this feed and those before it, and releases what they hold. Failures are left with the run.</summary>
    public ValueTask CloseAsync()
    {
        // No async method, so that a sync iterator's finally block can put back the ambient state that it has changed.
        var releasing = ReleaseAsync();
        return upstream is null ? releasing : releasing.IsCompletedSuccessfully ? upstream.CloseAsync() : CloseUpstreamAsync(releasing);
    }

    /// <summary>Nobody will step this feed again, so work that runs ahead must stop. Any thread may say so.</summary>
    protected virtual void Dismiss() => upstream?.Dismiss();

    protected virtual ValueTask ReleaseAsync() => default;

    protected virtual bool Move(CancellationToken wake) => throw new NotSupportedException("An async stage needs an async terminal.");

    protected virtual ValueTask<bool> MoveAsync(CancellationToken wake) => new(Move(wake));

    protected void Fail(Fault fault)
    {
        fault.Context ??= run.CaptureItem();
        _fault = fault;
        NeedsAttention = true;
    }

    /// <summary>Write <c>catch (Exception e) when (Catch(e) is { } fault) { Fail(fault.Caught()); }</c>.</summary>
    protected Fault? Catch(Exception exception) => run.Catch(exception, !IsUncovered, Ticket!);

    /// <summary>Makes a piece from upstream that of this step.</summary>
    protected void Adopt(Piece piece) => (Ticket, _fault, _) = piece;

    /// <summary>For a feed that has finished every item: hands on the source's failure that it held back. False if there is none.</summary>
    protected bool DeliverLast(ref Fault? sourceFailure)
    {
        _fault = sourceFailure;
        sourceFailure = null;
        return _fault is not null;
    }

    private async ValueTask CloseUpstreamAsync(ValueTask releasing)
    {
        await releasing.ConfigureAwait(false);
        await upstream!.CloseAsync().ConfigureAwait(false);
    }
}

/// <inheritdoc/>
internal abstract class Feed<T>(PipelineRun run, Feed? upstream, Sink<T> next) : Feed(run, upstream)
{
    protected Sink<T> Next => next;

    /// <param name="value">For the sinks.</param>
    /// <param name="context">Its item's ambient state, unless that is current. What the sinks change of it stays with the value.</param>
    protected void Push(T value, ExecutionContext? context = null)
    {
        using var ambient = Run.EnterItem(context);
        try
        {
            next.Put(value, this);
        }
        catch (Exception e) when (Catch(e) is { } fault)
        {
            Fail(fault.Caught());
        }
    }

    /// <summary>Makes an outcome that of this step.</summary>
    protected void Deliver(Piece piece, Option<T> maybe)
    {
        Adopt(piece);
        if (maybe.TryGetValue(out var value))
        {
            Push(value, piece.Context);
        }
    }
}
