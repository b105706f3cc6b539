namespace Unfazed;

/// <summary>The state of one run of a collector. Not thread-safe.</summary>
internal abstract class Accumulator<T, TResult>(bool isDone = false)
{
    /// <summary>Whether no further item can change the result. It can be true from the start.</summary>
    public bool IsDone { get; private set; } = isDone;

    /// <summary>Takes an item, and returns whether it wants another. Once done, it ignores items and runs no lambda.</summary>
    public bool Add(T item)
    {
        if (!IsDone && Accept(item))
        {
            return true;
        }

        IsDone = true;
        return false;
    }

    /// <summary>Takes over a slice of the same collector that holds the next items, and returns whether it wants more.</summary>
    public bool Merge(Accumulator<T, TResult> slice)
    {
        IsDone = IsDone || !Absorb(slice);
        return !IsDone;
    }

    /// <summary>Adds items until the source ends or no more are wanted.</summary>
    public void AddAll(IEnumerable<T> source)
    {
        var self = this;
        if (!IsDone)
        {
            Reader.Read(source, ref self, static (ref self, item) => self.Add(item));
        }
    }

    /// <summary>The result. Call it once, last, and never on a slice.</summary>
    public abstract TResult Finish();

    protected abstract bool Accept(T item);

    protected abstract bool Absorb(Accumulator<T, TResult> slice);
}
