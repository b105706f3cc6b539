using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds parsing that stands in front of AsFailable, where the policy does not cover it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ParsingSourceAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A pipeline's source parses as it is read",
    "'{0}' parses before the pipeline starts, so the first bad item ends the run and the policy never sees it; {1}",
    Library.Page))
{
    public const string Id = "UF0013";

    /// <summary>The earliest call that parses while the source is read.</summary>
    internal static IInvocationOperation? ParserIn(IOperation? source)
    {
        IInvocationOperation? parser = null;
        foreach (var call in source.Chain().OfType<IInvocationOperation>())
        {
            if (Parsers.IsReader(call))
            {
                return call;
            }

            if (!LazySequence.IsLazy(call.TargetMethod) || call.TargetMethod.ContainingType.IsPipeline())
            {
                break;
            }

            parser = Parsers.Screens(call) ? null : Parsers.IsQuery(call) ? call : parser;
        }

        return parser;
    }

    protected override void Register(CompilationStartAnalysisContext context) =>
        context.RegisterOperationAction(Check, OperationKind.Invocation);

    // Under any other policy, a bad item would end the run wherever it was parsed.
    private static bool MaySkipBadItems(IOperation? policy) => KnownPolicy.Of(policy) switch
    {
        null => true,
        { Effect: PolicyEffect.Throws } => false,
        var known => known.MatchesEverything || known.Named.Any(Parsers.IsFailure),
    };

    private static string Advice(IInvocationOperation parser) => parser.TargetMethod switch
    {
        var method when method.IsIn("System.Linq") => "move it after 'AsFailable'",
        var method when method.IsIn("System.Text.Json") => "read each item as a JsonElement, and deserialize it after 'AsFailable'",
        var method when method.Name.EndsWith("Async", StringComparison.Ordinal) => "use 'Failable.ReadAsync'",
        _ => "use 'Failable.Read'",
    };

    private void Check(OperationAnalysisContext context)
    {
        var start = (IInvocationOperation)context.Operation;
        if (start.TargetMethod.IsOurs("AsFailable")
            && ParserIn(start.Argument(0)) is { } parser
            && MaySkipBadItems(start.PolicyArgument()))
        {
            context.ReportDiagnostic(At(start.NameLocation(), parser.TargetMethod.Name, Advice(parser)));
        }
    }
}
