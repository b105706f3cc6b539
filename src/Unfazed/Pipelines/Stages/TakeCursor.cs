namespace Unfazed;

internal sealed class TakeCursor<T>(Cursor<T> upstream, int count) : Cursor<T, T>(upstream)
{
    private int _remaining = count;

    public override Pull Next(out T value)
    {
        if (_remaining == 0)
        {
            value = default!;
            return Pull.End;
        }

        Position.Demand = Math.Min(Position.Demand, _remaining);
        var pull = Upstream.Next(out value);
        _remaining -= pull == Pull.Value ? 1 : 0;
        return pull;
    }
}
