using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds lazy sequences that are returned out of the policy or the scope that was meant to cover their work.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class EscapingSequenceAnalyzer() : UsageAnalyzer(Rule.Create(
    Id,
    DiagnosticSeverity.Warning,
    "A lazy sequence outlives its guard",
    "This sequence is lazy and is read only after '{0}' has ended, when {1}; read it here, with ToList for example",
    Library.Page))
{
    public const string Id = "UF0004";

    private const string Uncaught = "its failures are no longer caught";
    private const string Released = "its resources have been released";

    protected override void Register(CompilationStartAnalysisContext context)
    {
        context.RegisterUseAction<IInvocationOperation>(CheckCall);
        context.RegisterUseAction<IVariableDeclaratorOperation>(CheckScope);
    }

    // A pipeline brings its own policy, so it loses nothing by leaving another.
    internal static IEnumerable<IOperation> FailingLater(IOperation body) => body.ReturnedContents().Where(value =>
        LazySequence.DeferredCalls(value) is var calls && calls.Any(LazySequence.CanFail) && !calls.Any(call => call.Type.IsPipeline()));

    private static IEnumerable<IOperation> ReadingLater(IOperation body, IEnumerable<ISymbol?> owners, bool anyFile)
    {
        var held = new HeldResources(owners, body);
        return held.IsTransferred ? [] : body.ReturnedContents().Where(value => LazySequence.DeferredCalls(value)
            .Any(call => held.Reaches(call) || (anyFile && LazySequence.ReadsFiles(call.TargetMethod))));
    }

    private static IEnumerable<IOperation> Escaping(IOperation callback, IInvocationOperation call, GuardKind guard) =>
        (callback as IDelegateCreationOperation)?.Target switch
        {
            IAnonymousFunctionOperation lambda when guard == GuardKind.Catches => FailingLater(lambda.Body),

            // A scope's cleanups may delete or unlock a file that is known only by its path.
            IAnonymousFunctionOperation lambda when lambda.Symbol.Parameters.FirstOrDefault() is var owner =>
                ReadingLater(lambda.Body, [owner, call.Argument(0)?.Bare().Variable()], anyFile: owner?.Type.IsScope() == true),
            IMethodReferenceOperation group when LazySequence.IsLazySource(group.Method) => [callback],
            _ => [],
        };

    private IEnumerable<Diagnostic> CheckCall(IInvocationOperation call)
    {
        var guard = call.TargetMethod.Guard();
        if (guard == GuardKind.None || call.TargetMethod.ContainingType.IsPipeline() || call.TargetMethod.MakesPipeline())
        {
            return [];
        }

        var escaping = call.Arguments
            .Where(argument => argument.Parameter?.Callback()?.ReturnType.WithoutTask() is ITypeParameterSymbol)
            .SelectMany(argument => argument.Value.DelegatesThroughLocals())
            .SelectMany(callback => Escaping(callback, call, guard));
        string consequence = guard == GuardKind.Catches ? Uncaught : Released;
        return escaping.Select(value => At(value.Syntax.GetLocation(), call.TargetMethod.Name, consequence));
    }

    private IEnumerable<Diagnostic> CheckScope(IVariableDeclaratorOperation declarator)
    {
        if (declarator.Symbol is not { IsUsing: true } scope || !scope.Type.IsScope())
        {
            return [];
        }

        var body = declarator.Ancestors().First(parent => parent is IUsingOperation or IBlockOperation);
        return ReadingLater(body, [scope], anyFile: false)
            .Where(value => value.Syntax.SpanStart > declarator.Syntax.SpanStart)
            .Select(value => At(value.Syntax.GetLocation(), scope.Name, Released));
    }
}
