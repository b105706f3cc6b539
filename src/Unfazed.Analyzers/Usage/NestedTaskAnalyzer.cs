using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds a task that comes back as the value of the task that an API awaits.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NestedTaskAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A task is returned inside a task",
    "'{0}' does not await this inner task, so it goes on before the work ends and never sees it fail; {1}",
    Library.Page))
{
    public const string Id = "UF0007";

    /// <summary>The expressions of the argument that give a task, or a task of a task, whose work would be left running.</summary>
    internal static IEnumerable<IOperation> Unawaited(IArgumentOperation argument)
    {
        if (argument.Parameter is not { ContainingSymbol: IMethodSymbol method } parameter || !method.IsOurs())
        {
            return [];
        }

        if (parameter.TakesValueAsIs())
        {
            // Where the method guards, this is UF0001.
            return method.AwaitsPlainTasks() && method.Guard() == GuardKind.None && !NamesTask(argument)
                ? argument.Value.Lambdas().SelectMany(Results).Where(StartsTask)
                : [];
        }

        if (method.Guard() == GuardKind.None && !method.ReturnType.IsAwaitable())
        {
            return [];
        }

        var found = parameter switch
        {
            _ when (parameter.Callback()?.ReturnType).IsAwaitable() => argument.Value.Lambdas().SelectMany(UnawaitedIn),
            { OriginalDefinition.Type: INamedTypeSymbol { TypeArguments: [var item] } } when item.IsAwaitable() =>
                UnawaitedAmong(argument.Value.Bare()),
            _ => [],
        };
        return NamesTask(argument) ? [] : found;
    }

    /// <summary>Whether the value is a task that a general-purpose method, such as StartNew, has put around new work.</summary>
    /// <remarks>A method that is declared to return a task of a task, as WhenAny is, does so on purpose.</remarks>
    internal static bool WrapsTask(IOperation value)
    {
        var (declared, arguments) = value.Bare() switch
        {
            IInvocationOperation call when !call.TargetMethod.IsOurs() => (call.TargetMethod.OriginalDefinition.ReturnType, call.Arguments),
            IObjectCreationOperation creation => (creation.Type?.OriginalDefinition, creation.Arguments),
            _ => (null, []),
        };
        return declared.IsAwaitable()
            && declared.WithoutTask() is ITypeParameterSymbol
            && value.Bare().Type.WithoutTask().IsAwaitable()
            && arguments.Any(argument => StartsTask(argument.Value) || argument.Value.Delegates().Any(AsyncLambdaAnalyzer.IsAsynchronous));
    }

    protected override void Register(CompilationStartAnalysisContext context) => context.RegisterUseAction<IArgumentOperation>(Check);

    // GetAsync<Task>(…) asks for the inner task.
    private static bool NamesTask(IArgumentOperation argument) =>
        argument.Parent is IInvocationOperation call
        && call.TargetMethod.TypeArguments.Any(Symbols.IsAwaitable)
        && call.Syntax is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax { Name: GenericNameSyntax } };

    private static IEnumerable<IOperation> Results(IAnonymousFunctionOperation lambda) =>
        lambda.Body.OwnDescendants().OfType<IReturnOperation>().Select(exit => exit.ReturnedValue).OfType<IOperation>();

    private static IEnumerable<IOperation> UnawaitedIn(IAnonymousFunctionOperation lambda)
    {
        if (!lambda.Symbol.IsAsync)
        {
            return lambda.Body.ReturnedValues().Where(WrapsTask);
        }

        var awaitedOnce = lambda.Body.OwnDescendants().OfType<IAwaitOperation>()
            .Where(awaited => awaited.Parent is IExpressionStatementOperation or IReturnOperation && !IsSecondAwait(awaited))
            .Select(awaited => awaited.Producer())
            .OfType<IOperation>();
        return Results(lambda).Where(StartsTask).Concat(awaitedOnce.Where(WrapsTask));
    }

    private static bool IsSecondAwait(IAwaitOperation awaited) =>
        awaited.Descendants().OfType<IAwaitOperation>().Any(first => first.Producer() == awaited.Producer());

    private static IEnumerable<IOperation> UnawaitedAmong(IOperation tasks) => tasks switch
    {
        ICollectionExpressionOperation list => list.Elements.Where(WrapsTask),
        IInvocationOperation { TargetMethod.Name: "Select" } select when select.TargetMethod.IsIn("System.Linq") =>
            select.Arguments.SelectMany(argument => argument.Value.Lambdas()).SelectMany(UnawaitedIn),
        _ => [],
    };

    // A task that is mentioned a second time may be awaited or stored there.
    private static bool StartsTask(IOperation value) => value.Branches().Select(Operations.Bare).Any(branch => branch switch
    {
        _ when !branch.Type.IsAwaitable() => false,
        ILocalReferenceOperation local => local.Local.References(local).Count() == 1 && IsNewWork(local.OnlyValue()),
        _ => IsNewWork(branch),
    });

    private static bool IsNewWork(IOperation? task) => task?.Bare() is IInvocationOperation call && call.Producer() is not null;

    private static string Advice(IOperation value, IParameterSymbol parameter)
    {
        string remedy = WrapsTask(value) ? "unwrap it" : "await it";
        if (!(parameter.Callback()?.ReturnType).IsAwaitable())
        {
            return parameter.TakesValueAsIs() ? "await it in an async lambda" : remedy;
        }

        return parameter.AsyncTwins().FirstOrDefault()?.Name switch
        {
            null => $"{remedy} and return a value",
            var twin when twin != parameter.ContainingSymbol.Name => $"{remedy} and use '{twin}'",
            _ => remedy,
        };
    }

    private IEnumerable<Diagnostic> Check(IArgumentOperation argument) => Unawaited(argument).Select(value =>
        At(value.Syntax.GetLocation(), argument.Parameter!.ContainingSymbol.Name, Advice(value, argument.Parameter)));
}
