using System.Buffers;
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
            (null, null) => true,

            // A JsonValue can hold anything, an array or an object too.
            _ => JsonElementRule.Instance.AreEqual(ToElement(x), ToElement(y)),
        };
    }

    public int Hash(JsonNode? value) => JsonElementRule.Instance.Hash(ToElement(value));

    public void Print(StringBuilder text, JsonNode? value) =>
        text.Append(value is JsonValue single ? Write(single) : value?.ToJsonString() ?? ValueText.Null);

    public bool CompareParts(JsonNode x, JsonNode y, DifferenceFinder finder) => (x, y) switch
    {
        (JsonArray left, JsonArray right) => _arrays.CompareParts(left, right, finder),
        (JsonObject left, JsonObject right) => _objects.CompareParts(left, right, finder),
        _ => JsonElementRule.Instance.CompareParts(ToElement(x), ToElement(y), finder),
    };

    /// <summary>What the node writes.</summary>
    public static JsonElement ToElement(JsonNode? node)
    {
        if (node is JsonValue value && value.TryGetValue(out JsonElement element))
        {
            return element;
        }

        var written = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(written, new() { MaxDepth = int.MaxValue }))
        {
            Write(json, node);
        }

        var reader = new Utf8JsonReader(written.WrittenSpan, new() { MaxDepth = int.MaxValue });
        return JsonElement.ParseValue(ref reader);
    }

    private static void Write(Utf8JsonWriter json, JsonNode? node)
    {
        ValueMembers.GuardAgainstCycle(nameof(JsonNode));
        switch (node)
        {
            case JsonArray items:
                json.WriteStartArray();
                foreach (var item in items)
                {
                    Write(json, item);
                }

                json.WriteEndArray();
                break;
            case JsonObject properties:
                json.WriteStartObject();
                foreach (var (name, value) in properties)
                {
                    json.WritePropertyName(name);
                    Write(json, value);
                }

                json.WriteEndObject();
                break;
            case JsonValue single:
                json.WriteRawValue(single.TryGetValue(out JsonElement read) ? read.GetRawText() : Write(single), skipInputValidation: true);
                break;
            default:
                json.WriteNullValue();
                break;
        }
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
