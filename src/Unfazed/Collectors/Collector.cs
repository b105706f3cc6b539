namespace Unfazed;

/// <summary>Runs collectors. Each run reads its source once, now, and stops reading when the collector is done.</summary>
/// <remarks>If a lambda or the source throws and disposing the enumerator then throws too, the second is suppressed on the first.</remarks>
public static class Collector
{
    /// <summary>The builder of collectors over <typeparamref name="T"/>, for a collector that is kept and reused.</summary>
    public static Collectors<T> For<T>() => Collectors<T>.Instance;

    /// <summary>Collects the items in one pass, with the collector that <paramref name="build"/> makes.</summary>
    public static TResult Collect<T, TResult>(this IEnumerable<T> source, Func<Collectors<T>, Collector<T, TResult>> build)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.Collect(Build(build));
    }

    /// <summary>Collects the items in one pass.</summary>
    public static TResult Collect<T, TResult>(this IEnumerable<T> source, Collector<T, TResult> collector)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(collector);
        var run = collector.Start();
        run.AddAll(source);
        return run.Finish();
    }

    /// <inheritdoc cref="Collect{T, TResult}(ParallelQuery{T}, Collector{T, TResult})"/>
    public static TResult Collect<T, TResult>(this ParallelQuery<T> source, Func<Collectors<T>, Collector<T, TResult>> build)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.Collect(Build(build));
    }

    /// <summary>Collects slices of the query's output in parallel and merges them. An ordered query gives the sequential result.</summary>
    /// <remarks>
    /// The collector's lambdas must be thread-safe, and may see items beyond the one that made it done.
    /// A failure is thrown as itself, with the others suppressed.
    /// </remarks>
    public static TResult Collect<T, TResult>(this ParallelQuery<T> source, Collector<T, TResult> collector)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(collector);
        return new ParallelRun<T, TResult>(collector).Collect(source);
    }

    /// <inheritdoc cref="CollectAsync{T, TResult}(IAsyncEnumerable{T}, Collector{T, TResult}, CancellationToken)"/>
    public static ValueTask<TResult> CollectAsync<T, TResult>(
        this IAsyncEnumerable<T> source, Func<Collectors<T>, Collector<T, TResult>> build, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.CollectAsync(Build(build), cancellationToken);
    }

    /// <summary>Collects the items in one pass. The token goes to the source, and is also checked before each item.</summary>
    public static ValueTask<TResult> CollectAsync<T, TResult>(
        this IAsyncEnumerable<T> source, Collector<T, TResult> collector, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(collector);
        return RunAsync(source, collector, cancellationToken);
    }

    internal static Collector<T, TResult> Build<T, TResult>(Func<Collectors<T>, Collector<T, TResult>> build)
    {
        ArgumentNullException.ThrowIfNull(build);
        return build(For<T>()) ?? throw new InvalidOperationException("The lambda returned null instead of a collector.");
    }

    private static async ValueTask<TResult> RunAsync<T, TResult>(
        IAsyncEnumerable<T> source, Collector<T, TResult> collector, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        var run = collector.Start();
        if (run.IsDone)
        {
            return run.Finish();
        }

        Exception? passing = null;
        var items = source.GetAsyncEnumerator(token);
        try
        {
            while (await items.MoveNextAsync().ConfigureAwait(false) && run.Add(items.Current))
            {
                token.ThrowIfCancellationRequested();
            }

            ExceptionFilter.Survived(out passing);
        }
        catch (Exception e) when (ExceptionFilter.Note(e, out passing))
        {
            throw;
        }
        finally
        {
            await Cleanup.DisposeAsync(items, passing).ConfigureAwait(false);
        }

        return run.Finish();
    }
}
