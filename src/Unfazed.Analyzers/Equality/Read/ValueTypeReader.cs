using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers;

/// <summary>Turns a [ValueEquality] type into its model, and adds whatever is wrong with it to <paramref name="problems"/>.</summary>
internal sealed class ValueTypeReader(INamedTypeSymbol type, Compilation compilation, List<Diagnostic> problems)
{
    /// <summary>Null where the generated code would not compile.</summary>
    public ValueTypeModel? Read()
    {
        List<INamedTypeSymbol> nesting = [];
        for (INamedTypeSymbol? next = type; next is not null; next = next.ContainingType)
        {
            nesting.Insert(0, next);
        }

        if (type.TypeKind is not (TypeKind.Class or TypeKind.Struct) || nesting.Any(IsHalfTyped) || !CanExtend(nesting))
        {
            return null;
        }

        ReportHandWrittenMembers();
        var bases = new BaseTypeReader(type, compilation, problems);
        InheritanceModel? inheritance = bases.Read();
        var members = new MemberReader(type, compilation, problems);
        List<ValueMemberModel> models =
            [.. bases.ReadMembers(members), .. type.State().Select(member => members.Read(member)).OfType<ValueMemberModel>()];
        if (inheritance is null || problems.Any(problem => problem.Severity == DiagnosticSeverity.Error))
        {
            return null;
        }

        bool keepsToString = type.Parameterless("ToString")?.IsHandWritten() == true
            || type.BaseType.Lineage().Any(ancestor => ancestor.Parameterless("ToString")?.IsSealed == true);
        return new(
            type.HintName(EqualitySymbols.ValueEquality),
            type.NamespaceName(),
            new(nesting.Select(Declaration)),
            type.Name,
            type.FullName(),
            type.IsValueType,
            type.IsRecord,
            type.IsSealed,
            inheritance,
            WritesToString: !keepsToString,
            WritesPrintMembers: type.PrintMembers()?.IsHandWritten() != true,
            new(models),
            new(members.SilencedWarnings));
    }

    private static string Declaration(INamedTypeSymbol part)
    {
        string keyword = part switch
        {
            { TypeKind: TypeKind.Interface } => "interface",
            { IsRecord: true } => part.IsValueType ? "record struct" : "record",
            _ => part.IsValueType ? "struct" : "class",
        };
        string parameters = string.Join(", ", part.TypeParameters.Select(parameter => SymbolText.TypeIdentifier(parameter.Name)));
        return $"partial {keyword} {SymbolText.TypeIdentifier(part.Name)}{(part.Arity == 0 ? "" : $"<{parameters}>")}";
    }

    // The compiler already reports each of these.
    private bool IsHalfTyped(INamedTypeSymbol part) =>
        !part.CanBeReferencedByName
        || part.TypeParameters.Any(parameter => !parameter.CanBeReferencedByName || parameter.Name == part.Name)
        || part.TypeParameters.Select(parameter => parameter.Name).Distinct().Count() < part.Arity
        || (part.NamespaceName() is { } name && SyntaxFactory.ParseName(name).ContainsDiagnostics)
        || ((INamespaceOrTypeSymbol)part.ContainingSymbol).GetTypeMembers(part.Name, part.Arity).Count(
            twin => !twin.IsFileLocal && twin.ContainingAssembly.IsSameAs(compilation.Assembly)) > 1;

    private bool CanExtend(List<INamedTypeSymbol> nesting)
    {
        string? obstacle = type.IsStatic ? "it is static"
            : type.IsRefLikeType ? "it is a ref struct"
            : nesting[0].IsFileLocal ? "a file-local type cannot be extended from another file"
            : TypeFacts.IsInlineArray(type) ? "it is an inline array"
            : null;
        if (obstacle is not null)
        {
            problems.Add(EqualityRules.UnsupportedType.At(type, type.Name, obstacle));
            return false;
        }

        problems.AddRange(nesting
            .Where(part => !part.DeclaringSyntaxReferences.All(
                reference => reference.GetSyntax() is TypeDeclarationSyntax syntax && syntax.Modifiers.Any(SyntaxKind.PartialKeyword)))
            .Select(part => EqualityRules.NotPartial.At(part, part.Name, type.Name)));
        return true;
    }

    private void ReportHandWrittenMembers()
    {
        bool IsSelf(ITypeSymbol other) => other.IsSameAs(type);
        IEnumerable<ISymbol> clashes = type.GetMembers().Where(member => member switch
        {
            IMethodSymbol { Name: "op_Equality" or "op_Inequality" } method => method.Parameters.All(parameter => IsSelf(parameter.Type)),
            IMethodSymbol { ExplicitInterfaceImplementations: [{ ContainingType: var contract }] } =>
                contract.Id() == "System.IEquatable`1" && IsSelf(contract.TypeArguments[0]),
            IMethodSymbol { Name: "Equals", Parameters: [var other] } method =>
                method.IsOverride || (other.RefKind == RefKind.None && IsSelf(other.Type)) || method.IsSameAs(type.ObjectEquals()),
            IMethodSymbol { Name: "GetHashCode" } method => method is { Parameters: [], Arity: 0 },
            IMethodSymbol { Name: "PrintMembers" } => !type.IsRecord && member.IsSameAs(type.PrintMembers()),
            IMethodSymbol => false,
            _ => member.Name is "Equals" or "GetHashCode" or "PrintMembers",
        });
        problems.AddRange(clashes.Where(member => member.IsHandWritten())
            .Select(
                member => EqualityRules.HandWritten.At(member, member.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat))));
    }
}
