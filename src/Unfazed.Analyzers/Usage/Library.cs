using Microsoft.CodeAnalysis;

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

    public static bool IsPipeline(this ITypeSymbol? type) =>
        type is { Name: "Failable" or "AsyncFailable", IsStatic: false } && type.IsOurs();

    public static bool IsScope(this ITypeSymbol? type) => type is { Name: "ResourceScope" or "AsyncResourceScope" } && type.IsOurs();

    /// <summary>Map, Match, Memoize and their like guard nothing: whatever their lambda returns reaches the caller as it is.</summary>
    public static GuardKind Guard(this IMethodSymbol method) => !method.IsOurs() ? GuardKind.None : method.ContainingType switch
    {
        var type when type.Name == "Resource" || type.IsScope() => GuardKind.Releases,
        var type when type.Name is "ErrorPolicy" or "ThrowingPolicy" or "Retry" || type.IsPipeline() => GuardKind.Catches,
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

    /// <summary>The methods that await the delegate which this one only calls. Those that pass it no token come first.</summary>
    public static IEnumerable<IMethodSymbol> AsyncTwins(this IParameterSymbol parameter)
    {
        var method = (IMethodSymbol)parameter.ContainingSymbol.OriginalDefinition;
        var owner = method.ContainingType;
        int arity = parameter.Callback()!.Parameters.Length;
        var types = new[] { owner, owner.BaseType }
            .Concat(method.IsStatic ? owner.ContainingNamespace.GetTypeMembers("Async" + owner.Name) : []);

        // A lambda that returns a plain Task has no value to get.
        string[] names = method.Name == "Get" ? ["GetAsync", "RunAsync"] : [method.Name + "Async"];
        return names.SelectMany(name =>
            from twin in types.SelectMany(type => type?.GetMembers(name) ?? []).OfType<IMethodSymbol>()
            where twin.DeclaredAccessibility == Accessibility.Public && twin.Parameters.Length >= method.Parameters.Length
            let callback = twin.Parameters[parameter.Ordinal].Callback()
            where callback is not null && callback.ReturnType.IsAwaitable()
            where callback.Parameters.Length == arity + (callback.TakesToken() ? 1 : 0)
            orderby callback.Parameters.Length, twin.Parameters.Length
            select twin);
    }

    public static bool TakesToken(this IMethodSymbol callback) =>
        callback.Parameters.LastOrDefault()?.Type.Name == nameof(CancellationToken);
}
