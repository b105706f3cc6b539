using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers.Usage;

/// <summary>Finds the API that awaits the work which a call leaves running.</summary>
internal static class Twins
{
    private const string NoTwin = "make the delegate synchronous or use an asynchronous API";

    /// <summary>The methods that can await this call's delegate. Those that pass it no token come first.</summary>
    public static IEnumerable<IMethodSymbol> AsyncTwins(this IParameterSymbol parameter)
    {
        bool givesNoValue = parameter.CallbackValue() is INamedTypeSymbol { Arity: 0 } value && value.IsAwaitable();
        return Candidates(parameter, givesNoValue).Where(twin => !givesNoValue || !NeedsValue(twin.Parameters[parameter.Ordinal]));
    }

    public static string Advice(IParameterSymbol parameter)
    {
        var method = parameter.ContainingSymbol;
        if (parameter.AsyncTwins().FirstOrDefault() is not { } twin)
        {
            return Candidates(parameter, givesNoValue: false).FirstOrDefault() is { } needsValue
                ? $"use '{needsValue.Name}' with an async lambda that returns a value"
                : NoTwin;
        }

        if (twin.Name != method.Name)
        {
            return twin is { IsStatic: true, IsExtensionMethod: false }
                ? $"use '{twin.ContainingType.Name}.{twin.Name}'"
                : $"use '{twin.Name}'";
        }

        bool needsToken = twin.Parameters[parameter.Ordinal].Callback()!.TakesToken();
        return parameter.Callback()!.ReturnsVoid
            ? $"pass an async lambda{(needsToken ? " that takes a token" : "")}, to select the overload that does"
            : "write it as an async lambda, with no type arguments on the call";
    }

    public static string Advice(IPropertySymbol setting) =>
        setting.ContainingType.GetMembers(setting.Name + "Async").FirstOrDefault() is { } twin ? $"use '{twin.Name}'" : NoTwin;

    private static bool NeedsValue(IParameterSymbol twin) =>
        twin.Callback()!.ReturnType is INamedTypeSymbol { Arity: 1 } && !twin.ContainingSymbol.AwaitsPlainTasks();

    private static int Arity(IMethodSymbol callback) => callback.Parameters.Length - (callback.TakesToken() ? 1 : 0);

    private static IEnumerable<IMethodSymbol> Candidates(IParameterSymbol parameter, bool givesNoValue)
    {
        var method = (IMethodSymbol)parameter.ContainingSymbol.OriginalDefinition;
        var owner = method.ContainingType;
        var types = new[] { owner, owner.BaseType }
            .Concat(method.IsStatic ? owner.ContainingNamespace.GetTypeMembers("Async" + owner.Name) : []);

        string name = method.Name.EndsWith("Async", StringComparison.Ordinal) ? method.Name : method.Name + "Async";
        string[] names = givesNoValue && name is "GetAsync" or "TryAsync" ? [name, "RunAsync"]
            : name == "AsFailableAsync" ? [method.Name]
            : [name];
        return names.SelectMany(wanted =>
            from twin in types.SelectMany(type => type?.GetMembers(wanted) ?? []).OfType<IMethodSymbol>()
            where twin.DeclaredAccessibility == Accessibility.Public && twin.Parameters.Length > parameter.Ordinal
            where twin.Parameters.Length >= method.Parameters.Count(taken => !taken.IsOptional)
            let callback = twin.Parameters[parameter.Ordinal].Callback()
            where callback is not null && callback.ReturnType.IsAwaitable() && Arity(callback) == Arity(parameter.Callback()!)
            orderby callback.Parameters.Length, twin.Parameters.Length
            select twin);
    }
}
