using System.Runtime.CompilerServices;

namespace Unfazed;

public abstract partial class AsyncFailable<T>
{
    /// <inheritdoc cref="Failable{T}.ToBatch"/>
    public ValueTask<Batch<T>> ToBatchAsync(CancellationToken cancellationToken = default) =>
        Of(_plan, _settings with { KeepsEveryFailure = true })
            .DrainAsync(new ListSink<T>(), static (sink, report) => new Batch<T>(sink.Values, report), cancellationToken);

    /// <inheritdoc cref="Failable{T}.ToList"/>
    public ValueTask<List<T>> ToListAsync(CancellationToken cancellationToken = default) =>
        DrainAsync(new ListSink<T>(), static (sink, _) => sink.Values, cancellationToken);

    /// <inheritdoc cref="Failable{T}.ToArray"/>
    public ValueTask<T[]> ToArrayAsync(CancellationToken cancellationToken = default) =>
        DrainAsync(new ListSink<T>(), static (sink, _) => sink.Values.ToArray(), cancellationToken);

    /// <summary>Runs the pipeline and awaits <paramref name="action"/>, under the policy, for each value.</summary>
    /// <param name="action">Pass its token on: a run that ends early waits for the calls in flight.</param>
    /// <param name="maxConcurrency">The most calls in flight. Above 1, up to four times as many items are read ahead.</param>
    /// <param name="cancellationToken">Ends the run.</param>
    /// <returns>A report that keeps the first 1,000 failures and counts all.</returns>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> ForEachAsync(
        Func<T, CancellationToken, ValueTask> action, int maxConcurrency = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return ThenAwait(AsyncWork.Act(action), maxConcurrency)
            .DrainAsync(new CountSink<T>(), static (_, report) => report, cancellationToken);
    }

    /// <inheritdoc cref="ForEachAsync(Func{T, CancellationToken, ValueTask}, int, CancellationToken)"/>
    public ValueTask<Report> ForEachAsync(
        Func<T, CancellationToken, Task> action, int maxConcurrency = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return ForEachAsync((item, token) => action(item, token).KeepingFaults(), maxConcurrency, cancellationToken);
    }

    /// <inheritdoc cref="Failable{T}.ForEach"/>
    public ValueTask<Report> ForEachAsync(Action<T> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        return DrainAsync(new ActionSink<T>(action), static (_, report) => report, cancellationToken);
    }

    /// <inheritdoc cref="Failable{T}.Aggregate"/>
    public ValueTask<TState> AggregateAsync<TState>(
        TState seed, Func<TState, T, TState> fold, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fold);
        return DrainAsync(new FoldSink<T, TState>(seed, fold), static (sink, _) => sink.State, cancellationToken);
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
        Where(Stages.Not(predicate)).DrainAsync(new FirstSink<T>(), static (sink, _) => !sink.First.IsSome, cancellationToken);

    /// <inheritdoc cref="Failable{T}.Collect{TResult}(Func{Collectors{T}, Collector{T, TResult}})"/>
    public ValueTask<TResult> CollectAsync<TResult>(
        Func<Collectors<T>, Collector<T, TResult>> build, CancellationToken cancellationToken = default) =>
        CollectAsync(Collector.Build(build), cancellationToken);

    /// <inheritdoc cref="Failable{T}.Collect{TResult}(Collector{T, TResult})"/>
    public ValueTask<TResult> CollectAsync<TResult>(Collector<T, TResult> collector, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(collector);
        var sink = new CollectorSink<T, TResult>(collector);
        return (sink.IsDone ? Take(0) : this).DrainAsync(sink, static (sink, report) => sink.Finish(report), cancellationToken);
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
    public IAsyncEnumerable<Result<T>> AsResults() => AsyncPipelineReader<T>.Stream(_plan, _settings);

    private ValueTask<TResult> DrainAsync<TSink, TResult>(TSink sink, Func<TSink, Report, TResult> finish, CancellationToken token)
        where TSink : struct, ISink<T> => AsyncPipelineReader<T>.DrainAsync(_plan, _settings.WithCancellation(token), sink, finish);
}
