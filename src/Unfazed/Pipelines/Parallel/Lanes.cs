namespace Unfazed;

/// <summary>One item in flight, with its own copy of the parallel stages' cursors. Reused for item after item.</summary>
/// <param name="load">Moves the next upstream item into this lane.</param>
/// <param name="last">The last of the stages.</param>
internal sealed class Lane<T>(Func<Pull> load, Cursor<T> last)
{
    private volatile bool _isDone;
    private T _value = default!;

    public Position Position => last.Position;

    public Pull Outcome { get; private set; }

    public T Value => _value;

    public bool IsDone => _isDone;

    public bool EndsRun => Outcome == Pull.Failed && Position.Fault!.EndsRun;

    public Lane<TOut> Then<TOut>(Stage<T, TOut> stage) => new(load, stage(last));

    public void Load()
    {
        _isDone = false;
        Outcome = load();
    }

    /// <returns>Whether the run can go on past this item.</returns>
    public bool Work()
    {
        Outcome = Outcome == Pull.Value ? last.NextCaught(out _value) : Outcome;
        bool goesOn = !EndsRun;
        _isDone = true; // From here on the lane is the caller's again.
        return goesOn;
    }
}

/// <summary>Makes lanes that all read from one upstream cursor.</summary>
internal sealed record Lanes<T>(Cursor Upstream, Func<Lane<T>> Create)
{
    public static Lanes<T> Over(Cursor<T> upstream) => new(upstream, () =>
    {
        var inlet = new Inlet<T>(upstream.Position.Fork());
        return new(Load, inlet);

        Pull Load()
        {
            var pull = upstream.NextCaught(out var item);
            inlet.Put(item);
            inlet.Position.CopyFrom(upstream.Position);
            return pull;
        }
    });

    public Lanes<TOut> Then<TOut>(Stage<T, TOut> stage) => new(Upstream, () => Create().Then(stage));
}
