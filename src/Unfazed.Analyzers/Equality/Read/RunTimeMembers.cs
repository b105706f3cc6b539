using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers;

/// <summary>
/// Finds a collection's subclass that stores something beside its items and is given to Meta or to a marked generic type. The library
/// refuses it too, but cannot once trimming has removed its metadata.
/// </summary>
internal static class RunTimeMembers
{
    public static IEnumerable<Diagnostic> In(IOperation operation) =>
        from type in TypesComparedAtRunTime(operation)
        where type.BaseType.Lineage().Any(TypeFacts.IsFrameworkCollection) && !TypeFacts.HasOwnEquality(type)
        let state = TypeFacts.StateBesideItems(type)
        where state is IFieldSymbol || (state is IPropertySymbol property && property.HasStorage())
        select Diagnostic.Create(
            EqualityRules.StateLeftOut, operation.Syntax.GetLocation(), type.Name, state.Name,
            "a collection whose type is known only at run time cannot be compared by more than its items");

    private static IEnumerable<ITypeSymbol> TypesComparedAtRunTime(IOperation operation) => operation switch
    {
        IInvocationOperation { TargetMethod: { Name: "With" } method } call
            when method.ContainingType.Id() == "Unfazed.Meta`1"
                && call.Arguments.Any(argument => argument is { Parameter.Name: "comparer", ArgumentKind: ArgumentKind.DefaultValue }) =>
            method.TypeArguments,
        IObjectCreationOperation { Type: INamedTypeSymbol { Arity: > 0 } created } when created.IsMarked() =>
            created.TypeArguments.Where((_, i) => ComparesByContent(created.OriginalDefinition, i)),
        _ => [],
    };

    private static bool ComparesByContent(INamedTypeSymbol generic, int parameter) => generic.State()
        .Where(member => new MemberOptions(member) is { Comparisons: [] or [MemberOptions.Unordered] } options
            && (options.OptsIn || !MarkedType.HasOptIn(generic)))
        .Select(member => member.ValueType())
        .Any(type => generic.TypeParameters[parameter].IsSameAs(TypeFacts.IsFrameworkCollection(type) ? TypeFacts.ItemOf(type)
            : type is IArrayTypeSymbol array ? array.ElementType
            : type));
}
