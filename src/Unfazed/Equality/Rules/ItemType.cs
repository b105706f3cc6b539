namespace Unfazed;

/// <summary>
/// Leads from an item's <see cref="Type"/> to code compiled for it: its own for the common types, and <c>object</c>'s for the rest.
/// </summary>
internal abstract class ItemType
{
    private static readonly ItemType Boxed = new Typed<object>();

    private static readonly ItemType[] Common =
    [
        new Typed<string>(), new Typed<bool>(), new Typed<char>(), new Typed<byte>(), new Typed<sbyte>(), new Typed<short>(),
        new Typed<ushort>(), new Typed<int>(), new Typed<uint>(), new Typed<long>(), new Typed<ulong>(), new Typed<float>(),
        new Typed<double>(), new Typed<decimal>(), new Typed<Guid>(),
    ];

    protected abstract Type Type { get; }

    public static ItemType Of(Type type) => Array.Find(Common, item => item.Type == type) ?? Boxed;

    public static IContentRule<object> Unboxing<T>(IContentRule<T> rule) => ContentRules.Part<object, T>(value => (T)value, rule);

    public abstract IContentRule<object> Collection(IContentRule<object> item, ItemOrder order);

    public abstract IContentRule<object> Grid(IContentRule<object> item);

    /// <summary>Null unless the memory holds exactly this type: it has no untyped view.</summary>
    public abstract IContentRule<object>? Memory(Type memory);

    private sealed class Typed<T> : ItemType
    {
        protected override Type Type => typeof(T);

        public override IContentRule<object> Collection(IContentRule<object> item, ItemOrder order) =>
            Unboxing<System.Collections.IEnumerable>(new CollectionRule<T>(new(RuleOf(item)), order, Enumerable.Cast<T>));

        public override IContentRule<object> Grid(IContentRule<object> item) => Unboxing(ContentRules.Grid(RuleOf(item)));

        public override IContentRule<object>? Memory(Type memory) =>
            memory == typeof(Memory<T>) ? Unboxing(ContentRules.Memory(OwnRule<T>.Instance, ItemOrder.Fixed))
            : memory == typeof(ReadOnlyMemory<T>) ? Unboxing(ContentRules.ReadOnlyMemory(OwnRule<T>.Instance, ItemOrder.Fixed))
            : null;

        private static IContentRule<T> RuleOf(IContentRule<object> item) =>
            typeof(T) == typeof(object) ? (IContentRule<T>)item : OwnRule<T>.Instance;
    }
}
