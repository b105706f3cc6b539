namespace Unfazed;

/// <summary>Takes a sync pipeline through one run.</summary>
internal static class Driver
{
    /// <summary>Returns the run once it has ended.</summary>
    public static PipelineRun Drain<T>(Plan<T> plan, RunSettings settings, Sink<T> terminal, Keeping keeping = Keeping.Exceptions)
    {
        var run = new PipelineRun(plan.Policy, settings.ForSyncRun(), keeping, isAsync: false);
        Drain(run, plan.Open(run, terminal));
        return run;
    }

    /// <summary>Each value and each handled failure, lazily.</summary>
    public static IEnumerable<Result<T>> Stream<T>(Plan<T> plan, RunSettings settings)
    {
        var stream = new ResultStream<T>(plan, new(plan.Policy, settings, Keeping.Exceptions, isAsync: false));
        Ambient beforeItem = default;
        try
        {
            while (MoveNext(stream, ref beforeItem))
            {
                yield return stream.Current;
            }
        }
        finally
        {
            using var span = stream.Run.Watchers?.EnterSpan();
            beforeItem.Dispose();
            Close(stream.Feed);
        }
    }

    private static void Drain(PipelineRun run, Feed feed)
    {
        using var span = run.Watchers?.EnterSpan();
        try
        {
            while (run.ProceedAsync().Wait() && feed.StepMany() && run.Accept(feed.TakePiece()))
            {
            }

            run.AfterLastStep();
        }
        catch (Exception e) when (run.Life.Judge(e))
        {
        }
        finally
        {
            Close(feed);
        }
    }

    private static bool MoveNext<T>(ResultStream<T> stream, ref Ambient beforeItem)
    {
        var run = stream.Run;
        using var span = run.Watchers?.EnterSpan();
        try
        {
            beforeItem.Dispose();
            beforeItem = default;
            stream.SettleLastValue();
            while (run.ProceedAsync().Wait() && stream.Feed.Step() && run.Accept(stream.TakePiece()))
            {
                if (stream.HasCurrent)
                {
                    // As with LINQ, the loop's body sees what the lambdas have set for its value.
                    if (!run.ReadsAhead && stream.Context is { } context && context != ExecutionContext.Capture())
                    {
                        beforeItem = Ambient.Enter(context);
                    }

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

    private static void Close(Feed feed)
    {
        feed.CloseAsync().Wait();
        feed.Run.FinishAsync().Wait();
    }
}
