namespace Unfazed;

/// <summary>Wants no item. Each run gets a result of its own, since the caller may change it.</summary>
internal sealed class ConstantCollector<T, TResult>(Func<TResult> result) : Collector<T, TResult>
{
    internal override Accumulator<T, TResult> Start(bool isSlice) => new Run(result);

    private sealed class Run(Func<TResult> result) : Accumulator<T, TResult>(isDone: true)
    {
        public override TResult Finish() => result();

        protected override bool Accept(T item) => false;

        protected override bool Absorb(Accumulator<T, TResult> slice) => false;
    }
}
