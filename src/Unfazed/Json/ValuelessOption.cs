using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Unfazed;

/// <summary>The first release wrote an option as <c>{"IsSome":…}</c> with no value, and read that as None. It still opens.</summary>
internal static class ValuelessOption
{
    /// <summary>Moves past that form, unless the option's value can have it too.</summary>
    public static bool TrySkip(ref Utf8JsonReader reader, JsonTypeInfo value)
    {
        if (reader.TokenType is not JsonTokenType.StartObject)
        {
            return false;
        }

        string name = value.Options.PropertyNamingPolicy?.ConvertName("IsSome") ?? "IsSome";
        var ahead = reader;
        bool matches = ahead.Read() && ahead.TokenType is JsonTokenType.PropertyName && ahead.ValueTextEquals(name)
            && ahead.Read() && ahead.TokenType is JsonTokenType.True or JsonTokenType.False
            && ahead.Read() && ahead.TokenType is JsonTokenType.EndObject;
        if (!matches || CanHave(value, name))
        {
            return false;
        }

        reader = ahead;
        return true;
    }

    private static bool CanHave(JsonTypeInfo value, string name) => value.Kind switch
    {
        JsonTypeInfoKind.Dictionary => true,
        JsonTypeInfoKind.Object => value.Properties.Any(property => property.IsExtensionData || property.Name == name),
        _ => value.Type == typeof(object) || value.Type == typeof(JsonElement) || value.Type == typeof(JsonDocument)
            || typeof(JsonNode).IsAssignableFrom(value.Type),
    };
}
