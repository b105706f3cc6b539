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
    private static InsufficientExecutionStackException ThrowsOnSmallStack(Func<object> action)
    {
        Exception thrown = null;
        var thread = new Thread(() => thrown = Record.Exception(action), maxStackSize: 256 * 1024);
        thread.Start();
        thread.Join();
        return Assert.IsType<InsufficientExecutionStackException>(thrown);
    }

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
