using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Looks inside the values that only carry others.</summary>
internal static class Wrappers
{
    /// <summary>Each value that leaves the body, bare or wrapped.</summary>
    public static IEnumerable<IOperation> ReturnedContents(this IOperation body) => body.ReturnedValues().SelectMany(Contents);

    /// <summary>The value, or what it carries if it is a tuple, an anonymous object, a task, a Result or an Option.</summary>
    private static IEnumerable<IOperation> Contents(this IOperation value) => value.Branches().SelectMany(branch => branch.Bare() switch
    {
        ITupleOperation tuple => tuple.Elements.SelectMany(Contents),
        IAnonymousObjectCreationOperation made => made.Initializers.OfType<IAssignmentOperation>().SelectMany(set => set.Value.Contents()),
        IObjectCreationOperation { Type.Name: "ValueTask", Arguments: [var content] } => content.Value.Contents(),
        IAwaitOperation awaited when awaited.Producer() is { } task && task.TargetMethod.IsIn("System.Threading.Tasks") => task.Contents(),
        IInvocationOperation { TargetMethod: { Name: "Run", ContainingType.Name: "Task" }, Arguments: [var work, ..] } =>
            (work.Value as IDelegateCreationOperation)?.Target is IAnonymousFunctionOperation lambda ? lambda.Body.ReturnedContents() : [],
        IInvocationOperation { TargetMethod: var method, Arguments: [var content] } when OnlyWraps(method) => content.Value.Contents(),
        _ => [branch],
    });

    private static bool OnlyWraps(IMethodSymbol method) =>
        (method.Name == "FromResult" && method.IsIn("System.Threading.Tasks")) || method.IsOurs("Success") || method.IsOurs("Some");
}
