using System.ComponentModel;

namespace Unfazed;

/// <summary>For generated code only: the fallbacks given to one guard. Each member has a delegate type of its own. Immutable.</summary>
/// <remarks>Looking up by type, not by field, lets a generic method have one fallback for each set of type arguments.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct GuardedFallbacks
{
    private readonly Delegate[]? _newestFirst;

    private GuardedFallbacks(Delegate[] newestFirst) => _newestFirst = newestFirst;

    /// <summary>A copy in which <paramref name="fallback"/> replaces any earlier one of its type.</summary>
    public GuardedFallbacks With(Delegate fallback)
    {
        ArgumentNullException.ThrowIfNull(fallback);
        return new([fallback, .. _newestFirst ?? []]);
    }

    /// <summary>The fallback of this type, if one was given.</summary>
    public TDelegate? Find<TDelegate>()
        where TDelegate : Delegate => (TDelegate?)Array.Find(_newestFirst ?? [], static fallback => fallback is TDelegate);
}
