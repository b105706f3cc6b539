namespace Unfazed;

/// <summary><see cref="Functions"/> for a function that returns a <see cref="Task{TResult}"/>.</summary>
/// <remarks>A class of its own, since a lambda given to <c>Functions.Memoize</c> could otherwise fit two overloads.</remarks>
public static class TaskFunctions
{
    /// <inheritdoc cref="Functions.Memoize{T, TResult}(Func{T, TResult}, int)"/>
    public static Func<T, Task<TResult>> Memoize<T, TResult>(this Func<T, Task<TResult>> function, int capacity = 10_000) =>
        AsyncMemos.OfTaskWithResult(function, capacity);
}
