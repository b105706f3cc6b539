using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers.Guarding;

/// <summary>What a method's declared return type says about the work to cover, and about the honest value after a failure.</summary>
internal sealed class ReturnShape
{
    private const string Tasks = "System.Threading.Tasks";
    private const string Generic = "System.Collections.Generic";

    private readonly Outcome? _emptyStream;
    private readonly bool _mayBeNull;

    private ReturnShape(IMethodSymbol method)
    {
        var type = method.ReturnType;
        Delivery = method.RefKind != RefKind.None ? Delivery.Reference
            : type.Is(Tasks, "Task") || type.Is(Tasks, "Task`1") ? Delivery.Task
            : type.Is(Tasks, "ValueTask") || type.Is(Tasks, "ValueTask`1") ? Delivery.ValueTask
            : Delivery.Value;
        HasValue = !method.ReturnsVoid && !(IsAsync && FirstArgument(type) is null);
        Value = (IsAsync ? FirstArgument(type) : null) ?? type;

        // In source these attributes are on the property; in metadata, on what its getter returns.
        var attributes = method.GetReturnTypeAttributes()
            .Concat(method.AssociatedSymbol?.GetAttributes() ?? Enumerable.Empty<AttributeData>())
            .ToList();
        bool returnMayBeNull = (IsAnnotated(type) || attributes.Has("MaybeNull")) && !attributes.Has("NotNull", "NotNullIfNotNull");
        TaskMayBeNull = Delivery == Delivery.Task && returnMayBeNull;
        _mayBeNull = IsAsync ? IsAnnotated(Value) : returnMayBeNull;
        _emptyStream = Value.Is(Generic, "IEnumerable`1") || Value.Is("System.Collections", "IEnumerable") ? Outcome.EmptyEnumerable
            : Value.Is(Generic, "IEnumerator`1") || Value.Is("System.Collections", "IEnumerator") ? Outcome.EmptyEnumerator
            : Value.Is(Generic, "IAsyncEnumerable`1") ? Outcome.EmptyAsyncEnumerable
            : Value.Is(Generic, "IAsyncEnumerator`1") ? Outcome.EmptyAsyncEnumerator
            : null;
    }

    public Delivery Delivery { get; }

    public bool IsAsync => Delivery is Delivery.Task or Delivery.ValueTask;

    public bool TaskMayBeNull { get; }

    /// <summary>False for <c>void</c> and plain tasks.</summary>
    public bool HasValue { get; }

    /// <summary>The type after any await.</summary>
    public ITypeSymbol Value { get; }

    public ITypeSymbol? Element => FirstArgument(Value);

    /// <summary>Covering a stream means holding its current item, which a ref struct forbids.</summary>
    public bool IsStream => _emptyStream is not null && Delivery != Delivery.Reference && Element?.IsStackOnly() != true;

    public bool EscapesPolicy => HasValue && !IsStream && (_emptyStream is not null || DeferredWork.IsAwaitable(Value.WithoutNullable()));

    /// <summary>Whether the value is a query that the guard cannot wrap, or has tasks or queries in it.</summary>
    public bool RunsLater => HasValue && ((!IsStream && DeferredWork.IsQuery(Value)) || DeferredWork.IsHeldBy(Value));

    public Outcome Outcome => this switch
    {
        { HasValue: false } => Outcome.Nothing,
        { Delivery: Delivery.Reference } => Outcome.Rethrow,
        { _mayBeNull: true } when Value.IsReferenceType || IsNullableValue(Value) => Outcome.Null,
        { _mayBeNull: true, Value: ITypeParameterSymbol { IsValueType: false, AllowsRefLikeType: false } } => Outcome.NullIfNullable,
        _ when Value.Is("Unfazed", "Option`1") => Outcome.None,
        _ when Value.Is("Unfazed", "Result`1") => Outcome.Failure,

        // A failed task gave no stream that could end.
        { IsStream: true, IsAsync: false, _emptyStream: { } empty } => empty,
        _ => Outcome.Rethrow,
    };

    public static ReturnShape Of(IMethodSymbol method) => new(method);

    private static ITypeSymbol? FirstArgument(ITypeSymbol type) => (type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault();

    private static bool IsNullableValue(ITypeSymbol type) => type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    // A nullable-oblivious type has not said that null is lawful.
    private static bool IsAnnotated(ITypeSymbol type) => type.NullableAnnotation == NullableAnnotation.Annotated || IsNullableValue(type);
}
