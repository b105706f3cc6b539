namespace Unfazed.Tests;

public partial class DifferencesTests
{
    [Fact]
    public void Each_difference_has_its_path_and_both_values()
    {
        // begin-snippet: differences
        var before = new Person("Ann", ["tea"], new() { ["home"] = new Address("Elm") }, Password: "old");
        var after = new Person("Ann", ["tea", "jazz"], new() { ["home"] = new Address("Oak") }, Password: "new");

        IReadOnlyList<MemberDifference> changes = before.DifferencesFrom(after);

        Assert.Equal(
            [
                "Likes[1]: (missing) → jazz",
                "Addresses[\"home\"].Street: Elm → Oak",
                "Password: *** → ***",
            ],
            changes.Select(change => change.ToString()));
        // end-snippet

        Assert.Equal<(string, object, object)>(
            [("Likes[1]", null, "jazz"), ("Addresses[\"home\"].Street", "Elm", "Oak"), ("Password", null, null)],
            changes.Select(change => (change.Path, change.Left, change.Right)));
    }

    [Fact]
    public void Each_shape_has_its_path()
    {
        AssertTexts(new Shapes { Set = ["a", "b"] }, new() { Set = ["c", "b"] }, "Set: a → (missing)", "Set: (missing) → c");
        AssertTexts(new Shapes { Bag = [1, 1, 2] }, new() { Bag = [2, 1] }, "Bag: 1 → (missing)");
        AssertTexts(
            new Shapes { Grid = new double[2, 3] }, new() { Grid = new double[,] { { 0, 0, 0 }, { 0, 0, 7 } } }, "Grid[1, 2]: 0 → 7");
        AssertTexts(new Shapes { Tuple = (1, [2]) }, new() { Tuple = (1, [3]) }, "Tuple.Item2[0]: 2 → 3");
        AssertTexts(new Shapes { Entry = new(1, [2]) }, new() { Entry = new(2, [2]) }, "Entry.Key: 1 → 2");
        AssertTexts(new Shapes { Optional = Option.Some<List<int>>([1]) }, new(), "Optional: Some([1]) → None");
        AssertTexts(new Shapes { Reals = [] }, new(), "Reals: [] → null");
        AssertTexts(
            new Shapes { Sequence = new HashSet<int> { 1 } }, new() { Sequence = new List<int> { 1 } },
            "Sequence: [1] (HashSet) → [1] (List)");
    }

    [Fact]
    public void Attributes_decide_what_differs()
    {
        var headers = new Headers(new() { ["a"] = "x", ["A"] = "y", ["b"] = "z" }, Seen: 1);

        AssertTexts(headers, new(new() { ["B"] = "Z", ["A"] = "X", ["a"] = "Y" }, Seen: 2));
        AssertTexts(headers, new(new() { ["B"] = "w", ["a"] = "Y" }, Seen: 2), "Values[\"a\"]: x → (missing)", "Values[\"b\"]: z → w");
    }

    [Fact]
    public void A_shared_object_differs_at_each_place_that_holds_it()
    {
        static Person LivingAt(Address address) => new("Ann", [], new() { ["home"] = address, ["work"] = address }, "");

        AssertTexts(
            LivingAt(new("Elm")), LivingAt(new("Oak")), "Addresses[\"home\"].Street: Elm → Oak", "Addresses[\"work\"].Street: Elm → Oak");
    }

    [Fact]
    public void Null_and_another_type_differ_as_a_whole()
    {
        AssertTexts(new Address("Elm"), null, "Address { Street = Elm } → null");
        AssertTexts(null, new Address("Elm"), "null → Address { Street = Elm }");
        AssertTexts<Address>(null, null);
        AssertTexts(new Address("Elm"), new Flat("Elm", 1), "Address { Street = Elm } → Flat { Street = Elm, Floor = 1 }");
    }

    [Fact]
    public void Base_types_give_their_members_first()
    {
        AssertTexts(new Room("Elm", 1, 1), new("Oak", 2, 2), "Street: Elm → Oak", "Floor: 1 → 2", "Number: 1 → 2");
        AssertTexts(new Order { Id = 1, Total = 1 }, new() { Id = 1, Total = 2 }, "Total: 1 → 2");
    }

    [Fact]
    public void What_only_another_equals_can_see_differs_as_a_whole()
    {
        AssertTexts(new Flat("Elm", 1), new("Elm", 2), "Flat { Street = Elm, Floor = 1 } → Flat { Street = Elm, Floor = 2 }");
        AssertTexts(new Order { Id = 1 }, new() { Id = 2 }, "Order { Id = 1, Total = 0 } → Order { Id = 2, Total = 0 }");
    }

    [Fact]
    public void The_count_and_each_text_are_bounded()
    {
        Shapes zeros = new() { Bytes = new byte[1_000_000] }, ones = new() { Bytes = [.. Enumerable.Repeat((byte)1, 2_000_000)] };
        string text = new('a', 1_000_000);

        Assert.Equal(100, zeros.DifferencesFrom(ones).Count);
        Assert.Equal(["Bytes[0]", "Bytes[1]"], Shapes.Members.Differences(zeros, ones, maxCount: 2).Select(each => each.Path));
        Assert.Throws<ArgumentOutOfRangeException>("maxCount", () => zeros.DifferencesFrom(ones, maxCount: 0));
        AssertTexts(new Address(text), new("b"), $"Street: {text[..500]}... → b");
    }

    [Fact]
    public void Meta_leads_into_marked_members_and_minds_runtime_types()
    {
        Meta<Address> meta = Meta.For<Address>().With(address => address.Street);

        Assert.Equal("", Assert.Single(meta.Differences(new("Elm"), new Flat("Elm", 1))).Path);
        Assert.Empty(meta.AllowSubclasses().Differences(new("Elm"), new Flat("Elm", 1)));
        Assert.Equal(
            "Home.Street",
            Assert.Single(Meta.For<(int Id, Address Home)>().With(p => p.Home).Differences((1, new("Elm")), (2, new("Oak")))).Path);
    }

    private static void AssertTexts<T>(T left, T right, params string[] expected)
        where T : IComparedMembers => Assert.Equal(expected, left.DifferencesFrom(right).Select(difference => difference.ToString()));

    // begin-snippet: differences-types
    [ValueEquality]
    public partial record Person(string Name, List<string> Likes, Dictionary<string, Address> Addresses, [Redacted] string Password);

    [ValueEquality]
    public partial record Address(string Street);
    // end-snippet

    private record Flat(string Street, int Floor) : Address(Street);

    [ValueEquality]
    private sealed partial record Room(string Street, int Floor, int Number) : Flat(Street, Floor);

    [ValueEquality]
    private sealed partial record Headers([IgnoreCase] Dictionary<string, string> Values, [NotCompared] int Seen);

    private class Entity
    {
        public int Id { get; init; }

        public override bool Equals(object obj) => obj is Entity other && Id == other.Id;

        public override int GetHashCode() => Id;
    }

    [ValueEquality]
    private sealed partial class Order : Entity
    {
        public int Total { get; init; }
    }
}
