using System.Runtime.CompilerServices;

namespace Unfazed;

// The stages that look at one item and keep no state, and so may run in parallel.

internal sealed class SelectCursor<TIn, TOut>(Cursor<TIn> upstream, Func<TIn, TOut> selector) : Cursor<TIn, TOut>(upstream)
{
    // Native AOT would compile the loop for every combination of item types in the program.
    public override FusedLoop<TOut>? Fuse() => RuntimeFeature.IsDynamicCodeSupported ? Upstream.Fuse()?.Select(selector) : null;

    public override Pull Next(out TOut value)
    {
        var pull = Upstream.Next(out var item);
        value = pull == Pull.Value ? selector(item) : default!;
        return pull;
    }
}

internal sealed class WhereCursor<T>(Cursor<T> upstream, Func<T, bool> predicate) : Cursor<T, T>(upstream)
{
    public override FusedLoop<T>? Fuse() => Upstream.Fuse()?.Where(predicate);

    public override Pull Next(out T value)
    {
        var pull = Upstream.Next(out value);
        return pull != Pull.Value || predicate(value) ? pull : Pull.Skip;
    }
}

internal sealed class BindCursor<TIn, TOut>(Cursor<TIn> upstream, Func<TIn, Result<TOut>> selector) : Cursor<TIn, TOut>(upstream)
{
    public override Pull Next(out TOut value)
    {
        var pull = Upstream.Next(out var item);
        if (pull != Pull.Value)
        {
            value = default!;
            return pull;
        }

        var result = selector(item);
        return result.TryGetValue(out value!) ? Pull.Value : Position.Fail(result.StoredError);
    }
}
