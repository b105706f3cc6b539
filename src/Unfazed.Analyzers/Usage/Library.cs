using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>What an API does around the delegate that it is given.</summary>
internal enum GuardKind
{
    None,
    Catches,
    Releases,
}

/// <summary>Recognizes Unfazed's own symbols.</summary>
internal static class Library
{
    /// <summary>The page of the manual that explains the usage rules.</summary>
    public const string Page = "analyzers";

    public static bool IsOurs(this ISymbol? symbol) => symbol?.ContainingAssembly?.Name == "Unfazed";

    public static bool IsOurs(this ISymbol? symbol, string name) => symbol?.Name == name && symbol.IsOurs();

    /// <summary>Whether the type is a pipeline, or the builder that InChunks makes of one.</summary>
    public static bool IsPipeline(this ITypeSymbol? type) =>
        type is { Name: "Failable" or "AsyncFailable" or "FailableChunks" or "AsyncFailableChunks", IsStatic: false } && type.IsOurs();

    /// <summary>Whether the method is a source or a stage.</summary>
    public static bool MakesPipeline(this IMethodSymbol method) => method.IsOurs() && method.OriginalDefinition.ReturnType.IsPipeline();

    public static bool IsScope(this ITypeSymbol? type) => type is { Name: "ResourceScope" or "AsyncResourceScope" } && type.IsOurs();

    public static bool IsPolicy(this ITypeSymbol? type) => type is { Name: "ErrorPolicy" or "ThrowingPolicy" } && type.IsOurs();

    /// <summary>The Guard method that [Guarded] generates in the user's assembly.</summary>
    public static bool IsGeneratedGuard(this IMethodSymbol method) =>
        method is { Name: "Guard", IsExtensionMethod: true } && method.IsIn("Unfazed") && method.Parameters[0].Type.IsPolicy();

    /// <summary>The policy that a pipeline is started with.</summary>
    public static IOperation? PolicyArgument(this IInvocationOperation call) =>
        call.Arguments.FirstOrDefault(argument => (argument.Parameter?.Type).IsPolicy())?.Value;

    /// <summary>Map, Match, Memoize and their like guard nothing: whatever their lambda returns reaches the caller as it is.</summary>
    public static GuardKind Guard(this IMethodSymbol method) => !method.IsOurs() ? GuardKind.None : method.ContainingType switch
    {
        var type when type.Name == "Resource" || type.IsScope() => GuardKind.Releases,
        var type when type.Name == "Retry" || type.IsPolicy() || type.IsPipeline() => GuardKind.Catches,
        _ when method.Parameters.Any(parameter => parameter.Type.IsPolicy()) => GuardKind.Catches,
        _ => method.Name.StartsWith("Try", StringComparison.Ordinal) ? GuardKind.Catches : GuardKind.None,
    };

    /// <summary>The signature that the parameter declares for its delegate, or for each of a list such as RunAll's steps.</summary>
    public static IMethodSymbol? Callback(this IParameterSymbol parameter) => parameter.OriginalDefinition.Type switch
    {
        INamedTypeSymbol { DelegateInvokeMethod: { } invoke } => invoke,
        INamedTypeSymbol { Name: "ReadOnlySpan" or "IEnumerable", Arity: 1 } list =>
            (list.TypeArguments[0] as INamedTypeSymbol)?.DelegateInvokeMethod,
        IArrayTypeSymbol array => (array.ElementType as INamedTypeSymbol)?.DelegateInvokeMethod,
        _ => null,
    };

    /// <summary>What this call takes the delegate to give: its return type, or the value of its task where that is awaited.</summary>
    public static ITypeSymbol? CallbackValue(this IParameterSymbol parameter)
    {
        var returned = (parameter.Type as INamedTypeSymbol)?.DelegateInvokeMethod?.ReturnType;
        return (parameter.Callback()?.ReturnType).IsAwaitable() ? returned.WithoutTask() : returned;
    }

    /// <summary>MapAsync and TryMapAsync await a task that has no value, though their signature takes it for the value.</summary>
    public static bool AwaitsPlainTasks(this ISymbol method) => method.Name.EndsWith("MapAsync", StringComparison.Ordinal);

    /// <summary>Whether the method takes what the delegate returns for its value, and awaits no task that it may be.</summary>
    public static bool TakesValueAsIs(this IParameterSymbol parameter) =>
        parameter.Callback()?.ReturnType is ITypeParameterSymbol
        && !(parameter.ContainingSymbol.AwaitsPlainTasks()
            && parameter.CallbackValue() is INamedTypeSymbol { Name: "Task" or "ValueTask", Arity: 0 });

    public static bool TakesToken(this IMethodSymbol callback) =>
        callback.Parameters.LastOrDefault()?.Type.Name == nameof(CancellationToken);
}
