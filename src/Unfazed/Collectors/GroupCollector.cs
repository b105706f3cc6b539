namespace Unfazed;

internal sealed class GroupCollector<T, TKey, TResult>(Func<T, TKey> key, Collector<T, TResult> group, IEqualityComparer<TKey>? comparer)
    : Collector<T, Dictionary<TKey, TResult>>
    where TKey : notnull
{
    internal override Accumulator<T, Dictionary<TKey, TResult>> Start(bool isSlice) => new Run(key, group, comparer, isSlice);

    private sealed class Run(Func<T, TKey> keyOf, Collector<T, TResult> collector, IEqualityComparer<TKey>? comparer, bool isSlice)
        : Accumulator<T, Dictionary<TKey, TResult>>
    {
        private readonly Dictionary<TKey, Accumulator<T, TResult>> _groups = new(comparer);

        public override Dictionary<TKey, TResult> Finish()
        {
            var results = new Dictionary<TKey, TResult>(_groups.Count, _groups.Comparer);
            foreach (var (key, group) in _groups)
            {
                results.Add(key, group.Finish());
            }

            return results;
        }

        protected override bool Accept(T item)
        {
            var key = keyOf(item);
            if (key is null)
            {
                throw KeyErrors.Null("GroupBy");
            }

            (_groups.TryGetValue(key, out var group) ? group : StartGroup(key)).Add(item);
            return true;
        }

        protected override bool Absorb(Accumulator<T, Dictionary<TKey, TResult>> slice)
        {
            foreach (var (key, later) in ((Run)slice)._groups)
            {
                (_groups.GetValueOrDefault(key) ?? StartGroup(key)).Merge(later);
            }

            return true;
        }

        private Accumulator<T, TResult> StartGroup(TKey key) => _groups[key] = collector.Start(isSlice);
    }
}
