namespace Unfazed.Analyzers.Guarding;

/// <summary>How a member hands over its value.</summary>
internal enum Delivery
{
    Value,
    Reference,
    Task,
    ValueTask,
}

/// <summary>What a member gives after a handled failure, when it has no fallback.</summary>
internal enum Outcome
{
    Rethrow,
    Nothing,
    None,
    Null,
    NullIfNullable,
    Failure,
    EmptyEnumerable,
    EmptyEnumerator,
    EmptyAsyncEnumerable,
    EmptyAsyncEnumerator,
}

/// <summary>One guarded method or accessor.</summary>
/// <param name="LogName">What a log entry calls it.</param>
/// <param name="Token">The expression of its cancellation token, if it has exactly one.</param>
/// <param name="Delivery">Directly, by reference or through a task.</param>
/// <param name="TaskMayBeNull">Whether null is a lawful task.</param>
/// <param name="ValueType">The type after any await; null for <c>void</c> and plain tasks.</param>
/// <param name="ElementType">The <c>T</c> of a stream or a <c>Result</c>.</param>
/// <param name="IsStream">Whether the value's enumeration is covered too.</param>
/// <param name="Outcome">What its return type can honestly say.</param>
/// <param name="MakesPromises">Whether returning claims more than a value, as an <c>out</c> parameter does.</param>
/// <param name="Fallback">Null if it takes none.</param>
internal sealed record CallModel(
    string LogName,
    string? Token,
    Delivery Delivery,
    bool TaskMayBeNull,
    string? ValueType,
    string ElementType,
    bool IsStream,
    Outcome Outcome,
    bool MakesPromises,
    FallbackModel? Fallback)
{
    public bool IsAsync => Delivery is Delivery.Task or Delivery.ValueTask;
}
