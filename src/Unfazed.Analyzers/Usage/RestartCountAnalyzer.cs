using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds stages that go by position in a pipeline that is restarted from the middle.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RestartCountAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A stage counts again after each restart",
    "'{0}' starts again in each run that goes on from '{1}', so a restart changes which items it lets through; {2}",
    Library.Page))
{
    public const string Id = "UF0016";

    protected override void Register(CompilationStartAnalysisContext context) => context.RegisterUseAction<IInvocationOperation>(Check);

    private static bool Counts(IInvocationOperation stage) => stage.TargetMethod.Name switch
    {
        "Skip" => stage.Argument(0)?.ConstantValue.Value is not 0,
        "SkipWhile" or "Take" => true,
        "Where" => stage.TargetMethod.Parameters[0].Callback()?.Parameters.Length == 2,
        _ => false,
    };

    private static bool Restarts(IInvocationOperation stage) => stage.TargetMethod.Name switch
    {
        "StartAt" => stage.Argument(0)?.Bare().ConstantValue.Value is not (0 or 0L),
        var name => name is "WithCheckpoint" or "WithCheckpointAsync",
    };

    private static bool IsMeant(IInvocationOperation counter, IInvocationOperation restart, IInvocationOperation first)
    {
        // StartAt(page * size).Take(size) reads a page, and restarts nothing.
        if (restart.TargetMethod.Name == "StartAt")
        {
            return counter.TargetMethod.Name == "Take"
                && restart.Argument(0).Chain().FirstOrDefault() is IBinaryOperation { OperatorKind: BinaryOperatorKind.Multiply };
        }

        // A checkpoint only saves. SkipWhile(row => row.Id <= saved) may be how the run goes on, unless the source sees to that.
        return counter.TargetMethod.Name != "Take"
            && !first.TargetMethod.Name.StartsWith("ReadPages", StringComparison.Ordinal)
            && counter.Arguments[0].Descendants().Any(part => MayHoldCheckpoint(part, counter));
    }

    private static bool MayHoldCheckpoint(IOperation part, IInvocationOperation counter) => !part.ConstantValue.HasValue && part switch
    {
        ILocalReferenceOperation or IParameterReferenceOperation =>
            !part.Variable()!.DeclaringSyntaxReferences.Any(declared => counter.Arguments[0].Syntax.Span.Contains(declared.Span)),
        IInstanceReferenceOperation or IMemberReferenceOperation { Instance: null } => true,
        _ => false,
    };

    private static string Advice(IInvocationOperation counter, IInvocationOperation restart) => restart.TargetMethod.Name switch
    {
        "StartAt" => "apply it to the source, in front of 'AsFailable'",
        _ when counter.TargetMethod.Name == "Take" => "end on the item itself, with 'TakeWhile'",
        _ => "choose items by what they hold, with 'Where'",
    };

    // Each pair is found from its later stage, which can see the earlier.
    private IEnumerable<Diagnostic> Check(IInvocationOperation last)
    {
        if (!last.TargetMethod.ContainingType.IsPipeline() || !(Counts(last) || Restarts(last)))
        {
            yield break;
        }

        var stages = last.Chain()
            .TakeWhile(link => link is IInvocationOperation call && call.TargetMethod.IsOurs() && call.Type.IsPipeline())
            .Cast<IInvocationOperation>()
            .ToList();
        var restarts = stages.Where(Restarts).Reverse().ToList();
        foreach (var counter in stages.Where(Counts))
        {
            if (restarts.Find(each => !IsMeant(counter, each, stages[stages.Count - 1])) is { } restart
                && (counter == last || restart == last))
            {
                var place = counter.Ancestors().Last() == last.Ancestors().Last() ? counter : last;
                yield return At(place.NameLocation(), counter.TargetMethod.Name, restart.TargetMethod.Name, Advice(counter, restart));
            }
        }
    }
}
