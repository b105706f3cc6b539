using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// A stage that makes one call at a time, and reads nothing ahead. A step hands on one outcome, or else makes one attempt, so that
/// handlers, budgets and timed work come between any two.
/// </summary>
internal sealed class CallFeed<TIn, TOut>(Tap<TIn> input, CallSite site, Call<TIn, TOut> call, Sink<TOut> next)
    : Feed<TOut>(input.Run, input.Feed, next)
{
    private readonly Deadline? _deadline = site.NewDeadline();

    private bool IsIdle => !call.IsDue && !call.HasOutcome;

    private bool MustAttempt => call.IsDue && !call.HasOutcome;

    protected override bool Move(CancellationToken wake)
    {
        if (IsIdle && !Load(Demanding().Step(wake)))
        {
            return false;
        }

        // A lane is stepped once for each item.
        for (bool attempts = MustAttempt; attempts; attempts = IsInLane && MustAttempt)
        {
            if (!Starts(WaitForTurnAsync(wake).Wait()))
            {
                break;
            }

            if (site.Rules is null)
            {
                call.AttemptUnruled();
            }
            else
            {
                call.AttemptAsync(deadline: null).Wait();
            }
        }

        return DeliverOutcome();
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    protected override async ValueTask<bool> MoveAsync(CancellationToken wake)
    {
        if (IsIdle && !Load(await Demanding().StepAsync(wake).ConfigureAwait(false)))
        {
            return false;
        }

        if (MustAttempt && Starts(await WaitForTurnAsync(wake).ConfigureAwait(false)))
        {
            await call.AttemptAsync(_deadline).ConfigureAwait(false);
        }

        return DeliverOutcome();
    }

    protected override ValueTask ReleaseAsync()
    {
        _deadline?.Dispose();
        call.LeaveWithRun();
        return default;
    }

    private Feed Demanding()
    {
        input.Feed.Demand = Wanted;
        return input.Feed;
    }

    private bool Load(bool hasRead)
    {
        Option<TIn> value = default;
        var piece = hasRead ? input.Take(out value) : default;
        if (value.IsSome)
        {
            call.Load(piece, value);
        }
        else
        {
            Adopt(piece);
        }

        return hasRead;
    }

    private ValueTask<Turn> WaitForTurnAsync(CancellationToken wake) =>
        site.Rules?.WaitForTurnAsync(call.Permit, call.Attempts, wake) ?? new(Run.IsStopping ? Turn.Abandon : Turn.Start);

    private bool Starts(Turn turn)
    {
        if (turn == Turn.Abandon)
        {
            call.Abandon();
        }

        return turn == Turn.Start;
    }

    private bool DeliverOutcome()
    {
        if (call.HasOutcome)
        {
            Deliver(call.TakeOutcome(out var value), value);
        }

        return true;
    }
}
