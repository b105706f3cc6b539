using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A <c>?.</c> chain that can say which link was null. Start one with <c>Nulls.Chain</c>. Immutable.</summary>
[DebuggerDisplay("{ToString(),nq}")]
public readonly struct NullChain<T>
{
    private readonly Option<T> _value;
    private readonly string? _lastLink;

    internal NullChain(Option<T> value, string? lastLink) => (_value, _lastLink) = (value, lastLink);

    /// <summary>The source text of the first null link, or null if the chain has a value.</summary>
    public string? NullAt => _value.IsSome ? null : _lastLink ?? "(unnamed)";

    /// <summary>Runs <paramref name="step"/> now, unless an earlier link was null. Nothing is caught.</summary>
    public NullChain<TNext> Then<TNext>(Func<T, TNext?> step, [CallerArgumentExpression(nameof(step))] string? text = null)
        where TNext : notnull
    {
        ArgumentNullException.ThrowIfNull(step);
        return Link(_value.MapNotNull(step), text);
    }

    /// <summary>Runs <paramref name="step"/> now, unless an earlier link was null. Nothing is caught.</summary>
    public NullChain<TNext> Then<TNext>(Func<T, TNext?> step, [CallerArgumentExpression(nameof(step))] string? text = null)
        where TNext : struct
    {
        ArgumentNullException.ThrowIfNull(step);
        return Link(_value.MapNotNull(step), text);
    }

    /// <summary>The last link's value, or None.</summary>
    public Option<T> ToOption() => _value;

    /// <summary>The last link's value.</summary>
    /// <exception cref="InvalidOperationException">A link was null. The message names it.</exception>
    public T ValueOrThrow() =>
        _value.TryGetValue(out var value) ? value : throw new InvalidOperationException($"The chain has no value: '{NullAt}' gave null.");

    /// <summary><c>Some(value)</c>, or <c>Null at link</c>.</summary>
    public override string ToString() => _value.IsSome ? _value.ToString() : $"Null at {NullAt}";

    private NullChain<TNext> Link<TNext>(Option<TNext> next, string? text) => new(next, _value.IsSome ? text : _lastLink);
}
