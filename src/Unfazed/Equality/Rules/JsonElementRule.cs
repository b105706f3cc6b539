using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;

namespace Unfazed;

/// <summary>
/// Compares JSON by what it says: spacing, escapes, the order of properties and the spelling of a number play no part.
/// <c>JsonElement.DeepEquals</c> does the same, but has no hash to go with it, and is not in .NET 8.
/// </summary>
internal sealed class JsonElementRule : IContentRule<JsonElement>, IHasParts<JsonElement>
{
    public static readonly JsonElementRule Instance = new();

    private readonly CollectionRule<JsonElement> _arrays;
    private readonly DictionaryRule<PropertyName, JsonElement> _objects;

    private JsonElementRule()
    {
        _arrays = new(new(this), ItemOrder.Fixed, Enumerable.Cast<JsonElement>);
        _objects = new(OwnRule<PropertyName>.Instance, this, Enumerable.Cast<KeyValuePair<PropertyName, JsonElement>>);
    }

    public bool AreEqual(JsonElement x, JsonElement y)
    {
        ValueMembers.GuardAgainstCycle(nameof(JsonElement));
        return x.ValueKind == y.ValueKind && x.ValueKind switch
        {
            JsonValueKind.Array => _arrays.AreEqual(x.EnumerateArray(), y.EnumerateArray()),
            JsonValueKind.Object => _objects.AreEqual(Properties(x), Properties(y)),
            _ => Scalar(x) == Scalar(y),
        };
    }

    public int Hash(JsonElement value)
    {
        ValueMembers.GuardAgainstCycle(nameof(JsonElement));
        return value.ValueKind switch
        {
            JsonValueKind.Array => _arrays.Hash(value.EnumerateArray()),
            JsonValueKind.Object => _objects.Hash(Properties(value)),
            _ => HashCode.Combine(value.ValueKind, Scalar(value)),
        };
    }

    public void Print(StringBuilder text, JsonElement value) =>
        text.Append(value.ValueKind == JsonValueKind.Undefined ? "undefined" : value.GetRawText());

    public bool CompareParts(JsonElement x, JsonElement y, DifferenceFinder finder) => (x.ValueKind, y.ValueKind) switch
    {
        (JsonValueKind.Array, JsonValueKind.Array) => _arrays.CompareParts(x.EnumerateArray(), y.EnumerateArray(), finder),
        (JsonValueKind.Object, JsonValueKind.Object) => _objects.CompareParts(Properties(x), Properties(y), finder),
        _ => false,
    };

    private static IEnumerable<KeyValuePair<PropertyName, JsonElement>> Properties(JsonElement value)
    {
        Dictionary<(string, bool), int> counts = [];
        foreach (JsonProperty property in value.EnumerateObject())
        {
            (string Text, bool IsRaw) name = Decode(property, static named => named.Name, static named => named.ToString());
            counts[name] = counts.GetValueOrDefault(name) + 1;
            yield return new(new(name, counts[name]), property.Value);
        }
    }

    private static (string Text, bool IsRaw) Scalar(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => Decode(value, static text => text.GetString()!, static text => text.GetRawText()),
        JsonValueKind.Number => (Normalize(value.GetRawText()), false),
        _ => ("", false),
    };

    // JSON may hold half a surrogate pair, which the parser accepts and then refuses to decode.
    private static (string Text, bool IsRaw) Decode<T>(T source, Func<T, string> decode, Func<T, string> raw)
    {
        try
        {
            return (decode(source), false);
        }
        catch (InvalidOperationException)
        {
            return (raw(source), true);
        }
    }

    /// <summary>Gives 1.50 and 0.15e1 as 15e-1. It works on the digits, since no built-in type holds every JSON number exactly.</summary>
    private static string Normalize(string number)
    {
        string[] parts = number.TrimStart('-').Split('e', 'E');
        int point = parts[0].IndexOf('.');
        string digits = parts[0].Replace(".", "").TrimStart('0');
        string significant = digits.TrimEnd('0');
        BigInteger exponent = parts.Length > 1 ? BigInteger.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        exponent += digits.Length - significant.Length - (point < 0 ? 0 : parts[0].Length - point - 1);
        return significant.Length == 0
            ? "0"
            : string.Create(CultureInfo.InvariantCulture, $"{(number[0] == '-' ? "-" : "")}{significant}e{exponent}");
    }

    /// <summary>Properties of one name are numbered, since their order decides which of them a reader takes.</summary>
    private readonly record struct PropertyName((string Text, bool IsRaw) Name, int Occurrence)
    {
        public override string ToString() => $"\"{Name.Text}\"";
    }
}
