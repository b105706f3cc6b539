using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds the calls whose handled failures reach no logger and no handler.</summary>
internal static class Silence
{
    /// <summary>The policy of a call or a terminal, if only what the call returns can tell of a failure.</summary>
    public static KnownPolicy? Of(IInvocationOperation call) =>
        call.TargetMethod.IsOurs() && KnownPolicy.Of(UnwatchedPolicy(call)) is { Effect: PolicyEffect.Ignores } policy ? policy : null;

    private static IOperation? UnwatchedPolicy(IInvocationOperation call)
    {
        if (call.TargetMethod.ContainingType.IsPolicy())
        {
            return call.Arguments.Any(Watches) || call.Arguments.Any(HoldsKeptTasks) ? null : call.Instance;
        }

        var stages = call.Receiver().Chain().TakeWhile(link => link.Type.IsPipeline()).ToList();
        return stages.All(link => link is IInvocationOperation stage && stage.TargetMethod.IsOurs() && !stage.Arguments.Any(Watches))
            ? ((IInvocationOperation?)stages.LastOrDefault())?.PolicyArgument()
            : null;
    }

    /// <summary>Whether the argument is shown the run's failures, or makes the first one end it.</summary>
    private static bool Watches(IArgumentOperation argument) => argument.Parameter switch
    {
        { Type.Name: "IProgress" } => true,
        { ContainingSymbol.Name: "MaxFailures" } => argument.Value.ConstantValue.Value is 0,
        { ContainingSymbol.Name: "TraceEachItem" } => true,

        // Its lambdas only sort failures.
        { ContainingSymbol.Name: "PauseOnOutage" } => false,
        var parameter => parameter?.Callback()?.Parameters.Any(shown => shown.Type.Name is "Failure" or "Report" or "Exception") == true,
    };

    // Tasks that the caller keeps still hold their failures.
    private static bool HoldsKeptTasks(IArgumentOperation argument) =>
        argument.Parameter?.Type is INamedTypeSymbol { TypeArguments: [var item] }
        && item.IsAwaitable()
        && (argument.Value.Bare() is ICollectionExpressionOperation list ? list.Elements : [argument.Value])
            .Any(tasks => tasks.Bare().Variable() is not null);
}
