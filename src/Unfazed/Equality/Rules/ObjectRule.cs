using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Unfazed;

/// <summary>
/// Leaves a value declared as <c>object</c> to its own methods, unless it is JSON, which is what a deserializer puts there.
/// </summary>
internal sealed class ObjectRule : IContentRule<object>, IHasParts<object>
{
    public static readonly ObjectRule Instance = new();

    private static OwnRule<object> Own => OwnRule<object>.Instance;

    public bool AreEqual(object? x, object? y) =>
        IsJson(x) && IsJson(y) ? JsonElementRule.Instance.AreEqual(ToElement(x), ToElement(y)) : Own.AreEqual(x, y);

    public int Hash(object? value) => IsJson(value) ? JsonElementRule.Instance.Hash(ToElement(value)) : Own.Hash(value);

    public void Print(StringBuilder text, object? value)
    {
        if (IsJson(value))
        {
            JsonElementRule.Instance.Print(text, ToElement(value));
        }
        else
        {
            Own.Print(text, value);
        }
    }

    public bool CompareParts(object x, object y, DifferenceFinder finder)
    {
        if (IsJson(x) != IsJson(y))
        {
            return false;
        }

        if (IsJson(x))
        {
            return JsonElementRule.Instance.CompareParts(ToElement(x), ToElement(y), finder);
        }

        finder.Compare(x, y, Own);
        return true;
    }

    private static bool IsJson(object? value) => value is JsonElement or JsonNode;

    private static JsonElement ToElement(object? json) => json is JsonElement element ? element : JsonNodeRule.ToElement((JsonNode?)json);
}
