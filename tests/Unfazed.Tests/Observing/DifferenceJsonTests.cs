using System.Text.Json.Nodes;

namespace Unfazed.Tests;

public sealed class ReflectedDifferenceJsonTests() : DifferenceJsonTests(generated: false);

public sealed class GeneratedDifferenceJsonTests() : DifferenceJsonTests(generated: true);

public abstract partial class DifferenceJsonTests(bool generated) : JsonModes(generated)
{
    [Fact]
    public void A_value_with_members_is_written_as_its_text_which_hides_what_is_redacted()
    {
        var card = new Card("4111");
        var changes = new Wallet([], "1234").DifferencesFrom(new([card], "4321"));

        Assert.Equal(
            """[{"Path":"Cards[0]","Left":null,"Right":"Card { Number = *** }"},{"Path":"Pin","Left":null,"Right":null}]""",
            Write(changes));
        Assert.Same(card, changes[0].Right);
    }

    [Fact]
    public void A_plain_value_and_json_are_written_as_they_are()
    {
        (object Value, string Json)[] cases =
        [
            (7, "7"), (1.5m, "1.5"), (true, "true"), (new string('a', 600), $"\"{new string('a', 600)}\""), (DayOfWeek.Monday, "1"),
            (new DateOnly(2026, 3, 4), "\"2026-03-04\""), (double.NaN, "\"NaN\""), (JsonNode.Parse("""{"a":[1]}"""), """{"a":[1]}"""),
        ];

        Assert.All(cases, each => Assert.Equal(
            $$"""[{"Path":"Value","Left":null,"Right":{{each.Json}}}]""", Write(new Box(null).DifferencesFrom(new(each.Value)))));
    }

    [Fact]
    public void Reading_is_refused() => Assert.Throws<NotSupportedException>(() => Read<IReadOnlyList<MemberDifference>>("[{}]"));

    [ValueEquality]
    private sealed partial record Wallet(List<Card> Cards, [Redacted] string Pin);

    [ValueEquality]
    private sealed partial record Card([Redacted] string Number);

    [ValueEquality]
    private sealed partial record Box(object Value);
}
