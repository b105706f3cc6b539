namespace Unfazed;

internal sealed class ThenCollector<T, TInner, TResult>(Collector<T, TInner> inner, Func<TInner, TResult> finish) : Collector<T, TResult>
{
    internal override Accumulator<T, TResult> Start(bool isSlice) => new Run(inner.Start(isSlice), finish);

    private sealed class Run(Accumulator<T, TInner> inner, Func<TInner, TResult> finish) : Accumulator<T, TResult>(inner.IsDone)
    {
        private readonly Accumulator<T, TInner> _inner = inner;

        public override TResult Finish() => finish(_inner.Finish());

        protected override bool Accept(T item) => _inner.Add(item);

        protected override bool Absorb(Accumulator<T, TResult> slice) => _inner.Merge(((Run)slice)._inner);
    }
}
