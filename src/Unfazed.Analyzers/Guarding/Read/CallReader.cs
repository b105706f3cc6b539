using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers.Guarding;

/// <summary>Decides how each method or accessor of one type is guarded, and which fallbacks the type offers.</summary>
internal sealed class CallReader(INamedTypeSymbol type, NameScope typeScope)
{
    private readonly Dictionary<string, string?> _delegateBySignature = [];
    private readonly List<FallbackModel> _fallbacks = [];

    /// <summary>One for each signature met so far. Members that a lambda could not tell apart share theirs.</summary>
    public IEnumerable<FallbackModel> Fallbacks => _fallbacks;

    public CallModel Read(IMethodSymbol method, NameScope scope)
    {
        var member = method.AssociatedSymbol ?? method;
        var shape = ReturnShape.Of(method);
        bool makesPromises = MakesPromises(method);

        // A stream can fail after some items, where a fallback would start over.
        bool takesFallback = shape.IsAsync ? shape.HasValue
            : method.MethodKind != MethodKind.PropertySet && (makesPromises || shape is { HasValue: true, IsStream: false });
        return new(
            type.TypeKind == TypeKind.Delegate ? type.Name : $"{type.Name}.{member.Name}",
            Token(member, scope),
            shape.Delivery,
            shape.TaskMayBeNull,
            shape.HasValue ? scope.Text(shape.Value) : null,
            shape.Element is { } element ? scope.Text(element) : "object?",
            shape.IsStream,
            shape.Outcome,
            makesPromises,
            takesFallback ? Fallback(method, shape, scope) : null);
    }

    private static bool MakesPromises(IMethodSymbol method) =>
        method.GetAttributes().Has("DoesNotReturn", "MemberNotNull")
        || method.Parameters.Any(each => each.RefKind == RefKind.Out || each.GetAttributes().Has("NotNull", "DoesNotReturnIf"));

    // Picking one of several tokens could take another's cancellation for a failure. The rule for no token never does.
    private static string? Token(ISymbol member, NameScope scope)
    {
        var tokens = member.Parameters()
            .Where(each => each.RefKind != RefKind.Out && each.Type.WithoutNullable().Is("System.Threading", "CancellationToken"))
            .ToList();
        return tokens.Count != 1 ? null : scope.NameOf(tokens[0]) + (tokens[0].Type.Name == "Nullable" ? ".GetValueOrDefault()" : "");
    }

    private static bool OutlivesCall(IParameterSymbol parameter) =>
        parameter.RefKind is not (RefKind.Ref or RefKind.Out) && !parameter.Type.IsStackOnly() && !parameter.Type.IsPointer();

    private FallbackModel Fallback(IMethodSymbol method, ReturnShape shape, NameScope scope)
    {
        var member = method.AssociatedSymbol ?? method;
        var parameters = member.Parameters().Where(parameter => !shape.IsAsync || OutlivesCall(parameter)).ToList();
        string name = member is IPropertySymbol { IsIndexer: true } ? "Item" : member.Name;

        // By the time a task has failed, the caller already holds one, so null is no longer an answer.
        var returned = shape.IsAsync ? method.ReturnType.WithNullableAnnotation(NullableAnnotation.NotAnnotated) : method.ReturnType;
        var fallback = new FallbackModel(
            SymbolText.Identifier(name is "Fallbacks" or "given" || typeScope.IsTaken(name) ? name + "_" : name),
            null,
            method.DeclaredAccessibility == Accessibility.Public,
            scope.ReturnType(method.RefKind, returned),
            new(method.TypeParameters.Select(scope.TypeParameter)),
            new(parameters.Select(scope.FallbackParameter)));

        string signature = $"{method.RefKind} {method.ReturnType.Identity()} {name}{fallback.TypeParameters.Passed()}"
            + $"({parameters.Identity()}){fallback.TypeParameters.Constraints()}";
        if (!_delegateBySignature.TryGetValue(signature, out string? @delegate))
        {
            bool servesAsItIs = type.TypeKind == TypeKind.Delegate && parameters.Count == method.Parameters.Length && !shape.TaskMayBeNull;
            _delegateBySignature[signature] = @delegate = servesAsItIs ? null : typeScope.Claim(name + "Fallback");
            _fallbacks.Add(fallback with { Delegate = @delegate });
        }

        return fallback with { Delegate = @delegate };
    }
}
