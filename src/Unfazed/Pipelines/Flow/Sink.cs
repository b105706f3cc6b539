namespace Unfazed;

/// <summary>A terminal during one run, or a <i>link</i>: a stage that gives at most one value for each that it gets, at once.</summary>
internal abstract class Sink<T>
{
    /// <summary>Whether it holds on to every value, so that values which wait for it cost no more memory than they will anyway.</summary>
    public virtual bool KeepsEveryValue => false;

    /// <summary>Whether it has no use for values, so that none need wait for its turn.</summary>
    public virtual bool IgnoresValues => false;

    /// <summary>Catches nothing: the feed does, and goes on with its next value.</summary>
    public abstract void Put(T value, Feed feed);
}
