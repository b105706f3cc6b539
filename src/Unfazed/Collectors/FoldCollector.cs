namespace Unfazed;

/// <summary>Running state over values. Implemented by structs, so that <see cref="Add"/> is inlined and a group is one object.</summary>
internal interface IFold<in TValue, out TResult>
{
    /// <summary>Whether it wants no more values.</summary>
    bool IsDone { get; }

    void Add(TValue value);

    TResult Finish();
}

/// <summary>
/// Selects a value from each item and folds it. A slice only selects, and the merge folds its values in order. So the fold need not
/// be associative: rounding, overflow and duplicate keys come out as in a sequential run.
/// </summary>
internal sealed class FoldCollector<T, TValue, TFold, TResult>(Func<T, TValue> selector, Func<TFold> start) : Collector<T, TResult>
    where TFold : struct, IFold<TValue, TResult>
{
    internal override Accumulator<T, TResult> Start(bool isSlice) =>
        isSlice ? new Run(selector, default, []) : new Run(selector, start(), null);

    private sealed class Run(Func<T, TValue> selector, TFold fold, List<TValue>? held)
        : Accumulator<T, TResult>(held is null && fold.IsDone)
    {
        private readonly List<TValue>? _held = held;
        private TFold _fold = fold;

        public override TResult Finish() => _fold.Finish();

        protected override bool Accept(T item)
        {
            var value = selector(item);
            if (_held is not null)
            {
                _held.Add(value);
                return true;
            }

            _fold.Add(value);
            return !_fold.IsDone;
        }

        protected override bool Absorb(Accumulator<T, TResult> slice)
        {
            foreach (var value in ((Run)slice)._held!)
            {
                _fold.Add(value);
                if (_fold.IsDone)
                {
                    return false;
                }
            }

            return true;
        }
    }
}

internal struct LambdaFold<TValue, TState>(TState state, Func<TState, TValue, TState> add) : IFold<TValue, TState>
{
    private TState _state = state;

    public readonly bool IsDone => false;

    public void Add(TValue value) => _state = add(_state, value);

    public readonly TState Finish() => _state;
}
