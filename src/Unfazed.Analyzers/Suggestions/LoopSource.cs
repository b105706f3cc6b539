using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>Decides whether a pipeline would give its lambdas the very items that a loop gets.</summary>
internal static class LoopSource
{
    /// <summary>The sequence, without any <c>ConfigureAwait</c>. Null if its items may differ, or if UF0013 would warn of it.</summary>
    public static ExpressionSyntax? Of(IForEachLoopOperation loop, ILocalSymbol item)
    {
        var source = loop.Collection is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand : loop.Collection;
        if (loop.IsAsynchronous && source is IInvocationOperation call && LoopAwaits.LeavesContext(call))
        {
            source = call.Receiver()!;
        }

        // AsFailable must infer the variable's own type, which rules out a foreach that casts, and a type that is a sequence in two ways.
        return source.Type is { IsRefLikeType: false } type
            && type.AllInterfaces.Append(type).OfType<INamedTypeSymbol>().Where(IsSequence).ToList() is [var sequence]
            && sequence.Name == (loop.IsAsynchronous ? "IAsyncEnumerable" : "IEnumerable")
            && sequence.TypeArguments[0].Is(item.Type)
            && EnumeratesAs(loop, type, sequence)
            && !CanBeMutated(item)
            && ParsingSourceAnalyzer.ParserIn(source) is null
                ? (ExpressionSyntax)source.Syntax
                : null;
    }

    private static bool IsSequence(INamedTypeSymbol type) =>
        type.MetadataName is "IEnumerable`1" or "IAsyncEnumerable`1" && type.IsIn("System.Collections.Generic");

    // foreach prefers the type's own GetEnumerator to the interface's. Only in the framework are the two known to agree.
    private static bool EnumeratesAs(IForEachLoopOperation loop, ITypeSymbol source, INamedTypeSymbol sequence)
    {
        var own = loop.SemanticModel.GetForEachStatementInfo((ForEachStatementSyntax)loop.Syntax).GetEnumeratorMethod;
        var declared = sequence.GetMembers().OfType<IMethodSymbol>().First();
        var implemented = source.FindImplementationForInterfaceMember(declared) ?? declared;
        return own is not null && (own.Is(implemented) || (own.IsIn("System") && implemented.IsIn("System")));
    }

    // Each lambda gets its own copy of a struct.
    private static bool CanBeMutated(ILocalSymbol item) => item.IsRef
        || item.Type.IsRefLikeType
        || item.Type is { TypeKind: TypeKind.Struct, IsReadOnly: false } && !item.Type.IsTupleType && !item.Type.IsIn("System");
}
