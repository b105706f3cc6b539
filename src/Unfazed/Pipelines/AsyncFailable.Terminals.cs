using System.Runtime.CompilerServices;

namespace Unfazed;

public abstract partial class AsyncFailable<T>
{
    /// <inheritdoc cref="Failable{T}.Run"/>
    public ValueTask<Report> RunAsync(CancellationToken cancellationToken = default) =>
        DrainAsync(DiscardSink<T>.Instance, static (_, run) => run.Report(), cancellationToken, Keeping.FirstFailures);

    /// <inheritdoc cref="Failable{T}.ToBatch"/>
    public ValueTask<Batch<T>> ToBatchAsync(CancellationToken cancellationToken = default) =>
        DrainAsync(
            new ListSink<T>(), static (sink, run) => new Batch<T>(sink.Values, run.Report()), cancellationToken, Keeping.AllFailures);

    /// <inheritdoc cref="Failable{T}.ToList"/>
    public ValueTask<List<T>> ToListAsync(CancellationToken cancellationToken = default) =>
        DrainAsync(new ListSink<T>(), static (sink, _) => sink.Values, cancellationToken);

    /// <inheritdoc cref="Failable{T}.ToArray"/>
    public ValueTask<T[]> ToArrayAsync(CancellationToken cancellationToken = default) =>
        DrainAsync(new ListSink<T>(), static (sink, _) => sink.Values.ToArray(), cancellationToken);

    /// <inheritdoc cref="Failable{T}.Aggregate"/>
    public ValueTask<TState> AggregateAsync<TState>(
        TState seed, Func<TState, T, TState> fold, CancellationToken cancellationToken = default)
    {
        var folding = new FoldPlan<T, TState>(_plan, seed, fold);
        return Then(folding).DrainAsync(DiscardSink<T>.Instance, (_, _) => folding.State, cancellationToken);
    }

    /// <inheritdoc cref="Failable{T}.Count"/>
    public ValueTask<int> CountAsync(CancellationToken cancellationToken = default) =>
        DrainAsync(new CountSink<T>(), static (sink, _) => sink.Count, cancellationToken);

    /// <inheritdoc cref="Failable{T}.FirstOrNone()"/>
    public ValueTask<Option<T>> FirstOrNoneAsync(CancellationToken cancellationToken = default) =>
        DrainAsync(new FirstSink<T>(), static (sink, _) => sink.First, cancellationToken);

    /// <inheritdoc cref="Failable{T}.FirstOrNone(Func{T, bool})"/>
    public ValueTask<Option<T>> FirstOrNoneAsync(Func<T, bool> predicate, CancellationToken cancellationToken = default) =>
        Where(predicate).FirstOrNoneAsync(cancellationToken);

    /// <inheritdoc cref="Failable{T}.Any()"/>
    public ValueTask<bool> AnyAsync(CancellationToken cancellationToken = default) =>
        DrainAsync(new FirstSink<T>(), static (sink, _) => sink.First.IsSome, cancellationToken);

    /// <inheritdoc cref="Failable{T}.Any(Func{T, bool})"/>
    public ValueTask<bool> AnyAsync(Func<T, bool> predicate, CancellationToken cancellationToken = default) =>
        Where(predicate).AnyAsync(cancellationToken);

    /// <inheritdoc cref="Failable{T}.All"/>
    public ValueTask<bool> AllAsync(Func<T, bool> predicate, CancellationToken cancellationToken = default) =>
        Where(Lambdas.Not(predicate)).DrainAsync(new FirstSink<T>(), static (sink, _) => !sink.First.IsSome, cancellationToken);

    /// <inheritdoc cref="Failable{T}.Collect{TResult}(Func{Collectors{T}, Collector{T, TResult}})"/>
    public ValueTask<TResult> CollectAsync<TResult>(
        Func<Collectors<T>, Collector<T, TResult>> build, CancellationToken cancellationToken = default) =>
        CollectAsync(Collector.Build(build), cancellationToken);

    /// <inheritdoc cref="Failable{T}.Collect{TResult}(Collector{T, TResult})"/>
    public ValueTask<TResult> CollectAsync<TResult>(Collector<T, TResult> collector, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(collector);
        var sink = new CollectorSink<T, TResult>(collector);
        return Then(sink.Reading(_plan)).DrainAsync(sink, static (sink, run) => sink.Finish(run), cancellationToken);
    }

    /// <inheritdoc cref="Failable{T}.AsEnumerable"/>
    public IAsyncEnumerable<T> AsAsyncEnumerable()
    {
        return Values(AsResults());

        static async IAsyncEnumerable<T> Values(
            IAsyncEnumerable<Result<T>> results, [EnumeratorCancellation] CancellationToken token = default)
        {
            await foreach (var result in results.WithCancellation(token).ConfigureAwait(false))
            {
                if (result.TryGetValue(out var value))
                {
                    yield return value;
                }
            }
        }
    }

    /// <inheritdoc cref="Failable{T}.AsResults"/>
    public IAsyncEnumerable<Result<T>> AsResults() => AsyncDriver.Stream(_plan, _settings);

    private ValueTask<TResult> DrainAsync<TSink, TResult>(
        TSink sink, Func<TSink, PipelineRun, TResult> finish, CancellationToken token, Keeping keeping = Keeping.Exceptions)
        where TSink : Sink<T> => AsyncDriver.DrainAsync(_plan, _settings.WithCancellation(token), sink, keeping, finish);
}
