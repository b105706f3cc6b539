using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Unfazed.Analyzers.Guarding;

/// <summary>
/// The type that one <c>[Guarded]</c> names, seen from the assembly that asks. The generator and the analyzer share this view.
/// </summary>
internal sealed class GuardTarget
{
    public const string AttributeName = "Unfazed.GuardedAttribute";

    private readonly string _plainHintName;

    private GuardTarget(INamedTypeSymbol type, INamedTypeSymbol? attribute, Compilation compilation)
    {
        Type = type;
        Compilation = compilation;
        Aliases = new(compilation);
        LibraryAlias = Aliases.Of(attribute);
        Interfaces = type.TypeKind == TypeKind.Interface
            ? [type, .. type.AllInterfaces.Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)]
            : [];
        Overridable = type.DelegateInvokeMethod is { } invoke
            ? [invoke]
            : [.. Interfaces.SelectMany(each => each.GetMembers()).Where(IsOverridable)];
        Forwarded = [.. Overridable.Where(member => !member.IsStatic && CanSee(member))];

        // Unbound, so that renaming a type parameter does not rename a public class.
        var named = type is { IsDefinition: true, IsGenericType: true } ? type.ConstructUnboundGenericType() : type;
        _plainHintName = named.HintName("Guard");

        // Aliases exist to tell apart two types of one name.
        AliasPrefix = string.Concat(type.Parts().Select(Aliases.Of).OfType<string>().Select(alias => alias.TrimStart('@') + "."));
    }

    public INamedTypeSymbol Type { get; }

    public Compilation Compilation { get; }

    public LanguageVersion Language => ((CSharpCompilation)Compilation).LanguageVersion;

    /// <summary>Generated code has static lambdas, <c>not</c> patterns and <c>T?</c> for any <c>T</c>.</summary>
    public bool HasModernLanguage => Language >= LanguageVersion.CSharp9;

    public bool CanAllowRefStructs => Language >= LanguageVersion.CSharp13;

    public ExternAliases Aliases { get; }

    /// <summary>The alias behind which this project has Unfazed itself, if any.</summary>
    public string? LibraryAlias { get; }

    public string Identity => AliasPrefix + Type.Identity();

    /// <summary>The members that an implementation can have, inherited ones included.</summary>
    public IReadOnlyList<ISymbol> Overridable { get; }

    /// <summary>The members that the decorator has.</summary>
    public IReadOnlyList<ISymbol> Forwarded { get; }

    public string HintName => AliasPrefix + _plainHintName;

    public string ClassName => ClassNameFor(HintName);

    /// <summary>The type's own and those of the types around it, outermost first. A closed generic type has none.</summary>
    public IEnumerable<ITypeParameterSymbol> TypeParameters =>
        Type.IsDefinition ? Type.WithContainers().Reverse().SelectMany(each => each.TypeParameters) : [];

    /// <summary>Every type that generated code has to name.</summary>
    public IEnumerable<ITypeSymbol> MentionedTypes => Interfaces.Prepend(Type)
        .Concat(TypeParameters.SelectMany(parameter => parameter.ConstraintTypes))
        .Concat(Forwarded.SelectMany(member => member.SignatureTypes()))
        .SelectMany(type => type.Parts());

    /// <summary>Only the assembly that declares a type offers its guard to others, so that no project ever sees two.</summary>
    public Reach Reach => !Type.IsDefinition || !IsOwn ? Reach.ThisAssembly
        : Type.WithContainers().All(each => each.DeclaredAccessibility == Accessibility.Public) ? Reach.Public
        : Reach.Internal;

    /// <summary>Only friend assemblies could see an internal guard. Without any, the attribute would only risk a clash.</summary>
    public Hiding Hiding => Reach != Reach.ThisAssembly || !HasFriends ? Hiding.None
        : Compilation.Assembly.GetTypeByMetadataName("Microsoft.CodeAnalysis.EmbeddedAttribute") is { IsFileLocal: false }
            ? Hiding.WithExistingAttribute
            : Hiding.WithOwnAttribute;

    public bool IsAccessible => CanSee(Type) && !Type.Parts().Any(part => part is INamedTypeSymbol { IsFileLocal: true });

    public bool HasGuardHere => GuardIn(Compilation.Assembly, HintName) is not null;

    public bool HasGuardElsewhere =>
        Type.IsDefinition && !IsOwn && GuardIn(Type.ContainingAssembly, _plainHintName) is { } guard && CanSee(guard);

    private IReadOnlyList<INamedTypeSymbol> Interfaces { get; }

    private string AliasPrefix { get; }

    private bool HasFriends => Compilation.Assembly.GetAttributes()
        .Any(attribute => attribute.AttributeClass.Is("System.Runtime.CompilerServices", "InternalsVisibleToAttribute"));

    private bool IsOwn => SymbolEqualityComparer.Default.Equals(Type.ContainingAssembly, Compilation.Assembly);

    /// <summary>Null unless the attribute names an interface or a delegate type in one of the two lawful ways.</summary>
    public static GuardTarget? Of(AttributeData attribute, ISymbol owner, Compilation compilation)
    {
        object? named = owner is IAssemblySymbol ? attribute.ConstructorArguments.FirstOrDefault().AsType()
            : attribute.ConstructorArguments.IsEmpty ? owner
            : null;
        return named is INamedTypeSymbol { TypeKind: TypeKind.Interface or TypeKind.Delegate } type
            ? new(type.IsUnboundGenericType ? type.OriginalDefinition : type, attribute.AttributeClass, compilation)
            : null;
    }

    public bool CanSee(ISymbol symbol) => Compilation.IsSymbolAccessibleWithin(symbol, Compilation.Assembly);

    /// <summary>Whether the source is half typed, so that code generated from it would only add errors.</summary>
    public bool HasErrors(CancellationToken cancellationToken) =>
        MentionedTypes.Any(type => type.TypeKind == TypeKind.Error || (type is INamedTypeSymbol && LacksName(type)))
        || Forwarded.Any(member => !member.Methods().Any())
        || Interfaces.Prepend(Type)
            .SelectMany(type => type.DeclaringSyntaxReferences)
            .SelectMany(reference => reference.GetSyntax(cancellationToken).GetDiagnostics())
            .Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);

    private static bool LacksName(ISymbol? symbol) =>
        symbol is not (null or INamespaceSymbol { IsGlobalNamespace: true })
        && (symbol.Name.Length == 0 || LacksName(symbol.ContainingSymbol));

    private static bool IsOverridable(ISymbol member) => (member.IsAbstract || member.IsVirtual) && !member.IsSealed && member switch
    {
        IMethodSymbol method => method.AssociatedSymbol is null && method.ExplicitInterfaceImplementations.IsEmpty,
        IPropertySymbol property => property.ExplicitInterfaceImplementations.IsEmpty,
        IEventSymbol @event => @event.ExplicitInterfaceImplementations.IsEmpty,
        _ => false,
    };

    private static string ClassNameFor(string hintName) => hintName.Replace(".g.cs", "").Replace('.', '_');

    private static INamedTypeSymbol? GuardIn(IAssemblySymbol assembly, string hintName) =>
        assembly.GetTypeByMetadataName("Unfazed." + ClassNameFor(hintName));
}
