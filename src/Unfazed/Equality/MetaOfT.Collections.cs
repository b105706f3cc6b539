using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Unfazed;

// These overloads learn the item type from the compiler, so that neither the collection nor its items are boxed.
public sealed partial class Meta<T>
{
    /// <inheritdoc cref="With{TMember}(Func{T, TMember}, IEqualityComparer{TMember}, string)"/>
    public Meta<T> With<TItem>(
        Func<T, TItem[]?> member,
        IEqualityComparer<TItem[]>? comparer = null,
        [CallerArgumentExpression(nameof(member))] string? name = null) =>
        Add<TItem[], TItem>(member, comparer, name, item => ContentRules.Collection(item, ItemOrder.Fixed));

    /// <inheritdoc cref="With{TMember}(Func{T, TMember}, IEqualityComparer{TMember}, string)"/>
    public Meta<T> With<TItem>(
        Func<T, List<TItem>?> member,
        IEqualityComparer<List<TItem>>? comparer = null,
        [CallerArgumentExpression(nameof(member))] string? name = null) =>
        Add<List<TItem>, TItem>(member, comparer, name, item => ContentRules.Collection(item, ItemOrder.Fixed));

    /// <inheritdoc cref="With{TMember}(Func{T, TMember}, IEqualityComparer{TMember}, string)"/>
    public Meta<T> With<TItem>(
        Func<T, IReadOnlyList<TItem>?> member,
        IEqualityComparer<IReadOnlyList<TItem>>? comparer = null,
        [CallerArgumentExpression(nameof(member))] string? name = null) =>
        Add<IReadOnlyList<TItem>, TItem>(member, comparer, name, item => ContentRules.Collection(item, ItemOrder.Fixed));

    /// <inheritdoc cref="With{TMember}(Func{T, TMember}, IEqualityComparer{TMember}, string)"/>
    public Meta<T> With<TItem>(
        Func<T, ImmutableArray<TItem>> member,
        IEqualityComparer<ImmutableArray<TItem>>? comparer = null,
        [CallerArgumentExpression(nameof(member))] string? name = null) =>
        Add<ImmutableArray<TItem>, TItem>(member, comparer, name, item => ContentRules.ImmutableArray(item, ItemOrder.Fixed));

    /// <inheritdoc cref="With{TMember}(Func{T, TMember}, IEqualityComparer{TMember}, string)"/>
    public Meta<T> With<TItem>(
        Func<T, Memory<TItem>> member,
        IEqualityComparer<Memory<TItem>>? comparer = null,
        [CallerArgumentExpression(nameof(member))] string? name = null) =>
        Add<Memory<TItem>, TItem>(member, comparer, name, item => ContentRules.Memory(item, ItemOrder.Fixed));

    /// <inheritdoc cref="With{TMember}(Func{T, TMember}, IEqualityComparer{TMember}, string)"/>
    public Meta<T> With<TItem>(
        Func<T, ReadOnlyMemory<TItem>> member,
        IEqualityComparer<ReadOnlyMemory<TItem>>? comparer = null,
        [CallerArgumentExpression(nameof(member))] string? name = null) =>
        Add<ReadOnlyMemory<TItem>, TItem>(member, comparer, name, item => ContentRules.ReadOnlyMemory(item, ItemOrder.Fixed));
}
