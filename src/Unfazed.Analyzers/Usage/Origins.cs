using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Follows a value back through the locals, fields and properties that are assigned once.</summary>
internal static class Origins
{
    /// <summary>The value, what it was called on, what that was called on, and so on. A variable gives way to its only value.</summary>
    public static IEnumerable<IOperation> Chain(this IOperation? value)
    {
        var followed = new HashSet<SyntaxNode>();
        for (var link = value?.Bare(); link is not null;)
        {
            if (link is IConditionalAccessInstanceOperation)
            {
                link = Tested(link);
            }
            else if (link is IAwaitOperation && link.Producer() is { } awaited)
            {
                link = awaited;
            }
            else if (link.OnlyValue() is { } given && followed.Add(given.Syntax))
            {
                link = given.Bare();
            }
            else
            {
                yield return link;
                link = (link as IInvocationOperation)?.Receiver();
            }
        }
    }

    /// <summary>The delegates of an argument, where a local gives way to its only value.</summary>
    public static IEnumerable<IOperation> DelegatesThroughLocals(this IOperation argument) =>
        DelegatesBehind(argument, mention => mention is ILocalReferenceOperation, followed: []);

    /// <summary>The same through fields and properties too, so the delegates may be in another file.</summary>
    public static IEnumerable<IOperation> DelegatesThroughVariables(this IOperation argument) =>
        DelegatesBehind(argument, _ => true, followed: []);

    /// <summary>The one value that the variable is ever given. Null if it has several, or if code elsewhere could give it one.</summary>
    public static IOperation? OnlyValue(this IOperation mention)
    {
        var values = mention switch
        {
            ILocalReferenceOperation local => ValuesOf(local),
            IMemberReferenceOperation member when IsSetOnlyByItsType(member.Member) && mention.SemanticModel is { } model =>
                ValuesOf(member.Member.OriginalDefinition, model),
            _ => [],
        };
        return values.Take(2).ToList() is [var only] ? only : null;
    }

    public static bool IsWritten(this IOperation mention) => mention.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == mention,
        IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation alias } => alias.Symbol.IsRef,
        ITupleOperation tuple => tuple.IsWritten(),
        _ => false,
    };

    private static IEnumerable<IOperation> DelegatesBehind(IOperation value, Func<IOperation, bool> follows, SyntaxNode[] followed) =>
        value.Elements().SelectMany(found =>
        {
            // new Action(save) calls save.
            var mention = found is IDelegateCreationOperation { Target: not IMethodReferenceOperation } copy ? copy.Target : found;
            return follows(mention) && mention.OnlyValue() is { } given && !followed.Contains(given.Syntax)
                ? DelegatesBehind(given, follows, [.. followed, given.Syntax])
                : found.Delegates();
        });

    // The x of x?.Call().
    private static IOperation? Tested(IOperation placeholder) => placeholder.Ancestors().OfType<IConditionalAccessOperation>()
        .FirstOrDefault(access => !access.Operation.DescendantsAndSelf().Contains(placeholder))?.Operation.Bare();

    private static bool IsSetOnlyByItsType(ISymbol member) => member switch
    {
        IFieldSymbol field => field.IsReadOnly || field.DeclaredAccessibility == Accessibility.Private,
        IPropertySymbol { IsVirtual: false, IsAbstract: false, IsOverride: false, IsIndexer: false } property =>
            property.SetMethod is null or { DeclaredAccessibility: Accessibility.Private },
        _ => false,
    };

    // Null stands for a value that is not written out, such as that of an out argument.
    private static IEnumerable<IOperation?> Assigned(IEnumerable<IOperation?> mentions) => mentions
        .Where(mention => mention?.IsWritten() == true)
        .Select(mention => (mention!.Parent as ISimpleAssignmentOperation)?.Value);

    private static IEnumerable<IOperation?> ValuesOf(ILocalReferenceOperation mention)
    {
        var declarator = mention.Ancestors().LastOrDefault()?.Descendants().OfType<IVariableDeclaratorOperation>()
            .FirstOrDefault(candidate => candidate.Symbol.Is(mention.Local));
        if (declarator is null)
        {
            return [];
        }

        var assigned = Assigned(mention.Local.References(mention));
        return declarator.Initializer is { } initializer ? assigned.Prepend(initializer.Value) : assigned;
    }

    private static IEnumerable<IOperation?> ValuesOf(ISymbol member, SemanticModel model)
    {
        if (member.DeclaringSyntaxReferences is not [var declaration] || !model.Compilation.ContainsSyntaxTree(declaration.SyntaxTree))
        {
            return [];
        }

        var mentions = member.ContainingType.DeclaringSyntaxReferences
            .SelectMany(part => part.GetSyntax().DescendantNodes().OfType<IdentifierNameSyntax>())
            .Where(name => name.Identifier.ValueText == member.Name)
            .Select(WholeMention)
            .Where(MayBeWritten)
            .Select(mention => Bind(mention, model))
            .Where(mention => member.Is((mention as IMemberReferenceOperation)?.Member.OriginalDefinition));
        return Declared(declaration.GetSyntax(), model).Select(AsValue).Concat(Assigned(mentions));
    }

    // The syntax of a lambda or a method group binds to what the delegate is made of, and not to the delegate.
    private static IOperation? AsValue(IOperation? bound) => bound?.Parent as IDelegateCreationOperation ?? bound;

    private static IEnumerable<IOperation?> Declared(SyntaxNode declaration, SemanticModel model) => declaration switch
    {
        PropertyDeclarationSyntax { ExpressionBody: { } body } => [Bind(body.Expression, model)],
        PropertyDeclarationSyntax { AccessorList.Accessors: var accessors }
            when accessors.Any(accessor => accessor.Body is not null || accessor.ExpressionBody is not null) => [null],
        PropertyDeclarationSyntax { Initializer: { } initializer } => [Bind(initializer.Value, model)],
        VariableDeclaratorSyntax { Initializer: { } initializer } => [Bind(initializer.Value, model)],
        PropertyDeclarationSyntax or VariableDeclaratorSyntax => [],
        _ => [null],
    };

    private static ExpressionSyntax WholeMention(IdentifierNameSyntax name) => name.Parent switch
    {
        MemberAccessExpressionSyntax access when access.Name == name => access,
        MemberBindingExpressionSyntax binding => binding,
        _ => name,
    };

    // Spares the binding of every method that only calls the member.
    private static bool MayBeWritten(ExpressionSyntax mention) =>
        mention.Parent is AssignmentExpressionSyntax or RefExpressionSyntax or ArgumentSyntax { Parent: TupleExpressionSyntax }
            or ArgumentSyntax { RefKindKeyword.RawKind: not 0 };

#pragma warning disable RS1030 // A shared policy or a helper is often declared in a file of its own, and only that one node is bound.
    public static IOperation? Bind(SyntaxNode node, SemanticModel model) =>
        (node.SyntaxTree == model.SyntaxTree ? model : model.Compilation.GetSemanticModel(node.SyntaxTree)).GetOperation(node);
#pragma warning restore RS1030
}
