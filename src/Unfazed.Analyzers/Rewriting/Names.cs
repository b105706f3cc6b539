using Microsoft.CodeAnalysis;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Rewriting;

/// <summary>Names that mean the right thing at a place in the user's code.</summary>
internal static class Names
{
    /// <summary>The shortest name of the type that the file's usings allow.</summary>
    public static string Of(string metadataName, SyntaxNode place, SemanticModel model) =>
        model.Compilation.GetTypeByMetadataName(metadataName)?.ToMinimalDisplayString(model, place.SpanStart) ?? metadataName;

    /// <summary>The name of <c>OnError</c>, which many classes hide with a method of their own.</summary>
    public static string OfOnError(SyntaxNode place, SemanticModel model, bool isImported) =>
        isImported && model.LookupSymbols(place.SpanStart, name: "OnError").All(Library.IsOurs) ? "OnError" : "Unfazed.OnError";

    /// <summary>A name for a new parameter that hides nothing which <paramref name="scope"/> mentions.</summary>
    public static string Unused(SyntaxNode scope, params string[] wishes)
    {
        var taken = new HashSet<string>(scope.DescendantTokens().Select(token => token.ValueText));
        return wishes
            .Concat(Enumerable.Range(2, taken.Count + 1).Select(number => wishes.Last() + number))
            .First(name => !taken.Contains(name));
    }

    /// <summary>Whether <c>_ = x</c> discards here, and assigns to no variable.</summary>
    public static bool CanDiscard(SyntaxNode place, SemanticModel model) => model.LookupSymbols(place.SpanStart, name: "_").IsEmpty;
}
