using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Drives one run of an async pipeline.</summary>
internal readonly struct AsyncPipelineReader<T>
{
    private readonly PipelineRun _run;
    private readonly AsyncCursor<T> _cursor;

    private AsyncPipelineReader(AsyncPlan<T> plan, RunSettings settings)
    {
        _run = new(settings);
        _cursor = plan(_run);
        _run.Tail = _cursor.Position;
    }

    public static async ValueTask<TResult> DrainAsync<TSink, TResult>(
        AsyncPlan<T> plan, RunSettings settings, TSink sink, Func<TSink, Report, TResult> finish)
        where TSink : struct, ISink<T>
    {
        var reader = new AsyncPipelineReader<T>(plan, settings);
        try
        {
            while (reader.Accept(await reader.NextAsync().ConfigureAwait(false), ref sink) != Pull.End)
            {
            }
        }
        finally
        {
            await reader.CloseAsync().ConfigureAwait(false);
        }

        return finish(sink, reader._run.Report);
    }

    /// <summary>Each value and each handled failure, lazily.</summary>
    public static async IAsyncEnumerable<Result<T>> Stream(
        AsyncPlan<T> plan, RunSettings settings, [EnumeratorCancellation] CancellationToken token = default)
    {
        var reader = new AsyncPipelineReader<T>(plan, settings.WithCancellation(token));
        var latest = new LatestSink<T>();
        try
        {
            for (Pull pull; (pull = reader.Accept(await reader.NextAsync().ConfigureAwait(false), ref latest)) != Pull.End;)
            {
                if (pull != Pull.Skip)
                {
                    yield return latest.ToResult(pull, reader._cursor.Position);
                }
            }
        }
        finally
        {
            await reader.CloseAsync().ConfigureAwait(false);
        }
    }

    private ValueTask<Pull> NextAsync()
    {
        try
        {
            return _run.Proceed() ? _cursor.NextAsync() : new(Pull.End);
        }
        catch (Exception e) when (_run.NoteEnding(e))
        {
            throw;
        }
    }

    private Pull Accept<TSink>(Pull pull, ref TSink sink)
        where TSink : struct, ISink<T>
    {
        try
        {
            pull = pull != Pull.Value || sink.Add(_cursor.Current, _cursor.Position) ? pull : Pull.End;
        }
        catch (Exception e)
        {
            pull = _cursor.Position.FailCaught(e);
        }

        try
        {
            return _run.Accept(pull);
        }
        catch (Exception e) when (_run.NoteEnding(e))
        {
            throw;
        }
    }

    private async ValueTask CloseAsync()
    {
        await _cursor.CloseAsync().ConfigureAwait(false);
        _run.Finish();
    }
}
