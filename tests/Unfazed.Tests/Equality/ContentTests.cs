using System.Collections;
using System.Collections.Concurrent;
using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Unfazed.Tests;

/// <summary>Content that is more than a list of items: JSON, options, lookups, pairs and collections with state of their own.</summary>
public partial class ContentTests
{
    private static readonly string[][] JsonGroups =
    [
        ["1", "1.0", "10e-1", "0.1E+1"], ["10", "1e1"], ["-1"], ["0", "-0", "0.0e9"], ["0.015", "15e-3"], ["\"1\""],
        ["9007199254740992"], ["9007199254740993"], ["1e400", "10e399"], ["1e99999999999999999999"],
        ["\"é\"", "\"\\u00e9\""], ["true"], ["false"], ["null"], ["\"\""], ["[]"], ["{}"], ["[1,2]", "[ 1, 2.0 ]"], ["[2,1]"], ["[null]"],
        ["""{"a":1,"b":[{}]}""", """{ "b": [{}], "\u0061": 1 }"""], ["""{"A":1,"b":[{}]}"""], ["""{"a":1}"""], ["""{"a":null}"""],
    ];

    [Fact]
    public void Json_elements_compare_by_what_they_say()
    {
        string[][] odd =
            [["""{"a":1,"a":2}"""], ["""{"a":2,"a":1}"""], ["\"\\ud800\"", "\"\\ud800\""], ["\"\\ud801\""], ["""{"\ud800":1}"""]];
        Message[][] groups = [.. JsonGroups.Concat(odd).Select(group => group.Select(json => new Message(Element(json))).ToArray())];

        EqualityContract.Partitions([.. groups, [new(default), new(default)]]);
        EqualityContract.Partitions(Meta.For<Message>().With(message => message.Body), groups);
    }

    [Fact]
    public void Json_nodes_compare_by_what_they_say_however_they_were_made()
    {
        EqualityContract.Partitions([.. JsonGroups.Select(group => group.Select(json => new Draft(JsonNode.Parse(json))).ToArray())]);
        EqualityContract.Partitions<Draft>(
            [new(new JsonObject { ["a"] = 1.50m, ["b"] = new JsonArray("x") }), new(JsonNode.Parse("""{"b":["x"],"a":1.5}"""))],
            [new(double.NaN), new(float.NaN)],
            [new(double.PositiveInfinity)]);
    }

    [Fact]
    public void Differences_lead_into_json() => Assert.Equal(
        ["Body[\"a\"][1]: 2 → \"2\"", "Body[\"b\"]: (missing) → null"],
        new Message(Element("""{"a":[1,2]}""")).DifferencesFrom(new(Element("""{"b":null,"a":[1.0,"2"]}"""))).Select(each => $"{each}"));

    [Fact]
    public void Options_and_results_compare_and_print_by_content()
    {
        Result<int[]> failed = Result.Failure<int[]>(new IOException());
        var full = new Maybe(Option.Some<List<string>>(["a"]), Result.Success<int[]>([1]));

        EqualityContract.Partitions<Maybe>(
            [full, new(Option.Some<List<string>>(["A"]), Result.Success<int[]>([1]))],
            [full with { Names = default }],
            [full with { Names = Option.Some<List<string>>(null) }],
            [full with { Ids = Result.Success<int[]>([2]) }],
            [full with { Ids = failed }, full with { Ids = failed }],
            [full with { Ids = Result.Failure<int[]>(new IOException()) }]);
        Assert.Equal("Maybe { Names = Some([a]), Ids = Success([1]) }", full.ToString());
    }

    [Fact]
    public void An_option_whose_content_is_out_of_reach_keeps_its_own_equality()
    {
        Page page = [];
        Option<Page>[][] groups = [[Option.Some(page), Option.Some(page)], [Option.Some(new Page { Number = 2 })]];

        EqualityContract.Partitions(Meta.For<Option<Page>>().With(option => option), groups);
        EqualityContract.Partitions([.. groups.Select(group => group.Select(option => new Wish<Page>(option)).ToArray())]);
    }

