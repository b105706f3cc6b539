using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>A handler's call to an <c>ILogger</c> that <c>OnError.Log</c> can make with nothing lost but the wording.</summary>
/// <param name="Logger">The logger.</param>
/// <param name="Level">The member of <c>LogLevel</c>.</param>
/// <param name="Label">What the call logs of the item. The policy must log no more than that.</param>
internal sealed record PolicyLog(SyntaxNode Logger, string Level, SyntaxNode Label)
{
    /// <summary>Null unless the call has the shape of <c>logger.LogError(e, "… {Id}", item.Id)</c>.</summary>
    public static PolicyLog? Of(IOperation? handler, KeepGoingLoop loop) =>
        handler is IInvocationOperation { TargetMethod: { ContainingType.Name: "LoggerExtensions", Name: not "Log" } method } call
        && method.IsIn("Microsoft.Extensions.Logging")
        && call.Syntax is InvocationExpressionSyntax { ArgumentList.Arguments.Count: 3 }
        && call.Arguments is [var logger, var exception, { Value.ConstantValue.HasValue: true }, { Value: var values }]
        && Root(logger.Value) is var owner and (IParameterReferenceOperation or ILocalReferenceOperation or IMemberReferenceOperation)
        && !IsDeclaredIn(owner, loop.Syntax)
        && exception.Parameter!.Type.Name == nameof(Exception)
        && IsDeclaredIn(exception.Value.Bare(), loop.Policy.Clause)
        && values is IArrayCreationOperation { IsImplicit: true, Initializer.ElementValues: [var label] }
        && loop.Item.Is(Root(label).Variable())
            ? new(logger.Value.Syntax, method.Name.Substring("Log".Length), label.Syntax)
            : null;

    private static bool IsDeclaredIn(IOperation mention, SyntaxNode scope) =>
        mention is ILocalReferenceOperation { Local.Locations: [var place] } && scope.Span.Contains(place.SourceSpan);

    // The a of a.B.C.
    private static IOperation Root(IOperation value) => value.Bare() switch
    {
        IPropertyReferenceOperation { Arguments.Length: > 0 } indexer => indexer,
        IMemberReferenceOperation { Instance: { } owner and not IInstanceReferenceOperation } => Root(owner),
        var root => root,
    };
}
