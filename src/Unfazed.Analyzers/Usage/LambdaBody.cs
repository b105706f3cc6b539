using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>What C# allows in a statement and not in a lambda.</summary>
internal static class LambdaBody
{
    /// <summary>Whether each block of the statement compiles, and means the same, as the body of an Action.</summary>
    public static bool CanHold(TryStatementSyntax statement, SemanticModel model) =>
        model.GetOperation(statement) is { } operation
        && !operation.OwnDescendants().Any(inner => Awaits(inner) || inner is IReturnOperation or IThrowOperation { Exception: null })
        && model.AnalyzeControlFlow(statement) is { Succeeded: true, EndPointIsReachable: true, ExitPoints.IsEmpty: true }
        && CanTakeOver(statement, model);

    public static bool Awaits(IOperation operation) => operation
        is IAwaitOperation
        or IForEachLoopOperation { IsAsynchronous: true }
        or IUsingOperation { IsAsynchronous: true }
        or IUsingDeclarationOperation { IsAsynchronous: true };

    /// <summary>Whether a lambda could read and write all that the statement does, and would get no warning for a dropped task.</summary>
    public static bool CanTakeOver(StatementSyntax statement, SemanticModel model) =>
        model.GetOperation(statement) is { } operation
        && !operation.OwnDescendants().Any(NeedsItsConstructor)
        && !operation.OwnDescendants().OfType<IExpressionStatementOperation>().Any(DroppedTaskAnalyzer.DropsTask)
        && model.AnalyzeDataFlow(statement) is { Succeeded: true } flow
        && flow.ReadInside.Concat(flow.WrittenInside)
            .Where(variable => !flow.VariablesDeclared.Contains(variable))
            .All(variable => CanCapture(variable) && !flow.UnsafeAddressTaken.Contains(variable) && IsAssignedBefore(variable, flow));

    // The compiler does not count an assignment in a lambda.
    private static bool IsAssignedBefore(ISymbol variable, DataFlowAnalysis flow) =>
        variable is not ILocalSymbol || !flow.WrittenInside.Contains(variable) || flow.DefinitelyAssignedOnEntry.Contains(variable);

    private static bool CanCapture(ISymbol variable) => variable switch
    {
        ILocalSymbol local => local is { RefKind: RefKind.None, IsFixed: false } && !IsStackOnly(local.Type),
        IParameterSymbol { IsThis: true } self => !self.Type.IsValueType,
        IParameterSymbol parameter => parameter.RefKind == RefKind.None && !IsStackOnly(parameter.Type) && !IsStructState(parameter),
        _ => true,
    };

    // A parameter of a struct's primary constructor is read through its this.
    private static bool IsStructState(IParameterSymbol parameter) =>
        parameter.ContainingType is { IsValueType: true }
        && parameter.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax().Parent?.Parent is TypeDeclarationSyntax);

    private static bool IsStackOnly(ITypeSymbol type) =>
        type is { IsRefLikeType: true } or ITypeParameterSymbol { AllowsRefLikeType: true };

    private static bool NeedsItsConstructor(IOperation operation) => operation switch
    {
        IAssignmentOperation assignment => IsSetOnce(assignment.Target),
        IIncrementOrDecrementOperation step => IsSetOnce(step.Target),
        IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } argument => IsSetOnce(argument.Value),

        // Outside a constructor, a readonly struct field is copied before each call.
        IInvocationOperation { Instance: IFieldReferenceOperation { Field.IsReadOnly: true } field } =>
            field.Type is { IsValueType: true, IsReadOnly: false, SpecialType: SpecialType.None }
            && field.Syntax.FirstAncestorOrSelf<ConstructorDeclarationSyntax>() is not null,
        _ => false,
    };

    // Only a constructor may write these, and a lambda inside it may not.
    private static bool IsSetOnce(IOperation target) => target switch
    {
        { Parent.Parent: IObjectOrCollectionInitializerOperation } => false,
        ITupleOperation tuple => tuple.Elements.Any(IsSetOnce),
        IFieldReferenceOperation field => field.Field.IsReadOnly,
        IPropertyReferenceOperation { Property: var property } =>
            property is { ReturnsByRef: false, SetMethod: null or { IsInitOnly: true } },
        _ => false,
    };
}
