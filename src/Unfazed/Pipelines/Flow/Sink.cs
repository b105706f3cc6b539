namespace Unfazed;

/// <summary>A stage or a terminal during one run: something that values are pushed into.</summary>
internal abstract class Sink
{
    /// <summary>For <see cref="HotCode"/>: the user's lambda, if this sink has a <see cref="Sink{T}.Retag"/> of its own.</summary>
    public virtual Delegate? Lambda => null;

    /// <summary>Null for a terminal.</summary>
    public virtual Sink? Successor => null;

    /// <summary>Whether it holds on to every value, so that values which wait for it cost no more memory than they will anyway.</summary>
    public virtual bool KeepsEveryValue => false;
}

/// <inheritdoc/>
internal abstract class Sink<T> : Sink
{
    /// <summary>Catches nothing: the feed does, and goes on with its next value.</summary>
    public abstract void Put(T value, Feed feed);

    /// <summary>For <see cref="HotCode"/>: this sink as a class that is compiled for <typeparamref name="TTag"/> alone. Optional.</summary>
    public virtual Sink<T> Retag<TTag>(uint laterLinks)
        where TTag : struct, ITag => this;
}

/// <summary>A stage that gives at most one value for each that it gets, at once.</summary>
internal abstract class Link<TIn, TOut>(Sink<TOut> next) : Sink<TIn>
{
    public sealed override Sink Successor => Next;

    protected Sink<TOut> Next { get; private set; } = next;

    public override Sink<TIn> Retag<TTag>(uint laterLinks)
    {
        Next = Tags.Retag<TOut, TTag>(Next, laterLinks);
        return this;
    }
}
