namespace Unfazed;

public abstract partial class Failable<T>
{
    /// <summary>Runs the pipeline for its effects, and keeps no value.</summary>
    /// <returns>A report that keeps the first 1,000 failures and counts all.</returns>
    public Report Run() => Driver.Drain(_plan, _settings, DiscardSink<T>.Instance, Keeping.FirstFailures).Report();

    /// <inheritdoc cref="Run"/>
    public ValueTask<Report> RunAsync(CancellationToken cancellationToken = default) => ToAsync().RunAsync(cancellationToken);

    /// <summary>Runs the pipeline and keeps every value and every failure.</summary>
    public Batch<T> ToBatch()
    {
        var sink = new ListSink<T>();
        return new(sink.Values, Driver.Drain(_plan, _settings, sink, Keeping.AllFailures).Report());
    }

    /// <summary>Runs the pipeline and keeps the values. Failures are seen only by the policy and <see cref="OnFailure"/>.</summary>
    public List<T> ToList() => Drain(new ListSink<T>()).Values;

    /// <inheritdoc cref="ToList"/>
    public T[] ToArray() => [.. ToList()];

    /// <summary>Runs the pipeline and calls <paramref name="action"/>, under the policy, on each value.</summary>
    /// <returns>A report that keeps the first 1,000 failures and counts all.</returns>
    public Report ForEach(Action<T> action) =>
        (Parallelism.AwaitsLambda ? ThenPerItem(Stages.ForEach(PerItem, action)) : Then(Stages.ForEach(_plan, action))).Run();

    /// <summary>Runs the pipeline and calls <paramref name="action"/>, under the policy, on one chunk of values after another.</summary>
    /// <param name="size">The most values in a chunk. The last may have fewer.</param>
    /// <param name="action">Owns its chunk. If it throws, each item of the chunk has failed.</param>
    /// <param name="splitOnFailure">
    /// For an action that is all or nothing: tries the halves of a failed chunk in order, until the items at fault stand alone.
    /// Only a failure that the policy would handle and go on from is split.
    /// </param>
    /// <returns>A report of the source's items, which keeps the first 1,000 failures and counts all.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="size"/> is below 1.</exception>
    public Report ForEachChunk(int size, Action<IReadOnlyList<T>> action, bool splitOnFailure = false) =>
        Of(_plan, _settings).InChunks(size, splitOnFailure).ForEach(action);

    /// <summary>
    /// Runs the pipeline and folds the values in order. A handled failure of <paramref name="fold"/> leaves the state as it was.
    /// </summary>
    public TState Aggregate<TState>(TState seed, Func<TState, T, TState> fold)
    {
        var folding = new FoldPlan<T, TState>(_plan, seed, fold);
        Driver.Drain(folding, _settings, DiscardSink<T>.Instance);
        return folding.State;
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
    public bool All(Func<T, bool> predicate) => !Any(Lambdas.Not(predicate));

    /// <summary>Runs the pipeline into the collector that <paramref name="build"/> makes, until that is done.</summary>
    /// <remarks>The policy does not cover the collector's lambdas: their failure ends the run.</remarks>
    public TResult Collect<TResult>(Func<Collectors<T>, Collector<T, TResult>> build) => Collect(Collector.Build(build));

    /// <summary>Runs the pipeline into <paramref name="collector"/>, until that is done.</summary>
    /// <inheritdoc cref="Collect{TResult}(Func{Collectors{T}, Collector{T, TResult}})"/>
    public TResult Collect<TResult>(Collector<T, TResult> collector)
    {
        ArgumentNullException.ThrowIfNull(collector);
        var sink = new CollectorSink<T, TResult>(collector);
        return sink.Finish(Driver.Drain(sink.Reading(_plan), _settings, sink));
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
    public IEnumerable<Result<T>> AsResults() => Driver.Stream(_plan, _settings.ForSyncRun());

    private TSink Drain<TSink>(TSink sink)
        where TSink : Sink<T>
    {
        Driver.Drain(_plan, _settings, sink);
        return sink;
    }
}
