using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Unfazed;

/// <summary>Compares JSON nodes as <see cref="JsonElementRule"/> would compare what they write.</summary>
internal sealed class JsonNodeRule : IContentRule<JsonNode>, IHasParts<JsonNode>
{
    public static readonly JsonNodeRule Instance = new();

    private readonly CollectionRule<JsonNode> _arrays;
    private readonly DictionaryRule<string, JsonNode> _objects;

    private JsonNodeRule()
    {
        _arrays = new(new(this), ItemOrder.Fixed, Enumerable.Cast<JsonNode>);
        _objects = new(OwnRule<string>.Instance, this, Enumerable.Cast<KeyValuePair<string, JsonNode>>);
    }

    public bool AreEqual(JsonNode? x, JsonNode? y)
    {
        ValueMembers.GuardAgainstCycle(nameof(JsonNode));
        return (x, y) switch
        {
            (JsonArray left, JsonArray right) => _arrays.AreEqual(left, right),
            (JsonObject left, JsonObject right) => _objects.AreEqual(left, right),
            (JsonValue left, JsonValue right) => JsonElementRule.Instance.AreEqual(ToElement(left), ToElement(right)),
            _ => x is null && y is null,
        };
    }

    public int Hash(JsonNode? value)
    {
        ValueMembers.GuardAgainstCycle(nameof(JsonNode));
        return value switch
        {
            JsonArray items => _arrays.Hash(items),
            JsonObject properties => _objects.Hash(properties),
            JsonValue single => JsonElementRule.Instance.Hash(ToElement(single)),
            _ => 0,
        };
    }

    public void Print(StringBuilder text, JsonNode? value) =>
        text.Append(value is JsonValue single ? Write(single) : value?.ToJsonString() ?? ValueText.Null);

    public bool CompareParts(JsonNode x, JsonNode y, DifferenceFinder finder) => (x, y) switch
    {
        (JsonArray left, JsonArray right) => _arrays.CompareParts(left, right, finder),
        (JsonObject left, JsonObject right) => _objects.CompareParts(left, right, finder),
        _ => false,
    };

    private static JsonElement ToElement(JsonValue value)
    {
        if (value.TryGetValue(out JsonElement element))
        {
            return element;
        }

        using var document = JsonDocument.Parse(Write(value));
        return document.RootElement.Clone();
    }

    // A node can hold NaN or an infinity, but throws when it writes one. The serializer's form for them is a string.
    private static string Write(JsonValue value)
    {
        double number = value.TryGetValue(out JsonElement _) ? 0
            : value.TryGetValue(out double wide) ? wide
            : value.TryGetValue(out float narrow) ? narrow
            : 0;
        return double.IsFinite(number) ? value.ToJsonString() : string.Create(CultureInfo.InvariantCulture, $"\"{number}\"");
    }
}
