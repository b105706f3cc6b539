using System.Text.Json;
using System.Text.Json.Serialization;

namespace Unfazed.Tests;

/// <summary>The limit that the manual states, and its cure. A converter cannot reach the references that the serializer has seen.</summary>
public class ReferenceHandlerTests
{
    private static readonly JsonSerializerOptions IgnoringCycles = new() { ReferenceHandler = ReferenceHandler.IgnoreCycles };
    private static readonly JsonSerializerOptions Preserving = new() { ReferenceHandler = ReferenceHandler.Preserve };

    [Fact]
    public void A_cycle_is_cut_at_a_nullable_property_and_not_through_an_option()
    {
        Node plain = new(), optional = new();
        plain.Plain = plain;
        optional.Optional = Option.Some(optional);

        Assert.Equal("""{"Plain":null,"Optional":null}""", JsonSerializer.Serialize(plain, IgnoringCycles));
        Assert.Throws<JsonException>(() => JsonSerializer.Serialize(optional, IgnoringCycles));
    }

    [Fact]
    public void Preserve_numbers_the_value_of_an_option_afresh()
    {
        Assert.Equal(
            """{"$id":"1","Plain":null,"Optional":{"$id":"1","Plain":null,"Optional":null}}""",
            JsonSerializer.Serialize(new Node { Optional = Option.Some(new Node()) }, Preserving));
    }

    private sealed class Node
    {
        public Node Plain { get; set; }

        public Option<Node> Optional { get; set; }
    }
}
