namespace Unfazed;

internal sealed class CustomCollector<T, TState>(Func<TState> start, Func<TState, T, TState> add, Func<TState, TState, TState> merge)
    : Collector<T, TState>
{
    internal override Accumulator<T, TState> Start(bool isSlice) => new Run(start(), add, merge);

    private sealed class Run(TState state, Func<TState, T, TState> add, Func<TState, TState, TState> merge) : Accumulator<T, TState>
    {
        private TState _state = state;

        public override TState Finish() => _state;

        protected override bool Accept(T item)
        {
            _state = add(_state, item);
            return true;
        }

        protected override bool Absorb(Accumulator<T, TState> slice)
        {
            _state = merge(_state, ((Run)slice)._state);
            return true;
        }
    }
}
