using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds lazy sequences that leave a pipeline as its values, with their work still to do.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class LazyValueAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A lazy sequence leaves a pipeline unread",
    "This sequence is lazy and '{0}' hands it on unread, so the policy never sees it fail; read it here with ToList, or use SelectMany",
    Library.Page))
{
    public const string Id = "UF0014";

    /// <summary>Whether a lambda of the call gets the pipeline's values, and so may read them under the policy.</summary>
    internal static bool IsGivenValues(IInvocationOperation call) => call.Arguments.Any(argument =>
        argument.Parameter?.Callback() is { } callback
        && callback.Parameters.Any(given => given.Type.Name is not ("Failure" or "Report" or "Exception" or "CancellationToken")));

    protected override void Register(CompilationStartAnalysisContext context) => context.RegisterUseAction<IInvocationOperation>(Check);

    private static IInvocationOperation? NextCall(IInvocationOperation stage) =>
        stage.Parent is IInvocationOperation next && next.Instance == stage ? next : null;

    private static IInvocationOperation? TerminalThatHandsOn(IInvocationOperation stage)
    {
        var next = NextCall(stage);
        while (next is not null && next.Type.IsPipeline() && !IsGivenValues(next))
        {
            next = NextCall(next);
        }

        return next is null || IsGivenValues(next) || next.TargetMethod.Name.StartsWith("Collect", StringComparison.Ordinal) ? null : next;
    }

    private IEnumerable<Diagnostic> Check(IInvocationOperation stage)
    {
        if (!stage.TargetMethod.MakesPipeline() || TerminalThatHandsOn(stage) is not { } terminal)
        {
            return [];
        }

        var item = ((INamedTypeSymbol)stage.TargetMethod.OriginalDefinition.ReturnType).TypeArguments[0];
        return stage.Arguments
            .Where(argument => item.Is(argument.Parameter?.Callback()?.ReturnType.WithoutTask()))
            .SelectMany(argument => argument.Value.Lambdas())
            .SelectMany(lambda => EscapingSequenceAnalyzer.FailingLater(lambda.Body))
            .Select(value => At(value.Syntax.GetLocation(), terminal.TargetMethod.Name));
    }
}
