using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Suggestions;

/// <summary>How a loop awaits.</summary>
internal enum Awaiting
{
    Never,

    Plainly,

    /// <summary>With <c>ConfigureAwait(false)</c> each time.</summary>
    OffContext,
}

/// <summary>An async pipeline runs its lambdas off the caller's synchronization context, so it suits only a loop that has none.</summary>
internal static class LoopAwaits
{
    /// <summary>Null if the loop may need its context, or its items may share ambient state.</summary>
    /// <remarks><c>ConfigureAwait(false)</c> proves nothing: the loop keeps its context until an await really waits.</remarks>
    public static Awaiting? Of(IForEachLoopOperation loop)
    {
        var inside = loop.Body.OwnDescendants().ToList();
        var awaits = inside.Append(loop).Where(LambdaBody.Awaits).ToList();
        return awaits.Count == 0 ? Awaiting.Never
            : !HasNoContext(loop) || inside.Any(AmbientState.MayBeSetBy) ? null
            : awaits.All(each => Awaited(each) is IInvocationOperation call && LeavesContext(call)) ? Awaiting.OffContext
            : Awaiting.Plainly;
    }

    public static bool LeavesContext(IInvocationOperation call) =>
        call.TargetMethod.Name == nameof(Task.ConfigureAwait)
        && call.TargetMethod.IsIn("System")
        && call.Arguments.LastOrDefault()?.Value.ConstantValue.Value is false;

    private static IOperation? Awaited(IOperation operation) => operation switch
    {
        IAwaitOperation awaited => awaited.Operation,
        IForEachLoopOperation loop => loop.Collection.Bare(),
        IUsingOperation scope => Resource(scope.Resources),
        IUsingDeclarationOperation scope => Resource(scope.DeclarationGroup),
        _ => null,
    };

    private static IOperation? Resource(IOperation resources) => resources is IVariableDeclarationGroupOperation group
        ? group.Declarations[0].Declarators[0].Initializer?.Value
        : resources.Bare();

    // A lambda or a local function can be called from anywhere. A desktop application is no console application.
    private static bool HasNoContext(IForEachLoopOperation loop)
    {
        var model = loop.SemanticModel!;
        if (model.GetEnclosingSymbol(loop.Syntax.SpanStart) is not IMethodSymbol method
            || method.MethodKind is MethodKind.AnonymousFunction or MethodKind.LocalFunction
            || model.SyntaxTree.GetRoot().DescendantTokens().Any(token => token.ValueText == "SetSynchronizationContext"))
        {
            return false;
        }

        bool isMain = method is { IsStatic: true, Name: "Main" } || loop.Syntax.FirstAncestorOrSelf<GlobalStatementSyntax>() is not null;
        return Derives("ControllerBase", "Microsoft.AspNetCore.Mvc")
            || (model.Compilation.Options.OutputKind == OutputKind.ConsoleApplication
                && (isMain || Derives("BackgroundService", "Microsoft.Extensions.Hosting")));

        bool Derives(string name, string space) => method.ContainingType.SelfAndBases().Any(type => type.Name == name && type.IsIn(space));
    }
}
