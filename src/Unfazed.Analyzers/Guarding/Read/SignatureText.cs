using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Unfazed.Analyzers.Guarding;

/// <summary>The parts of a signature as C#.</summary>
internal static class SignatureText
{
    private static readonly string[] Trimming =
        ["DynamicallyAccessedMembers", "RequiresUnreferencedCode", "RequiresDynamicCode", "RequiresAssemblyFiles"];

    /// <summary>The attributes that the trimmer wants an implementation to repeat, each followed by a space.</summary>
    public static string TrimmingAttributes(this IEnumerable<AttributeData> attributes, string target = "") => string.Concat(attributes
        .Where(each => each.IsOneOf(Trimming) && each.AttributeConstructor is not null)
        .Select(each => $"[{target}{each.AttributeClass!.FullName()}({string.Join(", ", each.ConstructorArguments.Select(Constant))})] "));

    public static string TrimmingAttributes(this IMethodSymbol method) =>
        method.GetAttributes().TrimmingAttributes() + method.GetReturnTypeAttributes().TrimmingAttributes("return: ");

    public static string ReturnType(this NameScope scope, RefKind kind, ITypeSymbol type) =>
        kind switch { RefKind.Ref => "ref ", RefKind.RefReadOnly => "ref readonly ", _ => "" } + scope.Text(type);

    /// <summary>
    /// The parameter as the decorator declares it. Callers see only the guarded type, so defaults and <c>params</c> can go.
    /// </summary>
    public static ParameterModel Parameter(this NameScope scope, IParameterSymbol parameter) =>
        scope.Parameter(parameter, parameter.GetAttributes().TrimmingAttributes(), parameter.Type);

    /// <summary>A lambda would have to repeat a nullability attribute, so its effect moves into the type.</summary>
    public static ParameterModel FallbackParameter(this NameScope scope, IParameterSymbol parameter) => scope.Parameter(
        parameter,
        "",
        !parameter.Type.IsValueType && parameter.GetAttributes().Has("MaybeNull", "MaybeNullWhen", "AllowNull")
            ? parameter.Type.WithNullableAnnotation(NullableAnnotation.Annotated)
            : parameter.Type);

    public static TypeParameterModel TypeParameter(this NameScope scope, ITypeParameterSymbol parameter) =>
        scope.TypeParameter(parameter, canAllowRefStructs: true);

    /// <summary>Before C# 13, a generic type that allows ref structs is guarded for all its other type arguments.</summary>
    public static TypeParameterModel TypeParameter(this NameScope scope, ITypeParameterSymbol parameter, bool canAllowRefStructs)
    {
        string?[] constraints =
        [
            parameter switch
            {
                { HasUnmanagedTypeConstraint: true } => "unmanaged",
                { HasValueTypeConstraint: true } => "struct",
                _ when parameter.ConstraintTypes.Any(IsBaseClass) => null,
                { ReferenceTypeConstraintNullableAnnotation: NullableAnnotation.Annotated } => "class?",
                { HasReferenceTypeConstraint: true } => "class",
                { HasNotNullConstraint: true } => "notnull",
                _ => null,
            },
            .. parameter.ConstraintTypes.Where(CanConstrain).OrderByDescending(IsBaseClass).Select(scope.Text),
            parameter.HasConstructorConstraint ? "new()" : null,
            parameter.AllowsRefLikeType && canAllowRefStructs ? "allows ref struct" : null,
        ];
        string name = scope.NameOf(parameter), list = string.Join(", ", constraints.OfType<string>());
        return new(name, parameter.GetAttributes().TrimmingAttributes(), list.Length == 0 ? "" : $" where {name} : {list}");
    }

    /// <summary>
    /// An explicit implementation inherits its constraints, but takes <c>T?</c> for a nullable struct unless told otherwise.
    /// </summary>
    public static string InheritedConstraint(this NameScope scope, ITypeParameterSymbol parameter) =>
        parameter.IsValueType ? "" : $" where {scope.NameOf(parameter)} : {(parameter.IsReferenceType ? "class" : "default")}";

    private static ParameterModel Parameter(this NameScope scope, IParameterSymbol parameter, string attributes, ITypeSymbol type)
    {
        var (declared, passed) = parameter.RefKind switch
        {
            RefKind.Ref => ("ref ", "ref "),
            RefKind.Out => ("out ", "out "),
            RefKind.In => ("in ", "in "),
            RefKind.RefReadOnlyParameter => ("ref readonly ", "in "),
            _ => ("", ""),
        };
        string lifetime = parameter.RefKind != RefKind.None && parameter.GetAttributes().Has("UnscopedRef")
            ? $"[global::{SymbolFacts.CodeAnalysis}.UnscopedRef] "
            : parameter.ScopedKind != ScopedKind.None && parameter.RefKind != RefKind.Out ? "scoped " : "";

        // A dynamic argument would make the call itself dynamic.
        string name = scope.NameOf(parameter), cast = type.TypeKind == TypeKind.Dynamic && passed.Length == 0 ? "(object)" : "";
        return new($"{attributes}{lifetime}{declared}{scope.Text(type)} {name}", passed, cast + name);
    }

    private static bool IsBaseClass(ITypeSymbol type) => type.TypeKind == TypeKind.Class && CanConstrain(type);

    // Inheriting 'where U : T' can put any type in place of T, also one that C# does not let us write there.
    private static bool CanConstrain(ITypeSymbol type) => type.TypeKind is TypeKind.Interface or TypeKind.TypeParameter
        || (type is { TypeKind: TypeKind.Class, IsSealed: false }
            && type.SpecialType is not (SpecialType.System_Object or SpecialType.System_ValueType or SpecialType.System_Array));

    private static string Constant(TypedConstant constant) => constant.Kind == TypedConstantKind.Enum
        ? FormattableString.Invariant($"({constant.Type!.FullName()})({constant.Value})")
        : constant.ToCSharpString();
}
