namespace Unfazed;

/// <summary>The async twin of <see cref="Cursor{T}"/>. It never throws: a failure comes as <see cref="Pull.Failed"/>.</summary>
internal abstract class AsyncCursor<T>(Position position)
{
    public Position Position { get; } = position;

    /// <summary>Has a meaning only after <see cref="Pull.Value"/>.</summary>
    public T Current { get; protected set; } = default!;

    public abstract ValueTask<Pull> NextAsync();

    /// <inheritdoc cref="Cursor.Close"/>
    public abstract ValueTask CloseAsync();
}

/// <summary>Where a sync pipeline turns async.</summary>
internal sealed class SyncSourceCursor<T>(Cursor<T> source) : AsyncCursor<T>(source.Position)
{
    public override ValueTask<Pull> NextAsync()
    {
        var pull = source.NextCaught(out var value);
        Current = value;
        return new(pull);
    }

    public override ValueTask CloseAsync()
    {
        source.Close();
        return default;
    }
}
