using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Says how to turn items into a result in one pass. Immutable: any number of runs can share it, on any thread.</summary>
public abstract class Collector<T, TResult>
{
    private protected Collector()
    {
    }

    /// <summary>A collector that passes this one's result through <paramref name="finish"/>, once at the end.</summary>
    public Collector<T, TNext> Then<TNext>(Func<TResult, TNext> finish)
    {
        ArgumentNullException.ThrowIfNull(finish);
        return new ThenCollector<T, TResult, TNext>(this, finish);
    }

    /// <summary>A collector that calls <paramref name="finish"/> with this one's result, once at the end, and keeps that result.</summary>
    [OverloadResolutionPriority(-1)]
    public Collector<T, TResult> Then(Action<TResult> finish)
    {
        ArgumentNullException.ThrowIfNull(finish);
        return Then(result =>
        {
            finish(result);
            return result;
        });
    }

    /// <summary>Begins a run, or with <paramref name="isSlice"/> a bounded piece of one that will be merged into it.</summary>
    internal abstract Accumulator<T, TResult> Start(bool isSlice = false);
}
