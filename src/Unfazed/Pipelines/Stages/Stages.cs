using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// Each stage, once for <see cref="Failable{T}"/> and <see cref="AsyncFailable{T}"/>. Most are a <c>Where</c> or a <c>Select</c>.
/// </summary>
internal static class Stages
{
    public static Plan<TResult> Select<T, TResult>(Plan<T> upstream, Func<T, TResult> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return new SelectPlan<T, TResult>(upstream, selector, isUsers: true);
    }

    public static Plan<T> Where<T>(Plan<T> upstream, Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return new WherePlan<T>(upstream, predicate, isUsers: true);
    }

    public static Plan<TResult> Bind<T, TResult>(Plan<T> upstream, Func<T, Result<TResult>> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return new BindPlan<T, TResult>(upstream, selector);
    }

    public static Plan<T> Peek<T>(Plan<T> upstream, Action<T> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Where(upstream, item =>
        {
            UserCode.Call(action, item);
            return true;
        });
    }

    public static Plan<T> ForEach<T>(Plan<T> upstream, Action<T> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return new ForEachPlan<T>(upstream, action);
    }

    public static Plan<T> Throttle<T>(Plan<T> upstream, int count, TimeSpan period) =>
        new ThrottlePlan<T>(upstream, [Rate.Of(count, period)]);

    // Until it has optimized these two, .NET 8 boxes each value.
    public static Plan<TResult> OfType<T, TResult>(Plan<T> upstream) => Map(
        Filter(upstream, [MethodImpl(MethodImplOptions.AggressiveOptimization)] static (item) => item is TResult),
        [MethodImpl(MethodImplOptions.AggressiveOptimization)] static (item) => (TResult)(object)item!);

    public static Plan<T> Present<T>(Plan<T?> upstream)
        where T : struct => Map(Filter(upstream, static item => item.HasValue), static item => item.GetValueOrDefault());

    public static Plan<T> Take<T>(Plan<T> upstream, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new TakePlan<T>(upstream, count);
    }

    public static Plan<T> TakeWhile<T>(Plan<T> upstream, Func<T, bool> predicate) =>
        new TakeWhilePlan<T>(Select(upstream, Lambdas.BesideItem(predicate)));

    public static Plan<T> Skip<T>(Plan<T> upstream, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return WithState(upstream, () =>
        {
            long seen = 0;
            return Filter(upstream, _ => ++seen > count);
        });
    }

    public static Plan<T> SkipWhile<T>(Plan<T> upstream, Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return WithState(upstream, () =>
        {
            bool isSkipping = true;
            return Where(upstream, item =>
            {
                isSkipping = isSkipping && UserCode.Call(predicate, item);
                return !isSkipping;
            });
        });
    }

    public static Plan<T> DistinctBy<T, TKey>(Plan<T> upstream, Func<T, TKey> keySelector, IEqualityComparer<TKey>? comparer)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        return WithState(upstream, () =>
        {
            var seen = new HashSet<TKey>(comparer);
            return Where(upstream, item => seen.Add(UserCode.Call(keySelector, item)));
        });
    }

    public static Plan<(T Item, int Index)> Indexed<T>(Plan<T> upstream) => WithState(upstream, () =>
    {
        int index = -1;
        return Map(upstream, item => (item, checked(++index)));
    });

    public static Plan<T> WhereIndexed<T>(Plan<(T Item, int Index)> upstream, Func<T, int, bool> predicate) =>
        Map(Where(upstream, Lambdas.OfPair(predicate)), static pair => pair.Item1);

    public static Plan<T> Flatten<T>(Plan<IEnumerable<T>> upstream) =>
        new FeedPlan<IEnumerable<T>, T>(upstream, static (sequences, next) => new FlattenFeed<T>(sequences, next));

    /// <summary>Each element of each sequence, beside the item that it came from.</summary>
    public static Plan<(T Item, TElement Element)> FlattenBeside<T, TElement>(Plan<(T Item, IEnumerable<TElement> Elements)> upstream) =>
        WithState(upstream, () =>
        {
            T current = default!;
            var sequences = Map(upstream, pair =>
            {
                current = pair.Item;
                return pair.Elements;
            });
            return Map(Flatten(sequences), element => (current, element));
        });

    public static Plan<TOut> Await<TIn, TOut>(Plan<TIn> upstream, Func<Invocation<TIn, TOut>> newInvocation, int maxConcurrency)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxConcurrency, 1);
        return new CallPlan<TIn, TOut>(upstream, site => new ValueCall<TIn, TOut>(site, newInvocation()))
        {
            Concurrency = maxConcurrency,
            IsAwaited = true,
        };
    }

    public static Plan<TOut> AwaitMany<TIn, TOut>(Plan<TIn> upstream, Func<TIn, CancellationToken, IAsyncEnumerable<TOut>> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return new FeedPlan<TIn, TOut>(
            upstream.Unthrottled, (input, next) => new AsyncFlattenFeed<TIn, TOut>(input, selector, upstream.Rates, next));
    }

    public static InvalidOperationException NullSequence(string stage) =>
        new($"The selector of {stage} returned null instead of a sequence.");

    // These two are for the library's own lambdas, which are neither timed, throttled nor repeated.
    private static SelectPlan<T, TResult> Map<T, TResult>(Plan<T> upstream, Func<T, TResult> selector) =>
        new(upstream, selector, isUsers: false);

    private static WherePlan<T> Filter<T>(Plan<T> upstream, Func<T, bool> predicate) => new(upstream, predicate, isUsers: false);

    /// <summary>Builds a stage anew for each run, so that its lambdas can keep state.</summary>
    private static PerRunPlan<TIn, TOut> WithState<TIn, TOut>(Plan<TIn> upstream, Func<Plan<TOut>> build) => new(upstream, build);

    private sealed class PerRunPlan<TIn, TOut>(Plan<TIn> upstream, Func<Plan<TOut>> build) : StagePlan<TIn, TOut>(upstream)
    {
        public override Feed Open(PipelineRun run, Sink<TOut> next) => build().Open(run, next);
    }
}
