namespace Unfazed;

/// <summary>Two collectors side by side. Each item goes to both, or to the one that <paramref name="goesFirst"/> picks.</summary>
internal sealed class PairCollector<T, T1, T2>(Collector<T, T1> first, Collector<T, T2> second, Func<T, bool>? goesFirst)
    : Collector<T, (T1, T2)>
{
    internal override Accumulator<T, (T1, T2)> Start(bool isSlice) => new Run(first.Start(isSlice), second.Start(isSlice), goesFirst);

    private sealed class Run(Accumulator<T, T1> first, Accumulator<T, T2> second, Func<T, bool>? goesFirst)
        : Accumulator<T, (T1, T2)>(first.IsDone && second.IsDone)
    {
        private readonly Accumulator<T, T1> _first = first;
        private readonly Accumulator<T, T2> _second = second;

        public override (T1, T2) Finish() => (_first.Finish(), _second.Finish());

        protected override bool Accept(T item) => goesFirst?.Invoke(item) switch
        {
            null => _first.Add(item) | _second.Add(item),
            true => _first.Add(item) || !_second.IsDone,
            false => _second.Add(item) || !_first.IsDone,
        };

        protected override bool Absorb(Accumulator<T, (T1, T2)> slice) =>
            _first.Merge(((Run)slice)._first) | _second.Merge(((Run)slice)._second);
    }
}
