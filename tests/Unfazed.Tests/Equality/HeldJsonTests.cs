using System.Text.Json;
using System.Text.Json.Nodes;

namespace Unfazed.Tests;

/// <summary>JSON that is not declared as JSON, or is not made of nodes all the way down.</summary>
public partial class HeldJsonTests
{
    private static readonly int[] Numbers = [1, 2];

    [Fact]
    public void Two_reads_of_one_document_are_equal()
    {
        static Hook Read(string size) => JsonSerializer.Deserialize<Hook>($$"""{ "Extra": { "box": { "size": {{size}} } } }""");

        EqualityContract.Partitions<Hook>([Read("1"), Read("1"), Read("1.0")], [Read("2")], [Read("\"1\"")]);
        Assert.Equal("Extra[\"box\"][\"size\"]: 1 → \"1\"", Assert.Single(Read("1").DifferencesFrom(Read("\"1\""))).ToString());
    }

    [Fact]
    public void Json_compares_by_content_wherever_an_object_holds_it()
    {
        AssertByContent(value => new Holder { Plain = value });
        AssertByContent(value => new Holder { Dynamic = value });
        AssertByContent(value => new Holder { Items = [value] });
        AssertByContent(value => new Holder { Set = [value] });
        AssertByContent(value => new Holder { Pair = (1, value) });
        AssertByContent(value => new Holder { Maybe = Option.Some(value) });
        AssertByContent(value => new Box<object>(value));
        AssertByContent(value => new Box<Dictionary<string, object>>(new() { ["key"] = value }));
        EqualityContract.Partitions(Meta.For<Holder>().With(holder => holder.Plain), Groups(value => new Holder { Plain = value }));

        static void AssertByContent<T>(Func<object, T> hold)
            where T : IComparedMembers, IEquatable<T>
        {
            T[][] groups = Groups(hold);
            EqualityContract.Partitions(groups);
            Assert.All(groups[0], same => Assert.Empty(same.DifferencesFrom(groups[0][0])));
            Assert.All(groups[1..], other => Assert.NotEmpty(other[0].DifferencesFrom(groups[0][0])));
        }
    }

    [Fact]
    public void A_marked_value_in_an_object_is_still_taken_apart() => Assert.Equal(
        "Plain.Value: 1 → 2",
        Assert.Single(new Holder { Plain = new Box<int>(1) }.DifferencesFrom(new() { Plain = new Box<int>(2) })).ToString());

    [Fact]
    public void A_node_that_was_built_from_an_array_or_an_object_equals_what_it_writes()
    {
        var built = new Message(new JsonObject { ["tags"] = JsonValue.Create(Numbers) });

        EqualityContract.Partitions<Message>(
            [built, new(JsonNode.Parse("""{"tags":[1,2]}""")), new(JsonValue.Create(new { tags = Numbers }))],
            [new(JsonNode.Parse("""{"tags":[2,1]}"""))],
            [new(new JsonArray(double.NaN, null)), new(JsonNode.Parse("""["NaN",null]"""))]);
        Assert.Equal(
            "Body[\"tags\"][1]: 2 → 3", Assert.Single(built.DifferencesFrom(new(JsonNode.Parse("""{"tags":[1,3]}""")))).ToString());
    }

    private static T[][] Groups<T>(Func<object, T> hold)
    {
        object[][] groups =
        [
            [Element("[1,2]"), Element("[1, 2.0]"), JsonNode.Parse("[1,2]"), new JsonArray(1, 2), JsonValue.Create(Numbers)],
            [Element("[2,1]")], [Element("1"), JsonValue.Create(1)], [1, 1], ["[1,2]"], [Element("null")], [null],
        ];
        return [.. groups.Select(group => group.Select(hold).ToArray())];

        static JsonElement Element(string json) => JsonSerializer.Deserialize<JsonElement>(json);
    }

    [ValueEquality]
    private sealed partial record Hook(Dictionary<string, object> Extra);

    [ValueEquality]
    private sealed partial record Message(JsonNode Body);

    [ValueEquality]
    private sealed partial record Box<T>(T Value);

    [ValueEquality]
    private sealed partial record Holder
    {
        public object Plain { get; init; }

        public dynamic Dynamic { get; init; }

        public List<object> Items { get; init; }

        public HashSet<object> Set { get; init; }

        public (int, object) Pair { get; init; }

        public Option<object> Maybe { get; init; }
    }
}
