using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>
/// Runs the checks that may report outside the operation that they are given, such as in a lambda that a local holds. From an operation
/// action, such a finding would show in a build, but not while typing or to a fix.
/// </summary>
internal static class LibraryUses
{
    // To walk a member costs more than all the checks, so they share one walk.
    private static readonly ConditionalWeakTable<IOperation, IOperation[]> ByBlock = new();

    /// <summary>Has each call of Unfazed, each argument of one, or each variable of a scope checked, as the type selects.</summary>
    public static void RegisterUseAction<T>(this CompilationStartAnalysisContext context, Func<T, IEnumerable<Diagnostic>> check)
        where T : IOperation =>
        context.RegisterOperationBlockAction(member =>
        {
            // A lambda that two calls share is found twice.
            var findings = member.OperationBlocks.SelectMany(block => ByBlock.GetValue(block, In)).OfType<T>().SelectMany(check);
            foreach (var sameSpot in findings.GroupBy(finding => finding.Location))
            {
                member.ReportDiagnostic(sameSpot.First());
            }
        });

    private static IOperation[] In(IOperation block) => [.. block.DescendantsAndSelf().Where(IsUse)];

    private static bool IsUse(IOperation operation) => operation switch
    {
        IInvocationOperation call => call.TargetMethod.IsOurs(),
        IArgumentOperation argument => argument.Parameter.IsOurs(),
        _ => operation is IVariableDeclaratorOperation declarator && declarator.Symbol.Type.IsScope(),
    };
}
