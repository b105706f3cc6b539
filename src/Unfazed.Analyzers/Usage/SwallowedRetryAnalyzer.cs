using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds retries whose every failure is handled before they can see it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SwallowedRetryAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A policy inside a retry leaves it nothing to retry",
    "'{0}' handles the failure before the retry sees it, so nothing is retried; put the retry inside the policy",
    Library.Page))
{
    public const string Id = "UF0012";

    protected override void Register(CompilationStartAnalysisContext context) => context.RegisterUseAction<IInvocationOperation>(Check);

    /// <summary>The call that an attempt consists of: its lambda's whole body, or the Wrap that made its delegate.</summary>
    private static IInvocationOperation? OnlyCall(IOperation attempt)
    {
        if (attempt.Lambdas().ToList() is not [var lambda])
        {
            return attempt.Bare() as IInvocationOperation;
        }

        var value = lambda.Body.Operations.Where(step => step is not IReturnOperation { ReturnedValue: null }).ToList() switch
        {
            [IExpressionStatementOperation { Operation: ISimpleAssignmentOperation assignment }] => assignment.Value,
            [IExpressionStatementOperation statement] => statement.Operation,
            [IReturnOperation exit] => exit.ReturnedValue,
            _ => null,
        };

        // What computes an argument runs outside the policy, and is retried.
        return value.Producer() is { } call && !call.Arguments.SelectMany(Operations.OwnDescendants).Any(RunsCode) ? call : null;
    }

    private static bool RunsCode(IOperation part) => part is IInvocationOperation or IObjectCreationOperation or IAwaitOperation;

    private static KnownPolicy? PolicyOf(IInvocationOperation call) => call.TargetMethod switch
    {
        { IsStatic: true, Name: "Try" or "TryAsync" } method when method.IsOurs() => new(PolicyEffect.Ignores, [], HasGaps: false),
        { Name: "Apply" or "Catches" } => null,
        var method => method.ContainingType.IsPolicy() ? KnownPolicy.Of(call.Instance) : null,
    };

    private static IOperation? Setting(IOperation? retry, string name)
    {
        var initializer = retry.Chain().FirstOrDefault() switch
        {
            IObjectCreationOperation creation => creation.Initializer,
            IWithOperation copy => copy.Initializer,
            _ => null,
        };
        return initializer?.Initializers.OfType<ISimpleAssignmentOperation>()
            .FirstOrDefault(setting => (setting.Target as IPropertyReferenceOperation)?.Property.Name == name)?.Value;
    }

    /// <summary>The X of <c>When = e => e is X</c>.</summary>
    private static ITypeSymbol? RetriedType(IOperation? retry) =>
        Setting(retry, "When")?.Lambdas().ToList() is [{ Body.Operations: [IReturnOperation { ReturnedValue: IIsTypeOperation test }] }]
        && test.ValueOperand.Bare() is IParameterReferenceOperation
            ? test.TypeOperand
            : null;

    private IEnumerable<Diagnostic> Check(IInvocationOperation retry)
    {
        // Until judges the value, so a failed Result is retried there. An attempt's timeout passes a policy as cancellation.
        if (retry.TargetMethod.ContainingType.IsOurs("Retry")
            && !retry.TargetMethod.Name.Contains("Until")
            && retry.Argument(0) is { Type.TypeKind: TypeKind.Delegate } attempt
            && OnlyCall(attempt) is { } call
            && PolicyOf(call) is { Effect: not PolicyEffect.Throws } policy
            && (policy.MatchesEverything || (RetriedType(retry.Instance) is { } retried && policy.Matches(retried)))
            && Setting(retry.Instance, "AttemptTimeout") is null)
        {
            yield return At(call.NameLocation(), call.TargetMethod.Name);
        }
    }
}
