namespace Unfazed;

/// <summary>A source that is handed one item at a time, so that sync stages can work inside a parallel lane or an async pipeline.</summary>
internal sealed class Inlet<T>(Position position) : Cursor<T>(position)
{
    private Option<T> _item;

    public void Put(T item) => _item = Option.Some(item);

    public override Pull Next(out T value)
    {
        (var item, _item) = (_item, default);
        return item.TryGetValue(out value!) ? Pull.Value : Pull.Starved;
    }

    public override void Close() => _item = default;
}
