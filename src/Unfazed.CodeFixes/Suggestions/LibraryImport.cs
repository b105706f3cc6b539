using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Unfazed.Analyzers.Rewriting;
using Unfazed.Analyzers.Usage;

namespace Unfazed.CodeFixes;

/// <summary>Adds <c>using Unfazed;</c> to a file that does not use the library yet.</summary>
internal static class LibraryImport
{
    private const string Namespace = "Unfazed";

    /// <summary>The edits that new code can build on, best first, each with whether the namespace is then imported.</summary>
    public static IEnumerable<(Func<Edit> Start, bool IsImported)> Choices(SyntaxNode place, SemanticModel model)
    {
        if (IsAt(place, model))
        {
            yield return (() => new Edit(), true);
        }
        else if (!WouldClash(model))
        {
            yield return (() => Add(place, model), true);
        }

        yield return (() => new Edit(), false);
    }

    private static bool IsAt(SyntaxNode place, SemanticModel model) =>
        model.LookupNamespacesAndTypes(place.SpanStart, name: "Failable").Any(found => found.IsOurs());

    /// <summary>Whether the file uses a type or an extension method named like one of ours, which the import could take over.</summary>
    private static bool WouldClash(SemanticModel model)
    {
        var types = model.Compilation.GetTypeByMetadataName(Namespace + ".OnError")!.ContainingNamespace.GetTypeMembers()
            .Where(type => type.DeclaredAccessibility == Accessibility.Public)
            .ToList();
        var extensions = types.SelectMany(type => type.GetMembers())
            .OfType<IMethodSymbol>()
            .Where(method => method is { IsExtensionMethod: true, DeclaredAccessibility: Accessibility.Public })
            .ToLookup(method => method.Name);
        var names = new HashSet<string>(types.Select(type => type.Name));
        return model.SyntaxTree.GetRoot().DescendantNodes()
            .OfType<SimpleNameSyntax>()
            .Where(name => names.Contains(name.Identifier.ValueText) || extensions.Contains(name.Identifier.ValueText))
            .Any(name => model.GetSymbolInfo(name).Symbol switch
            {
                INamedTypeSymbol type => names.Contains(type.Name),
                IMethodSymbol { ReducedFrom: not null } method => extensions[method.Name].Any(ours => MayApply(ours, name)),
                _ => false,
            });

        bool MayApply(IMethodSymbol ours, SimpleNameSyntax name) =>
            name.Parent is not MemberAccessExpressionSyntax access
            || model.GetTypeInfo(access.Expression).Type is not { } receiver
            || ours.ReduceExtensionMethod(receiver) is not null;
    }

    /// <summary>Puts it in order among the other imports.</summary>
    private static Edit Add(SyntaxNode place, SemanticModel model)
    {
        var text = model.SyntaxTree.GetText();
        var file = model.SyntaxTree.GetCompilationUnitRoot();
        string directive = $"using {Namespace};", newLine = Layout.NewLine(text);
        var imports = place.Ancestors().OfType<BaseNamespaceDeclarationSyntax>().SelectMany(space => space.Usings).Concat(file.Usings)
            .Where(each => each.Alias is null && each.StaticKeyword.IsKind(SyntaxKind.None) && each.GlobalKeyword.IsKind(SyntaxKind.None))
            .TakeWhile(each => !each.GetLeadingTrivia().Any(SyntaxKind.IfDirectiveTrivia))
            .ToList();
        if (imports.LastOrDefault(SortsBefore) is { } previous)
        {
            int end = text.Lines.GetLineFromPosition(previous.Span.End).End;
            return new Edit().Insert(end, newLine + Layout.Indentation(text, previous.SpanStart) + directive);
        }

        if (imports.FirstOrDefault() is { } next)
        {
            return new Edit().Insert(next.SpanStart, directive + newLine + Layout.Indentation(text, next.SpanStart));
        }

        // A comment before a namespace is the file's header. One before a type or a statement belongs to that.
        var first = file.AttributeLists.Concat<SyntaxNode>(file.Members).First();
        int start = first is BaseNamespaceDeclarationSyntax ? first.SpanStart : first.FullSpan.Start;
        return new Edit().Insert(start, directive + newLine + newLine);
    }

    private static bool SortsBefore(UsingDirectiveSyntax import) =>
        string.Compare(import.NamespaceOrType.ToString(), Namespace, StringComparison.OrdinalIgnoreCase) < 0;
}
