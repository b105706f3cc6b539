using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Memoizes a function that turns out to be async, where generic code or an older binary has passed it as a plain one.</summary>
internal static class AsyncMemos
{
    /// <summary>Null if <typeparamref name="TResult"/> is no task.</summary>
    public static Func<T, TResult>? Of<T, TResult>(Func<T, TResult> function, int capacity)
    {
        var type = typeof(TResult);
        var definition = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        object? memoized = type == typeof(Task) ? OfTask((Func<T, Task>)(object)function, capacity)
            : type == typeof(ValueTask) ? OfValueTask((Func<T, ValueTask>)(object)function, capacity)
            : definition == typeof(Task<>) ? Call(typeof(AsyncMemos).GetMethod(nameof(OfTaskWithResult))!, function, capacity)
            : definition == typeof(ValueTask<>) ? Call(typeof(AsyncMemos).GetMethod(nameof(OfValueTaskWithResult))!, function, capacity)
            : null;
        return (Func<T, TResult>?)memoized;
    }

    public static Func<T, Task<TResult>> OfTaskWithResult<T, TResult>(Func<T, Task<TResult>> function, int capacity) =>
        new TaskMemo<T, Task<TResult>>(new(function, capacity), TaskExtensions.Unwrap).Get;

    // A ValueTask can be awaited only once, so the cache holds tasks.
    public static Func<T, ValueTask<TResult>> OfValueTaskWithResult<T, TResult>(Func<T, ValueTask<TResult>> function, int capacity) =>
        OfTaskWithResult(function.Then(static pending => pending.AsTask()), capacity).Then(static task => new ValueTask<TResult>(task));

    private static Func<T, Task> OfTask<T>(Func<T, Task> function, int capacity) =>
        new TaskMemo<T, Task>(new(function, capacity), TaskExtensions.Unwrap).Get;

    private static Func<T, ValueTask> OfValueTask<T>(Func<T, ValueTask> function, int capacity) =>
        OfTask(function.Then(static pending => pending.AsTask()), capacity).Then(static task => new ValueTask(task));

    [UnconditionalSuppressMessage("Trimming", "IL2060", Justification = "Neither method asks anything of its type arguments.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "It is guarded, which the analyzer of .NET 8 cannot see.")]
    private static object? Call<T, TTask>(MethodInfo generic, Func<T, TTask> function, int capacity) =>
        RuntimeFeature.IsDynamicCodeSupported
            ? generic.MakeGenericMethod(typeof(T), typeof(TTask).GenericTypeArguments[0])
                .Invoke(null, BindingFlags.DoNotWrapExceptions, binder: null, [function, capacity], culture: null)
            : null;
}
