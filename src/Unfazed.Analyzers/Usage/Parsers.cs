using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Recognizes the sources that turn text into typed values as they are read, and throw on text that does not fit.</summary>
internal static class Parsers
{
    /// <summary>Whether the call is a LINQ operator whose lambda parses its item.</summary>
    public static bool IsQuery(IInvocationOperation call) =>
        call.TargetMethod.IsIn("System.Linq")
        && call.TargetMethod.ContainingType.Name != "Queryable"
        && Callees(call).Any(Parses);

    /// <summary>Whether the call is a reader of CsvHelper's, Sep's or System.Text.Json's that converts each row.</summary>
    public static bool IsReader(IInvocationOperation call) => call.TargetMethod switch
    {
        { Name: "GetRecords" or "GetRecordsAsync" or "EnumerateRecords" or "EnumerateRecordsAsync" } method when method.IsIn("CsvHelper") =>
            GivesTypedItems(call) && !MaySkipBadRows(call),
        { Name: "Enumerate" or "EnumerateAsync" or "ParallelEnumerate" } method when method.IsIn("nietras.SeparatedValues") =>
            Callees(call).Any(callee => Parses(callee) || (MapsRow(callee) && GivesTypedItems(call))),
        { Name: "DeserializeAsyncEnumerable" } method when method.IsIn("System.Text.Json") => GivesTypedItems(call),
        _ => false,
    };

    /// <summary>Whether the call keeps out the text that would not parse, as <c>Where(s => int.TryParse(s, out _))</c> does.</summary>
    public static bool Screens(IInvocationOperation call) => Callees(call).Any(callee => callee.Name is "TryParse" or "TryParseExact");

    /// <summary>Whether a policy that names this type is meant for text that does not parse.</summary>
    public static bool IsFailure(ITypeSymbol type) =>
        type.IsIn("CsvHelper") || type.SelfAndBases().Any(kind => kind.Name is "FormatException" or "JsonException" or "XmlException");

    // What the call's delegates are, or call with something other than constants and outside a try of their own.
    private static IEnumerable<IMethodSymbol> Callees(IInvocationOperation call) => call.Arguments
        .SelectMany(argument => argument.Value.Delegates())
        .SelectMany(callback => (callback as IDelegateCreationOperation)?.Target switch
        {
            IMethodReferenceOperation group => [group.Method],
            IAnonymousFunctionOperation lambda =>
                from inner in lambda.Body.OwnDescendants().OfType<IInvocationOperation>()
                where inner.Instance is not null || inner.Argument(0)?.Bare().ConstantValue.HasValue == false
                where !inner.Ancestors().TakeWhile(parent => parent != lambda).Any(Catches)
                select inner.TargetMethod,
            _ => [],
        });

    private static bool Catches(IOperation statement) => statement is ITryOperation { Catches.Length: > 0 };

    private static bool Parses(IMethodSymbol method) =>
        !method.ReturnType.IsOurs()
        && (method.Name is "Parse" or "ParseExact" or "Deserialize" or "DeserializeObject"
            || (method is { ContainingType.Name: "Convert", Name: not "ToString", Parameters: [{ Type: var text }, ..] }
                && text.SpecialType == SpecialType.System_String));

    // The form with an out parameter reports a bad row by returning false.
    private static bool MapsRow(IMethodSymbol method) =>
        method.Parameters.Any(parameter => parameter.Type.IsIn("nietras.SeparatedValues"))
        && !method.Parameters.Any(parameter => parameter.RefKind == RefKind.Out);

    // The configuration that makes CsvHelper skip bad rows is usually written near the reader.
    private static bool MaySkipBadRows(IInvocationOperation call) =>
        call.Syntax.SyntaxTree.GetRoot().DescendantTokens().Any(token => token.ValueText == "ReadingExceptionOccurred");

    private static bool GivesTypedItems(IInvocationOperation call) =>
        call.Type is INamedTypeSymbol { TypeArguments: [var item] } && !IsRaw(item) && !HasOnlyRawMembers(item);

    private static bool IsRaw(ITypeSymbol type) => type switch
    {
        { SpecialType: SpecialType.System_String or SpecialType.System_Object } or { TypeKind: TypeKind.Dynamic } => true,
        IArrayTypeSymbol array => IsRaw(array.ElementType),
        INamedTypeSymbol { IsGenericType: true } generic when generic.IsIn("System") => generic.TypeArguments.All(IsRaw),
        _ => type.IsOurs() || type.IsIn("System.Text.Json"),
    };

    private static bool HasOnlyRawMembers(ITypeSymbol type) =>
        type is INamedTypeSymbol
        && !type.IsIn("System")
        && type.SelfAndBases().SelectMany(owner => owner.GetMembers().OfType<IPropertySymbol>())
            .Where(property => property is { DeclaredAccessibility: Accessibility.Public, IsStatic: false })
            .All(property => IsRaw(property.Type));
}
