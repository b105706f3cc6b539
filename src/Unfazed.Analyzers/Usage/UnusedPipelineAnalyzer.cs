using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds pipelines that no terminal can reach.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnusedPipelineAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A pipeline is built and never run",
    "This pipeline is never run: a stage only returns a new pipeline, and a terminal such as ToBatch or ForEach runs it",
    Library.Page))
{
    public const string Id = "UF0003";

    protected override void Register(CompilationStartAnalysisContext context)
    {
        context.RegisterOperationAction(CheckStatement, OperationKind.ExpressionStatement);
        context.RegisterOperationAction(CheckLocal, OperationKind.VariableDeclarator);
    }

    // AsEnumerable and AsResults are as lazy as a stage. The declared type keeps out an Aggregate that happens to return a sequence.
    private static bool OnlyBuilds(IOperation value) =>
        value.Bare() is IInvocationOperation { TargetMethod.OriginalDefinition: var method }
        && method.IsOurs()
        && (method.ReturnType.IsPipeline()
            || (method.ContainingType.IsPipeline() && method.ReturnType.Name is "IEnumerable" or "IAsyncEnumerable"));

    /// <summary>Whether the mention is no more than a side of <c>pipeline = pipeline.Where(…)</c>.</summary>
    private static bool OnlyExtends(IOperation mention, ILocalSymbol local)
    {
        var value = mention;
        while (value.Parent is IInvocationOperation stage && stage.Instance == value && OnlyBuilds(stage))
        {
            value = stage;
        }

        return value.Parent is ISimpleAssignmentOperation { Parent: IExpressionStatementOperation } assignment
            && local.Is(assignment.Target.Variable());
    }

    private void CheckStatement(OperationAnalysisContext context)
    {
        var statement = (IExpressionStatementOperation)context.Operation;
        if (OnlyBuilds(statement.Operation) && !statement.IsExpectedToThrow())
        {
            context.ReportDiagnostic(At(statement.Operation.Syntax.GetLocation()));
        }
    }

    private void CheckLocal(OperationAnalysisContext context)
    {
        if (context.Operation is IVariableDeclaratorOperation { Symbol: { Name: not "_" } local, Initializer.Value: var value }
            && OnlyBuilds(value)
            && local.References(value).All(mention => OnlyExtends(mention, local)))
        {
            context.ReportDiagnostic(At(local.Locations[0]));
        }
    }
}
