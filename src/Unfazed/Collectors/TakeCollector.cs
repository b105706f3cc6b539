namespace Unfazed;

/// <summary>The first items. Not a fold, so that a parallel slice also stops at the count.</summary>
internal sealed class TakeCollector<T>(int count) : Collector<T, List<T>>
{
    internal override Accumulator<T, List<T>> Start(bool isSlice) => new Run(count);

    private sealed class Run(int count) : Accumulator<T, List<T>>(isDone: count == 0)
    {
        private readonly List<T> _items = [];

        public override List<T> Finish() => _items;

        protected override bool Accept(T item)
        {
            _items.Add(item);
            return _items.Count < count;
        }

        protected override bool Absorb(Accumulator<T, List<T>> slice)
        {
            AddAll(((Run)slice)._items);
            return !IsDone;
        }
    }
}
