namespace Unfazed;

/// <summary>Drives one run of a sync pipeline.</summary>
internal readonly struct PipelineReader<T>
{
    private readonly PipelineRun _run;
    private readonly Cursor<T> _cursor;

    private PipelineReader(Plan<T> plan, RunSettings settings)
    {
        _run = new(settings);
        _cursor = plan.Open(_run);
        _run.Tail = _cursor.Position;
    }

    public static Report Drain<TSink>(Plan<T> plan, RunSettings settings, ref TSink sink)
        where TSink : struct, ISink<T>
    {
        var reader = new PipelineReader<T>(plan, settings);
        try
        {
            var fused = reader._cursor.Fuse();
            while (reader.Step(ref sink, fused) != Pull.End)
            {
            }
        }
        finally
        {
            reader.Close();
        }

        return reader._run.Report;
    }

    /// <summary>Each value and each handled failure, lazily.</summary>
    public static IEnumerable<Result<T>> Stream(Plan<T> plan, RunSettings settings)
    {
        var reader = new PipelineReader<T>(plan, settings);
        var latest = new LatestSink<T>();
        try
        {
            for (Pull pull; (pull = reader.Step(ref latest, fused: null)) != Pull.End;)
            {
                if (pull != Pull.Skip)
                {
                    yield return latest.ToResult(pull, reader._cursor.Position);
                }
            }
        }
        finally
        {
            reader.Close();
        }
    }

    private Pull Step<TSink>(ref TSink sink, FusedLoop<T>? fused)
        where TSink : struct, ISink<T>
    {
        try
        {
            return _run.Proceed() ? _run.Accept(fused?.Drain(ref sink) ?? Feed(ref sink)) : Pull.End;
        }
        catch (Exception e) when (_run.NoteEnding(e))
        {
            throw;
        }
    }

    private Pull Feed<TSink>(ref TSink sink)
        where TSink : struct, ISink<T>
    {
        var at = _cursor.Position;
        try
        {
            var pull = _cursor.Next(out var value);
            return pull != Pull.Value || sink.Add(value, at) ? pull : Pull.End;
        }
        catch (Exception e) when (_run.Match(e) is { } reaction)
        {
            return at.FailMatched(e, reaction);
        }
    }

    private void Close()
    {
        _cursor.Close();
        _run.Finish();
    }
}
