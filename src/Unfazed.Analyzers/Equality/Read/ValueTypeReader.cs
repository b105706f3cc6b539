using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Unfazed.Analyzers;

/// <summary>Turns a [ValueEquality] type into its model, and adds whatever is wrong with it to <paramref name="problems"/>.</summary>
internal sealed class ValueTypeReader(INamedTypeSymbol type, Compilation compilation, List<Diagnostic> problems)
{
    private readonly INamedTypeSymbol[] _nesting = [.. Nesting(type)];

    public MarkedType Marked { get; } = new(type, compilation, problems);

    /// <summary>Null where the generated code would not compile.</summary>
    public ValueTypeModel? Read() => ReadOrRefuse() as ValueTypeModel;

    /// <summary>Null where nothing at all can be added to the type.</summary>
    public GeneratedTypeModel? ReadOrRefuse()
    {
        if (type.TypeKind is not (TypeKind.Class or TypeKind.Struct) || _nesting.Any(IsHalfTyped) || !CanExtend())
        {
            return null;
        }

        ReportOldLanguage();
        ReportHandWrittenMembers();
        var bases = new BaseTypeReader(Marked);
        InheritanceModel? inheritance = bases.Read();
        var members = new MemberReader(Marked);
        List<ValueMemberModel> models =
            [.. bases.ReadMembers(members), .. type.State().Select(member => members.Read(member)).OfType<ValueMemberModel>()];
        if (Marked.HasErrors)
        {
            return Refuse();
        }

        if (inheritance is null)
        {
            return null;
        }

        if (Marked.IsOptIn && models.Count == 0 && !inheritance.CallsBase && type.State().FirstOrDefault() is { } first)
        {
            problems.Add(EqualityRules.StateLeftOut.At(type, type.Name, first.Name, "OptIn is set, and no member has [Compared]"));
        }

        return new ValueTypeModel(
            Shell(members.SilencedWarnings),
            type.IsValueType,
            type.IsRecord,
            type.IsSealed,
            inheritance,
            WritesOperators: MarkedType.WantsOperators(type),
            WritesToString: !KeepsToString(),
            WritesPrintMembers: type.PrintMembers()?.IsHandWritten() != true,
            new(models));
    }

    private static IEnumerable<INamedTypeSymbol> Nesting(INamedTypeSymbol? part) =>
        part is null ? [] : Nesting(part.ContainingType).Append(part);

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

    // It comes last, when every name has been asked for and the aliases are known.
    private TypeShell Shell(IEnumerable<string> silencedWarnings) => new(
        type.HintName(EqualitySymbols.ValueEquality),
        new(silencedWarnings),
        new(Marked.Names.Aliases),
        Marked.Names.Library,
        type.NamespaceName(),
        new(_nesting.Select(Declaration)),
        type.Name,
        Marked.Names.Of(type));

    private RefusedTypeModel Refuse()
    {
        ISymbol[] written = [.. Clashes()];
        bool Lacks(string name) => !written.Any(member => member.Name == name);
        bool isPlainStruct = type is { IsValueType: true, IsRecord: false };
        return new(
            Shell(ObsoleteUse.Warnings(_nesting)),
            AddsTypedEquals: !type.IsRecord && !written.Any(IsExplicitEquals),
            AddsOperators: isPlainStruct && MarkedType.WantsOperators(type) && Lacks("op_Equality") && Lacks("op_Inequality"),
            AddsObjectEquals: isPlainStruct && type.ObjectEquals() is null && type.GetMembers("Equals").All(each => each is IMethodSymbol),
            AddsGetHashCode: isPlainStruct && Lacks("GetHashCode"));
    }

    // A derived record replaces a base's ToString unless that is sealed, as it does without the attribute.
    private bool KeepsToString() => type.Parameterless("ToString")?.IsHandWritten() == true
        || type.BaseType.Lineage().Select(ancestor => ancestor.Parameterless("ToString")).OfType<ISymbol>().FirstOrDefault() is { } nearest
            && (nearest.IsSealed || (!type.IsRecord && !nearest.IsAbstract && nearest.IsUsersCode()));

    // The compiler already reports each of these.
    private bool IsHalfTyped(INamedTypeSymbol part) =>
        !part.CanBeReferencedByName
        || part.TypeParameters.Any(parameter => !parameter.CanBeReferencedByName || parameter.Name == part.Name)
        || part.TypeParameters.Select(parameter => parameter.Name).Distinct().Count() < part.Arity
        || (part.NamespaceName() is { } name && SyntaxFactory.ParseName(name).ContainsDiagnostics)
        || ((INamespaceOrTypeSymbol)part.ContainingSymbol).GetTypeMembers(part.Name, part.Arity).Count(
            twin => !twin.IsFileLocal && twin.ContainingAssembly.IsSameAs(compilation.Assembly)) > 1;

    private bool CanExtend()
    {
        string? obstacle = type.IsStatic ? "it is static"
            : type.IsRefLikeType ? "it is a ref struct"
            : _nesting[0].IsFileLocal ? "a file-local type cannot be extended from another file"
            : TypeFacts.IsInlineArray(type) ? "it is an inline array"
            : null;
        if (obstacle is not null)
        {
            problems.Add(EqualityRules.UnsupportedType.At(type, type.Name, obstacle));
            return false;
        }

        INamedTypeSymbol? closed = _nesting.LastOrDefault(part => !part.DeclaringSyntaxReferences.All(
            reference => reference.GetSyntax() is TypeDeclarationSyntax syntax && syntax.Modifiers.Any(SyntaxKind.PartialKeyword)));
        if (closed is not null)
        {
            problems.Add(EqualityRules.NotPartial.At(closed, closed.Name, type.Name));
        }

        return closed is null;
    }

    private void ReportOldLanguage()
    {
        if (compilation is CSharpCompilation { LanguageVersion: < LanguageVersion.CSharp8 and var version })
        {
            problems.Add(EqualityRules.UnsupportedType.At(
                type, type.Name, $"the project uses C# {version.ToDisplayString()}; set LangVersion to 8 or later"));
        }
    }

    private void ReportHandWrittenMembers()
    {
        if (Clashes().ToList() is [var first, ..] clashes)
        {
            IEnumerable<string> names = clashes.Select(member => member.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat));
            problems.Add(EqualityRules.HandWritten.At(first, string.Join("', '", names)));
        }
    }

    private bool IsExplicitEquals(ISymbol member) =>
        member is IMethodSymbol { ExplicitInterfaceImplementations: [{ ContainingType: var contract }] }
        && contract.Id() == "System.IEquatable`1" && type.IsSameAs(contract.TypeArguments[0]);

    private IEnumerable<ISymbol> Clashes() => type.GetMembers().Where(member => member.IsHandWritten() && member switch
    {
        IMethodSymbol { Name: "op_Equality" or "op_Inequality" } method =>
            MarkedType.WantsOperators(type) && method.Parameters.All(parameter => type.IsSameAs(parameter.Type)),
        IMethodSymbol { Name: "Equals", Parameters: [var other] } method =>
            method.IsOverride || (other.RefKind == RefKind.None && type.IsSameAs(other.Type)) || method.IsSameAs(type.ObjectEquals()),
        IMethodSymbol { Name: "GetHashCode" } method => method is { Parameters: [], Arity: 0 },
        IMethodSymbol { Name: "PrintMembers" } => !type.IsRecord && member.IsSameAs(type.PrintMembers()),
        IMethodSymbol => IsExplicitEquals(member),
        _ => member.Name is "Equals" or "GetHashCode" or "PrintMembers",
    });
}
