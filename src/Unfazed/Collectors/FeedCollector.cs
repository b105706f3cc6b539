namespace Unfazed;

/// <summary>Where, Select and SelectMany: <paramref name="feed"/> gives the next collector what each item turns into.</summary>
internal sealed class FeedCollector<T, TNext, TResult>(Collector<TNext, TResult> next, Action<T, Accumulator<TNext, TResult>> feed)
    : Collector<T, TResult>
{
    internal override Accumulator<T, TResult> Start(bool isSlice) => new Run(next.Start(isSlice), feed);

    private sealed class Run(Accumulator<TNext, TResult> next, Action<T, Accumulator<TNext, TResult>> feed)
        : Accumulator<T, TResult>(next.IsDone)
    {
        private readonly Accumulator<TNext, TResult> _next = next;

        public override TResult Finish() => _next.Finish();

        protected override bool Accept(T item)
        {
            feed(item, _next);
            return !_next.IsDone;
        }

        protected override bool Absorb(Accumulator<T, TResult> slice) => _next.Merge(((Run)slice)._next);
    }
}
