namespace Unfazed;

public abstract partial class Failable<T>
{
    /// <summary>Runs the pipeline and keeps every value and every failure.</summary>
    public Batch<T> ToBatch()
    {
        var sink = new ListSink<T>();
        return new(sink.Values, PipelineReader<T>.Drain(_plan, _settings with { KeepsEveryFailure = true }, ref sink));
    }

    /// <summary>Runs the pipeline and keeps the values. Failures are seen only by the policy and <see cref="OnFailure"/>.</summary>
    public List<T> ToList() => Drain(new ListSink<T>()).Values;

    /// <inheritdoc cref="ToList"/>
    public T[] ToArray() => [.. ToList()];

    /// <summary>Runs the pipeline and calls <paramref name="action"/>, under the policy, on each value.</summary>
    /// <returns>A report that keeps the first 1,000 failures and counts all.</returns>
    public Report ForEach(Action<T> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        if (AwaitsParallelStage && _concurrency > 1)
        {
            return Peek(action).ForEach(static _ => { });
        }

        var sink = new ActionSink<T>(action);
        return PipelineReader<T>.Drain(_plan, _settings, ref sink);
    }

    /// <summary>
    /// Runs the pipeline and folds the values in order. A handled failure of <paramref name="fold"/> leaves the state as it was.
    /// </summary>
    public TState Aggregate<TState>(TState seed, Func<TState, T, TState> fold)
    {
        ArgumentNullException.ThrowIfNull(fold);
        return Drain(new FoldSink<T, TState>(seed, fold)).State;
    }

    /// <summary>Runs every stage on every item and counts the values.</summary>
    public int Count() => Drain(new CountSink<T>()).Count;

    /// <summary>Runs the pipeline up to its first value.</summary>
    public Option<T> FirstOrNone() => Drain(new FirstSink<T>()).First;

    /// <summary>Runs the pipeline up to the first value that passes <paramref name="predicate"/>.</summary>
    public Option<T> FirstOrNone(Func<T, bool> predicate) => Where(predicate).FirstOrNone();

    /// <inheritdoc cref="FirstOrNone()"/>
    public bool Any() => FirstOrNone().IsSome;

    /// <inheritdoc cref="FirstOrNone(Func{T, bool})"/>
    public bool Any(Func<T, bool> predicate) => FirstOrNone(predicate).IsSome;

    /// <summary>
    /// Runs the pipeline up to the first value that does not pass <paramref name="predicate"/>. Items that fail are skipped.
    /// </summary>
    public bool All(Func<T, bool> predicate) => !Any(Stages.Not(predicate));

    /// <summary>Runs the pipeline into the collector that <paramref name="build"/> makes, until that is done.</summary>
    /// <remarks>The policy does not cover the collector's lambdas: their failure ends the run.</remarks>
    public TResult Collect<TResult>(Func<Collectors<T>, Collector<T, TResult>> build) => Collect(Collector.Build(build));

    /// <summary>Runs the pipeline into <paramref name="collector"/>, until that is done.</summary>
    /// <inheritdoc cref="Collect{TResult}(Func{Collectors{T}, Collector{T, TResult}})"/>
    public TResult Collect<TResult>(Collector<T, TResult> collector)
    {
        ArgumentNullException.ThrowIfNull(collector);
        var sink = new CollectorSink<T, TResult>(collector);
        return sink.Finish(PipelineReader<T>.Drain((sink.IsDone ? Take(0) : this)._plan, _settings, ref sink));
    }

    /// <summary>The values, lazily. The policy does not cover the body of a loop over them.</summary>
    public IEnumerable<T> AsEnumerable()
    {
        foreach (var result in AsResults())
        {
            if (result.TryGetValue(out var value))
            {
                yield return value;
            }
        }
    }

    /// <summary>Each value and each handled failure, lazily and in source order.</summary>
    public IEnumerable<Result<T>> AsResults() => PipelineReader<T>.Stream(_plan, _settings);

    private TSink Drain<TSink>(TSink sink)
        where TSink : struct, ISink<T>
    {
        PipelineReader<T>.Drain(_plan, _settings, ref sink);
        return sink;
    }
}
