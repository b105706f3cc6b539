using System.Collections;
using System.Collections.Immutable;

namespace Unfazed.Tests;

public class MetaTests
{
    private static readonly Meta<Item> Empty = Meta.For<Item>();
    private static readonly Meta<Item> ById = Empty.With(item => item.Id);

    [Fact]
    public void With_leaves_the_original_as_it_was()
    {
        Meta<Item> wider = ById.With(item => item.Name);

        Assert.True(ById.Equals(new(1, "a"), new Item(1, "b")));
        Assert.False(wider.Equals(new(1, "a"), new Item(1, "b")));
        Assert.Equal("Item { }", Empty.ToString(new(1, "a")));
    }

    [Fact]
    public void Runtime_types_must_match_unless_subclasses_are_allowed()
    {
        EqualityContract.Partitions(ById, [new(1, "a"), new(1, "b")], [new Special(1)], [new(2, "a")], [null]);
        EqualityContract.Partitions(Empty.AllowSubclasses().With(item => item.Id), [new(1, "a"), new Special(1)], [new Special(2)]);
    }

    [Fact]
    public void Any_object_or_null_may_be_the_other()
    {
        Assert.True(ById.Equals(new Item(1, "a"), (object)new Item(1, "b")));
        Assert.False(ById.Equals(new Item(1, "a"), "text"));
        Assert.False(ById.Equals(new Item(1, "a"), (object)null));
        Assert.True(ById.Equals(null, (object)null));
        Assert.Equal("null", ById.ToString(null));
    }

    [Fact]
    public void A_comparer_is_never_given_null() => EqualityContract.Partitions(
        Empty.With(item => item.Name, StringComparer.OrdinalIgnoreCase), [new(1, "a"), new(2, "A")], [new(1, null), new(2, null)]);

    [Fact]
    public void A_comparer_takes_the_place_of_content_but_not_in_the_text()
    {
        Meta<Shapes> meta = Meta.For<Shapes>().With(s => s.Reals, EqualityComparer<List<double>>.Default);

        Assert.False(meta.Equals(new() { Reals = [1] }, new Shapes { Reals = [1] }));
        Assert.Equal("Shapes { Reals = [1] }", meta.ToString(new() { Reals = [1] }));
    }

    [Fact]
    public void Names_come_from_the_lambdas_text()
    {
        static int Twice(Item item) => 2 * item.Id;
        Meta<Item> meta = Empty.With(static (Item i) => i.Id).With(i => i.Name!.Length).With(@class => @class?.Name).With(i => (long)i.Id)
            .With(i => i.Id + i.Name.Length).With(Twice).With(i => { return i.Name; }).With(i => i.Id, name: "Key")
            .With(i => i.Id, name: null);

        Assert.Equal(
            "Item { Id = 7, Name.Length = 1, Name = a, Id = 7, Id + Name.Length = 8, Twice = 14, Name = a, Key = 7, Member9 = 7 }",
            meta.ToString(new(7, "a")));
    }

    [Fact]
    public void A_pair_ignores_how_a_number_is_stored() => EqualityContract.Partitions(
        Meta.For<(double Real, decimal Money)>().With(v => KeyValuePair.Create(v.Real, 1)).With(v => KeyValuePair.Create(v.Money, 1)),
        [(0.0, 1.0m), (-0.0, 1.00m)],
        [(double.NaN, 1m), (-double.NaN, 1m)]);

    [Fact]
    public void Value_types_are_not_boxed()
    {
        var meta =
            Meta.For<(int Id, DateTime? At, (int, double) Point, ImmutableArray<DateTime> Times, List<DateTime> More, Memory<Half> Raw)>()
            .With(v => v.Id).With(v => v.At).With(v => v.Point).With(v => v.Times).With(v => v.More).With(v => v.Raw);
        DateTime at = DateTime.UnixEpoch;
        var x = (1, (DateTime?)at, (1, 2.0), ImmutableArray.Create(at), new List<DateTime> { at }, new Half[2].AsMemory());
        var y = (1, (DateTime?)at, (1, 2.0), ImmutableArray.Create(at), new List<DateTime> { at }, new Half[2].AsMemory());

        Assert.Equal(0, Allocation.Of(() => Assert.True(meta.Equals(x, y) && meta.GetHashCode(x) == meta.GetHashCode(y))));
    }

    [Fact]
    public void A_member_whose_content_is_out_of_reach_is_refused_at_once()
    {
        Assert.Contains(
            "Item.Rows", Assert.Throws<NotSupportedException>(() => Empty.With(_ => new Queue<Labels>(), name: "Rows")).Message);
        Assert.Throws<NotSupportedException>(() => Empty.With(_ => new Letters("a")));
        Assert.Throws<NotSupportedException>(() => Empty.With(_ => new List<Memory<DateTime>>()));
    }

    [Fact]
    public void A_pair_is_compared_by_its_content() => EqualityContract.Partitions(
        Empty.With(item => KeyValuePair.Create(1, new List<int> { item.Id })), [new(1, "a"), new(1, "b")], [new(2, "a")]);

    [Fact]
    public void Such_a_member_works_through_a_cast_or_a_comparer_or_its_own_equality()
    {
        Item[][] groups = [[new(1, "ab"), new(2, "ab")], [new(1, "ba")]];

        EqualityContract.Partitions(Empty.With(item => (IEnumerable<char>)new Letters(item.Name)), groups);
        EqualityContract.Partitions(Empty.With(item => new List<Labels> { new() { item.Name } }), groups);
        EqualityContract.Partitions(Empty.With(item => new Word(item.Name)), groups);
        EqualityContract.Partitions(Empty.With(item => new[] { new Word(item.Name) }), groups);
        EqualityContract.Partitions(
            Empty.With(item => new Letters(item.Name), EqualityComparer<Letters>.Create((x, y) => x.SequenceEqual(y), _ => 0)), groups);
    }

    private record Item(int Id, string Name);

    private sealed record Special(int Id) : Item(Id, "special");

    private sealed class Letters(string text) : IEnumerable<char>
    {
        public IEnumerator<char> GetEnumerator() => text.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }

    private sealed record Word(string Text) : IEnumerable
    {
        public IEnumerator GetEnumerator() => Array.Empty<char>().GetEnumerator();
    }
}
