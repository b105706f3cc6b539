namespace Unfazed.Tests;

public partial class ValueEqualityTests
{
    [Fact]
    public void Equality_hash_and_text_agree_in_both_forms()
    {
        // begin-snippet: recipe-3
        var tea = new Product { Id = 7, Tags = ["a", "b"] };
        var same = new Product { Id = 7, Tags = ["a", "b"] };

        // Generated, for a type marked [ValueEquality]:
        Assert.True(tea == same);
        Assert.Equal(tea.GetHashCode(), same.GetHashCode());
        Assert.Equal("Product { Id = 7, Tags = [a, b] }", tea.ToString());

        // At run time, for any type:
        Meta<Product> meta = Meta.For<Product>().With(p => p.Id).With(p => p.Tags);
        Assert.Single(new HashSet<Product>([tea, same], meta));
        Assert.Equal("Product { Id = 7, Tags = [a, b] }", meta.ToString(tea));
        // end-snippet
    }

    [Fact]
    public void Attributes_change_how_a_member_compares_and_prints()
    {
        var ann = new Account("Ann", ["read", "write"], "secret", DateTime.MinValue);

        Assert.Equal("Account { Name = Ann, Roles = [read, write], Password = *** }", ann.ToString());
        EqualityContract.Partitions<Account>(
            [ann, new("ANN", ["write", "read"], "secret", DateTime.MaxValue)],
            [ann with { Password = "other" }],
            [ann with { Roles = ["read", "read", "write"] }],
            [ann with { Name = null }]);
    }

    [Fact]
    public void A_comparer_reaches_the_items_that_it_fits()
    {
        List<int> shared = [1];

        EqualityContract.Partitions<Tuned>(
            [new(Headers: new() { ["a"] = ["x"] }), new(Headers: new() { ["A"] = ["X"] })],
            [new(Prices: [1.1, null]), new(Prices: [0.9, null])],
            [new(Prices: [2.0, null])],
            [new(Owner: shared), new(Owner: shared)],
            [new(Owner: [1])],
            [new(Title: "a"), new(Title: "A")]);
    }

    [Fact]
    public void Derived_classes_add_members_and_never_equal_their_base()
    {
        Animal[][] groups = [[new("a"), new("a")], [new Dog("a", [1]), new Dog("a", [1])], [new Dog("b", [1])], [new Dog("a", [2])],
            [new Puppy("a", 1, 1), new Puppy("a", 1, 1)], [new Puppy("a", 2, 1)], [new Puppy("a", 1, 2)], [new Stray("a")]];

        EqualityContract.Partitions(groups);
        EqualityContract.Holds([.. groups.SelectMany(group => group)], (x, y) => x == y, (x, y) => x != y);
        Assert.Equal("Puppy { name = a, Tricks = [], Weight = 1, Age = 2 }", new Puppy("a", 1, 2).ToString());
    }

    [Fact]
    public void A_plain_derived_record_keeps_the_content_and_the_secret()
    {
        var admin = new Admin(["a"], 1);

        EqualityContract.Partitions<Account>([admin, new Admin(["a"], 1)], [new Admin(["a"], 2)], [new("root", ["a"], "secret", default)]);
        Assert.Equal("Admin { Name = root, Roles = [a], Password = ***, Level = 1 }", admin.ToString());
    }

    [Fact]
    public void A_base_classs_own_equals_is_asked_first()
    {
        EqualityContract.Partitions<Entity>([new Order(1, [2]), new Order(11, [2])], [new Order(2, [2])], [new Order(1, [3])]);
        Assert.Equal("Order { Id = 1, Lines = [2] }", new Order(1, [2]).ToString());
    }

    [Fact]
    public void A_type_derived_from_a_collection_compares_its_items_and_members()
    {
        EqualityContract.Partitions<Page>([new(1) { "a" }, new(1) { "a" }], [new(2) { "a" }], [new(1) { "b" }]);
        Assert.Equal("Page { Items = [a], Number = 1 }", new Page(1) { "a" }.ToString());
    }

    [Fact]
    public void As_a_member_such_a_type_keeps_its_own_equality_or_is_refused()
    {
        Book[][] groups = [[new(new(1), new(1)), new(new(1), new(1))], [new(new(2), new(1))]];

        EqualityContract.Partitions([.. groups, [new(new(1), new(2))]]);
        EqualityContract.Partitions(Meta.For<Book>().With(book => book.Page), groups);
        Assert.Throws<NotSupportedException>(() => Meta.For<Book>().With(book => book.Cover));
    }

    [Fact]
    public void A_struct_gets_operators_and_keeps_its_own_text()
    {
        EqualityContract.Holds<Vector>([new([1]), new([1]), new([2]), default], (x, y) => x == y, (x, y) => x != y);
        Assert.Equal("1 parts", new Vector([1]).ToString());
    }

    [Fact]
    public void A_static_initializer_may_already_hash_the_type() => Assert.Contains(new Vector([0]), Vector.Known);

    // begin-snippet: value-equality
    [ValueEquality]
    public partial class Product
    {
        public int Id { get; init; }
        public List<string> Tags { get; init; } = [];
    }
    // end-snippet

    // begin-snippet: value-equality-attributes
    [ValueEquality]
    public partial record Account(
        [IgnoreCase] string Name,
        [Unordered] List<string> Roles,
        [Redacted] string Password,
        [NotCompared] DateTime LastSeen);
    // end-snippet

    private sealed record Admin(List<string> Roles, int Level) : Account("root", Roles, "secret", default);

    [ValueEquality]
    private sealed partial record Tuned(
        [IgnoreCase] Dictionary<string, string[]> Headers = null,
        [property: CompareWith(typeof(Rounded))] List<double?> Prices = null,
        [field: ByReference] List<int> Owner = null,
        [CompareWith(typeof(StringComparer), nameof(StringComparer.InvariantCultureIgnoreCase))] string Title = null);

    private sealed class Rounded : EqualityComparer<double>
    {
        public override bool Equals(double x, double y) => Math.Round(x) == Math.Round(y);

        public override int GetHashCode(double obj) => Math.Round(obj).GetHashCode();
    }

    [ValueEquality]
    private partial class Animal(string name)
    {
        public string Shout => name + "!";
    }

    [ValueEquality]
    private partial class Dog(string name, int[] tricks) : Animal(name)
    {
        public int[] Tricks { get; } = tricks;
    }

    private class Weighed(string name, int weight) : Dog(name, [])
    {
        protected int Weight { get; } = weight;
    }

    [ValueEquality]
    private sealed partial class Puppy(string name, int weight, int age) : Weighed(name, weight)
    {
        public int Age { get => field + 0; } = age;
    }

    private sealed class Stray(string name) : Animal(name);

    private class Entity(int id)
    {
        public int Id { get; } = id;

        public override bool Equals(object obj) => obj is Entity other && Id % 10 == other.Id % 10;

        public override int GetHashCode() => Id % 10;
    }

    [ValueEquality]
    private sealed partial class Order(int id, int[] lines) : Entity(id)
    {
        public int[] Lines { get; } = lines;
    }

    [ValueEquality]
    private partial class Page(int number) : List<string>
    {
        public int Number { get; } = number;
    }

    private sealed class Cover(int number) : Page(number);

    [ValueEquality]
    private sealed partial record Book(Page Page, Cover Cover);

    [ValueEquality]
    private readonly partial struct Vector(int[] parts)
    {
        public static readonly HashSet<Vector> Known = [new([0])];

        public override string ToString() => $"{parts?.Length} parts";
    }
}
