using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>What the compiler says when generated code names an obsolete or experimental symbol.</summary>
internal static class ObsoleteUse
{
    private const string Obsolete = "System.ObsoleteAttribute";

    public static bool IsError(IEnumerable<ISymbol> symbols) => symbols.SelectMany(symbol => symbol.GetAttributes())
        .Any(attribute => attribute.AttributeClass.Id() == Obsolete && attribute.ConstructorArguments is [_, { Value: true }]);

    public static IEnumerable<string> Warnings(IEnumerable<ISymbol> symbols) =>
        symbols.SelectMany(symbol => symbol.GetAttributes()).Select(Warning).OfType<string>();

    private static string? Warning(AttributeData attribute) => attribute.AttributeClass.Id() switch
    {
        Obsolete => attribute.NamedArguments.FirstOrDefault(argument => argument.Key == "DiagnosticId").Value.Value as string
            ?? (attribute.ConstructorArguments is [{ Value: string }, ..] ? "CS0618" : "CS0612"),
        "System.Diagnostics.CodeAnalysis.ExperimentalAttribute" => attribute.ConstructorArguments.FirstOrDefault().Value as string,
        _ => null,
    };
}
