using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A stage that passes each value on under a ticket of its own, and so learns when that value is settled.</summary>
internal sealed class MarkPlan<T>(Plan<T> upstream, Func<Tap<T>, Sink<T>, Feed> newFeed) : StagePlan<T, T>(upstream)
{
    // A mark makes no calls, so a rate before it still belongs to the call after it.
    public override Rate[] Rates => Upstream.Rates;

    public override Plan<T> Unthrottled => Rates.Length == 0 ? this : new MarkPlan<T>(Upstream.Unthrottled, newFeed);

    public override Feed Open(PipelineRun run, Sink<T> next) => newFeed(new(Upstream, run), next);
}

/// <inheritdoc cref="MarkPlan{T}"/>
internal abstract class MarkFeed<T>(Tap<T> input, Sink<T> next) : Feed<T>(input.Run, input.Feed, next)
{
    /// <summary>The ticket that takes over the value's. The policy covers what this throws.</summary>
    protected abstract Ticket Mark(T value, Ticket ticket);

    /// <summary>The same for a failure that has not come this far as a value.</summary>
    protected virtual Ticket MarkFailure(Ticket ticket) => ticket;

    protected sealed override bool Move(CancellationToken wake)
    {
        input.Feed.Demand = Wanted;
        return input.Feed.Step(wake) && Pass();
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    protected sealed override async ValueTask<bool> MoveAsync(CancellationToken wake)
    {
        input.Feed.Demand = Wanted;
        return await input.Feed.StepAsync(wake).ConfigureAwait(false) && Pass();
    }

    private bool Pass()
    {
        var piece = input.Take(out var maybe);
        Adopt(piece);
        if (!maybe.TryGetValue(out var value))
        {
            Ticket = piece is { Ticket: { } ticket, Fault: not null } ? MarkFailure(ticket) : Ticket;
            return true;
        }

        using var ambient = Run.EnterItem(piece.Context);
        try
        {
            Ticket = Mark(value, Ticket!);
        }
        catch (Exception e) when (Catch(e) is { } fault)
        {
            Fail(fault.Caught());
            Ticket = MarkFailure(Ticket!);
            return true;
        }

        Push(value);
        return true;
    }
}