    [Fact]
    public void The_keys_of_a_lookup_and_a_group_count()
    {
        static Catalog Of(params string[] words) => new(words.ToLookup(word => word[..1], word => word[1..]), null);
        static Catalog Group(string key) => new(null, Enumerable.Range(1, 1).GroupBy(_ => key).Single());

        EqualityContract.Partitions<Catalog>(
            [Of("x1", "x2", "y1"), Of("y1", "x1", "x2")], [Of("x2", "x1", "y1")], [Of("x1")], [Of("y1")], [Group("x"), Group("x")],
            [Group("y")]);
        Assert.Equal("Catalog { ByName = [x: [1]], Group = null }", Of("x1").ToString());
        Assert.Equal("ByName[\"x\"][0]: 1 → 2", Assert.Single(Of("x1").DifferencesFrom(Of("x2"))).ToString());
    }

    [Fact]
    public void A_subclass_with_state_beside_its_items_is_refused_where_its_type_is_known_only_at_run_time()
    {
        Page one = new() { Number = 1 }, two = new() { Number = 2 };

#pragma warning disable UF1008 // The analyzer finds these too.
        Assert.Contains("Number", Assert.Throws<NotSupportedException>(() => Meta.For<Page>().With(page => page)).Message);
        Assert.Throws<NotSupportedException>(() => Meta.For<Page>().With(page => new[] { page }));
        Assert.Throws<NotSupportedException>(() => new Box<Page>(one) == new Box<Page>(two));
#pragma warning restore UF1008
        Assert.True(Meta.For<Page>().With(page => (List<int>)page).Equals(one, two));
    }

    [Fact]
    public void A_subclass_that_only_computes_or_keeps_private_notes_compares_by_its_items()
    {
        EqualityContract.Partitions<Box<Summed>>([new([1]), new([1])], [new([2])]);
        EqualityContract.Partitions<Box<Counted>>([new([1]), new([1])], [new([2])]);
    }

    [Fact]
    public void Pairs_that_share_a_key_match_in_linear_time_under_a_type_parameter()
    {
        const int Count = 1_000;
        var key = new CountingKey();
        Bag<KeyValuePair<CountingKey, int>> From(int first) =>
            new([.. Enumerable.Range(first, Count).Select(i => KeyValuePair.Create(key with { }, i % Count))]);

        Assert.True(From(0) == From(1));
        Assert.InRange(key.Comparisons.Count, Count, 2 * Count);
    }

    [Fact]
    public void A_concurrent_dictionary_may_change_while_it_is_hashed()
    {
        var entries = new GrowsWhenCounted();
        int[] real = [new Cache(new Dictionary<int, int>()).GetHashCode(), new Cache(new Dictionary<int, int> { [0] = 0 }).GetHashCode()];

        Assert.Contains(new Cache(entries).GetHashCode(), real);
        Assert.Contains(new Cache(new ReadOnlyDictionary<int, int>(entries)).GetHashCode(), real);
    }

    private static JsonElement Element(string json) => JsonSerializer.Deserialize<JsonElement>(json);

    [ValueEquality]
    private sealed partial record Message(JsonElement Body);

    [ValueEquality]
    private sealed partial record Draft(JsonNode Body);

    [ValueEquality]
    private sealed partial record Maybe([IgnoreCase] Option<List<string>> Names, Result<int[]> Ids);

    [ValueEquality]
    private sealed partial record Wish<T>(Option<T> Value);

    [ValueEquality]
    private sealed partial record Catalog(ILookup<string, string> ByName, IGrouping<string, int> Group);

    [ValueEquality]
    private sealed partial record Box<T>(T Value);

    [ValueEquality]
    private sealed partial record Bag<T>([Unordered] List<T> Items);

    [ValueEquality]
    private sealed partial record Cache(IReadOnlyDictionary<int, int> Entries);

    private sealed class Page : List<int>
    {
        public int Number { get; init; }
    }

    private sealed class Summed : List<int>
    {
        public int Total => this.Sum();
    }

    private sealed class Counted : Collection<int>
    {
        private int _inserts;

        protected override void InsertItem(int index, int item) => base.InsertItem(_inserts++, item);
    }

    private sealed record CountingKey
    {
        public ArrayList Comparisons { get; } = [];

        public bool Equals(CountingKey other) => Comparisons.Add(other) >= 0;

        public override int GetHashCode() => 1;
    }

    /// <summary>Stands in for another thread, which writes just after the count is read.</summary>
    private sealed class GrowsWhenCounted : ConcurrentDictionary<int, int>, ICollection<KeyValuePair<int, int>>
    {
        int ICollection<KeyValuePair<int, int>>.Count
        {
            get
            {
                int count = Count;
                this[count] = 0;
                return count;
            }
        }
    }
}
