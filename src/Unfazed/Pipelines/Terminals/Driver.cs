namespace Unfazed;

/// <summary>Takes a sync pipeline through one run.</summary>
internal static class Driver
{
    /// <summary>Returns the run once it has ended.</summary>
    public static PipelineRun Drain<T>(Plan<T> plan, RunSettings settings, Sink<T> terminal, Keeping keeping = Keeping.Exceptions)
    {
        var run = new PipelineRun(plan.Policy, settings, keeping, isAsync: false);
        Drain(run, plan.Open(run, terminal));
        return run;
    }

    /// <summary>Each value and each handled failure, lazily.</summary>
    public static IEnumerable<Result<T>> Stream<T>(Plan<T> plan, RunSettings settings)
    {
        var stream = new ResultStream<T>(plan, new(plan.Policy, settings, Keeping.Exceptions, isAsync: false));
        try
        {
            while (MoveNext(stream))
            {
                yield return stream.Current;
            }
        }
        finally
        {
            using var span = stream.Run.Watchers?.EnterSpan();
            Close(stream.Feed);
        }
    }

    private static void Drain(PipelineRun run, Feed feed)
    {
        using var span = run.Watchers?.EnterSpan();
        try
        {
            while (run.Proceed() && feed.StepMany() && run.Accept(feed.TakePiece()))
            {
            }

            run.NoteLastStep();
        }
        catch (Exception e) when (run.NoteEnding(e))
        {
        }
        finally
        {
            Close(feed);
        }
    }

    private static bool MoveNext<T>(ResultStream<T> stream)
    {
        var run = stream.Run;
        using var span = run.Watchers?.EnterSpan();
        try
        {
            stream.SettleLastValue();
            while (run.Proceed() && stream.Feed.Step() && run.Accept(stream.TakePiece()))
            {
                if (stream.HasCurrent)
                {
                    run.NoteSurvival();
                    return true;
                }
            }

            run.NoteLastStep();
            return false;
        }
        catch (Exception e) when (run.NoteEnding(e))
        {
            throw;
        }
    }

    private static void Close(Feed feed)
    {
        feed.Close();
        feed.Run.Finish();
    }
}
