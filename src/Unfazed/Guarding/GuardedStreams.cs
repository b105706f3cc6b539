using System.Collections;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Unfazed;

/// <summary>For generated code only: puts the enumeration of what a guarded member returned under the policy.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class GuardedStreams
{
    /// <summary>The same items, lazily and unbuffered. A handled failure ends them. Null stays null.</summary>
    [return: NotNullIfNotNull(nameof(items))]
    public static IEnumerable<T>? Cover<T>(IEnumerable<T>? items, GuardedMember member) =>
        items is null ? null : new GuardedEnumerable<T>(items.GetEnumerator, member);

    /// <inheritdoc cref="Cover{T}(IEnumerable{T}, GuardedMember)"/>
    [return: NotNullIfNotNull(nameof(items))]
    public static IEnumerable? Cover(IEnumerable? items, GuardedMember member) =>
        items is null ? null : new GuardedEnumerable<object?>(items.GetEnumerator, member);

    /// <inheritdoc cref="Cover{T}(IEnumerable{T}, GuardedMember)"/>
    [return: NotNullIfNotNull(nameof(items))]
    public static IEnumerator<T>? Cover<T>(IEnumerator<T>? items, GuardedMember member) =>
        items is null ? null : new GuardedEnumerator<T>(items, member);

    /// <inheritdoc cref="Cover{T}(IEnumerable{T}, GuardedMember)"/>
    [return: NotNullIfNotNull(nameof(items))]
    public static IEnumerator? Cover(IEnumerator? items, GuardedMember member) =>
        items is null ? null : new GuardedEnumerator<object?>(items, member);

    /// <inheritdoc cref="Cover{T}(IEnumerable{T}, GuardedMember)"/>
    [return: NotNullIfNotNull(nameof(items))]
    public static IAsyncEnumerable<T>? Cover<T>(IAsyncEnumerable<T>? items, GuardedMember member) =>
        items is null ? null : new GuardedAsyncEnumerable<T>(items, member);

    /// <inheritdoc cref="Cover{T}(IEnumerable{T}, GuardedMember)"/>
    [return: NotNullIfNotNull(nameof(items))]
    public static IAsyncEnumerator<T>? Cover<T>(IAsyncEnumerator<T>? items, GuardedMember member) =>
        items is null ? null : new GuardedAsyncEnumerator<T>(items, member, default);

    /// <summary>Applies <paramref name="cover"/> to the stream that the task gives. Null stays null.</summary>
    [return: NotNullIfNotNull(nameof(task))]
    public static Task<TStream>? CoverResult<TStream>(
        Task<TStream>? task, GuardedMember member, Func<TStream, GuardedMember, TStream> cover)
    {
        ArgumentNullException.ThrowIfNull(cover);
        return task is null ? null : CoverAsync(task.KeepingFaults(), member, cover).AsTask();
    }

    /// <inheritdoc cref="CoverResult{TStream}(Task{TStream}, GuardedMember, Func{TStream, GuardedMember, TStream})"/>
    public static ValueTask<TStream> CoverResult<TStream>(
        ValueTask<TStream> task, GuardedMember member, Func<TStream, GuardedMember, TStream> cover)
    {
        ArgumentNullException.ThrowIfNull(cover);
        return CoverAsync(task, member, cover);
    }

    /// <summary>An empty stream. In a project that references System.Linq.Async, the name of the framework's own is ambiguous.</summary>
    public static IAsyncEnumerable<T> EmptyAsync<T>() => AsyncEnumerable.Empty<T>();

    private static async ValueTask<TStream> CoverAsync<TStream>(
        ValueTask<TStream> task, GuardedMember member, Func<TStream, GuardedMember, TStream> cover) =>
        cover(await task.ConfigureAwait(false), member);
}
