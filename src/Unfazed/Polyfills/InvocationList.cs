#if !NET9_0_OR_GREATER
using System.Runtime.CompilerServices;
#endif

namespace Unfazed;

/// <summary>Walks a delegate's targets. The framework's enumerator is a nested type, which no polyfill can supply.</summary>
internal struct InvocationList<TDelegate>(TDelegate? handlers)
    where TDelegate : Delegate
{
#if NET9_0_OR_GREATER
    private Delegate.InvocationListEnumerator<TDelegate> _targets = Delegate.EnumerateInvocationList(handlers);

    public TDelegate Current => _targets.Current;

    public bool MoveNext() => _targets.MoveNext();
#else
    // GetInvocationList copies. A delegate never changes, so one copy serves every time that it is raised.
    private static readonly ConditionalWeakTable<TDelegate, Delegate[]> Copies = [];

    private readonly Delegate[] _targets = handlers is null ? [] : Copies.GetValue(handlers, static all => all.GetInvocationList());
    private int _index = -1;

    public readonly TDelegate Current => (TDelegate)_targets[_index];

    public bool MoveNext() => ++_index < _targets.Length;
#endif
}
