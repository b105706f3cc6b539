namespace Unfazed;

/// <summary>The state of one stage during one run.</summary>
internal abstract class Cursor(Position position)
{
    public Position Position { get; } = position;

    /// <summary>
    /// Waits for the stage's work, releases what it holds, and closes its upstream. Failures are left with the run, not thrown.
    /// </summary>
    public abstract void Close();
}

/// <summary>Stages catch nothing and keep their state in fields, so after a handled exception the terminal simply pulls again.</summary>
internal abstract class Cursor<T>(Position position) : Cursor(position)
{
    /// <summary><paramref name="value"/> has a meaning only with <see cref="Pull.Value"/>.</summary>
    public abstract Pull Next(out T value);

    /// <summary>This stage and all before it as one loop, or null if they have no such form.</summary>
    public virtual FusedLoop<T>? Fuse() => null;

    /// <summary>For readers that must carry a failure to another thread or past an await.</summary>
    public Pull NextCaught(out T value)
    {
        try
        {
            return Next(out value);
        }
        catch (Exception e)
        {
            value = default!;
            return Position.FailCaught(e);
        }
    }
}

internal abstract class Cursor<TIn, TOut>(Cursor<TIn> upstream) : Cursor<TOut>(upstream.Position)
{
    protected Cursor<TIn> Upstream { get; } = upstream;

    public override void Close() => Upstream.Close();
}
