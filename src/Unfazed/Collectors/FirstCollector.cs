namespace Unfazed;

internal sealed class FirstCollector<T> : Collector<T, Option<T>>
{
    internal override Accumulator<T, Option<T>> Start(bool isSlice) => new Run();

    private sealed class Run : Accumulator<T, Option<T>>
    {
        private Option<T> _first;

        public override Option<T> Finish() => _first;

        protected override bool Accept(T item)
        {
            _first = Option.Some(item);
            return false;
        }

        protected override bool Absorb(Accumulator<T, Option<T>> slice)
        {
            _first = ((Run)slice)._first;
            return !_first.IsSome;
        }
    }
}
