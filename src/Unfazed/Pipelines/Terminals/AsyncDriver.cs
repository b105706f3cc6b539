using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Takes an async pipeline through one run.</summary>
internal static class AsyncDriver
{
    public static async ValueTask<TResult> DrainAsync<T, TSink, TResult>(
        Plan<T> plan, RunSettings settings, TSink terminal, Keeping keeping, Func<TSink, PipelineRun, TResult> finish)
        where TSink : Sink<T>
    {
        await LeaveCallersContext();
        var run = new PipelineRun(plan.Policy, settings, keeping, isAsync: true);
        using var span = run.Watchers?.EnterSpan();
        var feed = plan.Open(run, terminal);
        try
        {
            while (await run.ProceedAsync().ConfigureAwait(false)
                && await StepAsync(feed).ConfigureAwait(false)
                && await run.AcceptAsync(feed.TakePiece()).ConfigureAwait(false))
            {
            }

            run.AfterLastStep();
        }
        catch (Exception e) when (run.Life.Judge(e))
        {
        }
        finally
        {
            await CloseAsync(feed).ConfigureAwait(false);
        }

        return finish(terminal, run);
    }

    /// <summary>Each value and each handled failure, lazily.</summary>
    public static async IAsyncEnumerable<Result<T>> Stream<T>(
        Plan<T> plan, RunSettings settings, [EnumeratorCancellation] CancellationToken token = default)
    {
        var stream = new ResultStream<T>(plan, new(plan.Policy, settings.WithCancellation(token), Keeping.Exceptions, isAsync: true));
        try
        {
            while (await MoveNextAsync(stream).ConfigureAwait(false))
            {
                yield return stream.Current;
            }
        }
        finally
        {
            await CloseAsync(stream.Feed).ConfigureAwait(false);
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private static async ValueTask<bool> MoveNextAsync<T>(ResultStream<T> stream)
    {
        await LeaveCallersContext();
        var run = stream.Run;
        using var span = run.Watchers?.EnterSpan();
        try
        {
            stream.SettleLastValue();
            while (await run.ProceedAsync().ConfigureAwait(false)
                && await StepAsync(stream.Feed).ConfigureAwait(false)
                && await run.AcceptAsync(stream.TakePiece()).ConfigureAwait(false))
            {
                if (stream.HasCurrent)
                {
                    run.Life.Acquit();
                    return true;
                }
            }

            run.AfterLastStep();
            return false;
        }
        catch (Exception e) when (run.Life.Judge(e))
        {
            throw;
        }
    }

    private static ValueTask<bool> StepAsync(Feed feed) =>
        feed.Run is { Timed: { } timed, Settings.IsConcurrent: true } ? StepBesideAsync(timed, feed) : feed.StepAsync();

    // In a concurrent run, timed work may overlap everything but the handlers.
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private static async ValueTask<bool> StepBesideAsync(TimedWork timed, Feed feed)
    {
        timed.Lend();
        bool hasMoved = await feed.StepAsync().ConfigureAwait(false);
        await timed.ReclaimAsync().ConfigureAwait(false);
        return hasMoved;
    }

    private static async ValueTask CloseAsync(Feed feed)
    {
        await LeaveCallersContext();
        using var span = feed.Run.Watchers?.EnterSpan();
        await feed.CloseAsync().ConfigureAwait(false);
        await feed.Run.FinishAsync().ConfigureAwait(false);
    }

    // Otherwise the first lambdas would run on a UI thread, and the later ones not.
    private static ConfiguredTaskAwaitable LeaveCallersContext() => Task.CompletedTask.ConfigureAwait(
        SynchronizationContext.Current is null && TaskScheduler.Current == TaskScheduler.Default
            ? ConfigureAwaitOptions.None
            : ConfigureAwaitOptions.ForceYielding);
}
