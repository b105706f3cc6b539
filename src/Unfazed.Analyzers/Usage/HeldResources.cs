using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>The variables of a body that stop working when its resource or scope is released.</summary>
internal sealed class HeldResources
{
    private readonly HashSet<ISymbol> _variables;

    public HeldResources(IEnumerable<ISymbol?> owners, IOperation body)
    {
        _variables = new(owners.OfType<ISymbol>(), SymbolEqualityComparer.Default);
        foreach (var operation in body.OwnDescendants())
        {
            if (operation is IInvocationOperation { Instance: { } scope } call && scope.Type.IsScope() && IsHeld(scope))
            {
                IsTransferred |= call.TargetMethod.Name == "Transfer";
                _variables.UnionWith(call.Arguments.SelectMany(Released).Select(Operations.Variable).OfType<ISymbol>());
            }
            else if (operation is IVariableDeclaratorOperation { Symbol: var local, Initializer.Value: var value }
                && (local.Type.IsDisposable() || LazySequence.MayBeLazy(local.Type) || IsFromScope(value))
                && Reaches(value))
            {
                _variables.Add(local);
            }
        }
    }

    /// <summary>The scope hands its resources on, so they may outlive it.</summary>
    public bool IsTransferred { get; }

    /// <summary>Whether the value can still get at a resource. A number, a string or a list that was read from one cannot.</summary>
    public bool Reaches(IOperation value) => value switch
    {
        _ when IsHeld(value) => true,
        IAnonymousFunctionOperation => value.Descendants().Any(IsHeld),
        IArgumentOperation or IMethodReferenceOperation => value.ChildOperations.Any(Reaches),
        { Type: var type } when type is { SpecialType: SpecialType.System_String } or { IsUnmanagedType: true }
            || type.IsCollection() => false,
        _ => value.ChildOperations.Any(Reaches),
    };

    private static bool IsFromScope(IOperation value) => value.Bare() is IInvocationOperation call && (call.Instance?.Type).IsScope();

    // What is added to a scope, and the disposables that its cleanups mention.
    private static IEnumerable<IOperation> Released(IArgumentOperation argument) => argument.Value is IDelegateCreationOperation
        ? argument.Descendants().Where(part => part.Type.IsDisposable())
        : [argument.Value.Bare()];

    private bool IsHeld(IOperation value) => value.Variable() is { } variable && _variables.Contains(variable);
}
