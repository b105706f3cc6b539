namespace Unfazed.Tests;

public partial class CyclicEqualityTests
{
    public static TheoryData<string> Routes => [.. Links.Keys];

    private static Dictionary<string, Action<Node>> Links => new()
    {
        ["itself"] = node => node.Next = node,
        ["a list"] = node => node.Children = [node],
        ["a dictionary"] = node => node.Named = new() { ["self"] = node },
        ["a plain record"] = node => node.Next = new Foreign(node),
        ["a tuple"] = node => node.Next = (1, node),
        ["a struct"] = node => node.Next = new Holder([node]),
        ["a Meta"] = node => node.Next = new Listed(node),
    };

    [Theory]
    [MemberData(nameof(Routes))]
    public void A_cycle_throws_when_compared_and_ends_when_printed(string route)
    {
        Node x = new(), y = new();
        Links[route](x);
        Links[route](y);

        Assert.Contains("cycle", ThrowsOnSmallStack(() => x.Equals(y)).Message);
        Assert.Contains("[NotCompared]", ThrowsOnSmallStack(() => x.GetHashCode()).Message);
        Assert.Contains("Node { ... }", x.ToString());
        Assert.True(x.Equals(x));
    }

    [Theory]
    [MemberData(nameof(Routes))]
    public void Differences_end_on_a_cycle_and_are_found_beyond_it(string route)
    {
        Node x = new(), y = new();
        Links[route](x);
        Links[route](y);
        (x.Named, y.Named) = (new(x.Named ?? []) { ["extra"] = null }, y.Named ?? []);

        // Where the way back passes through a type that only its own Equals can see into, that place may differ too.
        string[] expected = route is "a plain record" or "a tuple" or "a Meta" ? ["Next", "Named[\"extra\"]"] : ["Named[\"extra\"]"];
        Assert.Equal(expected, OnSmallStack(() => x.DifferencesFrom(y)).Select(difference => difference.Path));
    }

    [Fact]
    public void Graphs_of_one_shape_have_no_differences_however_densely_linked()
    {
        static Node Graph()
        {
            List<Node> nodes = [.. Enumerable.Range(0, 20).Select(_ => new Node())];
            nodes.ForEach(node => node.Children = nodes);
            return nodes[0];
        }

        Assert.Empty(OnSmallStack(() => Graph().DifferencesFrom(Graph())));
    }

    [Fact]
    public void A_difference_in_a_cycle_is_listed_once()
    {
        Node x = new() { Next = 1 }, y = new() { Next = 2 };
        (x.Children, y.Children) = ([x], [y]);

        Assert.Equal("Next: 1 → 2", Assert.Single(x.DifferencesFrom(y)).ToString());
    }

    [Fact]
    public void Differences_end_on_many_cycles_that_they_cannot_enter()
    {
        static Node Make()
        {
            var node = new Node();
            node.Children = [.. Enumerable.Range(0, 1_000).Select(_ => new Node { Next = new Foreign(node) })];
            return node;
        }

        Assert.InRange(OnSmallStack(() => Make().DifferencesFrom(Make())).Count, 1, 10);
    }

    [Fact]
    public void A_difference_deep_in_a_chain_is_reported_at_a_bounded_depth()
    {
        static Node Chain(int end) => Enumerable.Range(0, 500).Aggregate(new Node { Next = end }, (next, _) => new() { Next = next });

        Assert.Equal(64, Assert.Single(Chain(1).DifferencesFrom(Chain(2))).Path.Split('.').Length);
    }

    [Fact]
    public void A_cycle_through_a_plain_base_or_derived_record_ends_too()
    {
        Generated generated = new();
        Derived derived = new();
        (generated.Next, derived.Next) = (generated, derived);

        ThrowsOnSmallStack(() => generated.GetHashCode());
        Assert.Equal("Generated { Next = Generated { ... } }", generated.ToString());
        Assert.Contains("Next = ... }", derived.ToString());
    }

    [Fact]
    public void A_cycle_through_a_large_dictionary_is_found_before_copies_of_it_fill_memory()
    {
        var node = new Node();
        node.Named = Enumerable.Range(0, 5_000).ToDictionary(i => $"{i}", _ => node);

        Assert.InRange(Allocation.Of(() => Assert.Throws<InsufficientExecutionStackException>(() => node.GetHashCode())), 0, 1_000_000);
    }

    [Fact]
    public void A_shared_node_is_no_cycle()
    {
        static Node Make(Node shared) => new() { Children = [shared, shared], Named = new() { ["a"] = shared } };

        Assert.Equal(Make(new() { Named = [] }), Make(new() { Named = [] }));
        Assert.DoesNotContain("...", Make(new()).ToString());
    }

    [Fact]
    public void A_long_chain_compares_and_its_text_is_bounded()
    {
        static Node Chain() => Enumerable.Range(0, 500).Aggregate(new Node(), (next, _) => new() { Next = next });

        Assert.True(Chain() == Chain());
        Assert.InRange(Chain().ToString().Length, 100, 2_000);
    }

    [Fact]
    public void The_text_of_a_densely_linked_graph_is_bounded_and_the_next_text_is_whole()
    {
        List<Node> nodes = [.. Enumerable.Range(0, 30).Select(_ => new Node())];
        nodes.ForEach(node => node.Children = nodes);

        Assert.InRange(nodes[0].ToString().Length, 100, 200_000);
        Assert.Equal("Node { Next = null, Children = [], Named = null }", new Node { Children = [] }.ToString());
    }

    // Unwinding a full-size stack would take most of the suite's time.
    private static T OnSmallStack<T>(Func<T> action)
    {
        Result<T> result = default;
        var thread = new Thread(() => result = Result.Try(action), maxStackSize: 256 * 1024);
        thread.Start();
        thread.Join();
        return result.ValueOrThrow();
    }

    private static InsufficientExecutionStackException ThrowsOnSmallStack(Func<object> action) =>
        Assert.Throws<InsufficientExecutionStackException>(() => OnSmallStack(action));

    [ValueEquality]
    private sealed partial class Node
    {
        public object Next { get; set; }
        public List<Node> Children { get; set; }
        public Dictionary<string, Node> Named { get; set; }
    }

    private sealed record Foreign(Node Node);

    [ValueEquality]
    private readonly partial record struct Holder(Node[] Nodes);

    private sealed class Listed(Node node)
    {
        private static readonly Meta<Listed> Members = Meta.For<Listed>().With(listed => listed.Node);

        public Node Node => node;

        public override bool Equals(object obj) => Members.Equals(this, obj);

        public override int GetHashCode() => Members.GetHashCode(this);

        public override string ToString() => Members.ToString(this);
    }

    private record Plain
    {
        public object Next { get; set; }
    }

    [ValueEquality]
    private sealed partial record Generated : Plain;

    [ValueEquality]
    private partial record Root
    {
        public object Next { get; set; }
    }

    private sealed record Derived : Root;
}
