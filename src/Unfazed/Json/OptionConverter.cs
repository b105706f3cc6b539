using System.Text.Json;
using System.Text.Json.Serialization;

namespace Unfazed;

/// <summary>An option is its value, or null.</summary>
internal sealed class OptionConverter<T> : JsonConverter<Option<T>>
{
    public override Option<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var contract = ValueContract.Of<T>(options);
        if (reader.TokenType is JsonTokenType.Null || ValuelessOption.TrySkip(ref reader, contract))
        {
            return default;
        }

        try
        {
            return new(JsonSerializer.Deserialize(ref reader, contract)!);
        }
        catch (JsonException withinValue)
        {
            // Its path starts at the value. Given no message, the serializer writes one with the path from the root.
            throw new JsonException(message: null, withinValue);
        }
    }

    public override void Write(Utf8JsonWriter writer, Option<T> option, JsonSerializerOptions options)
    {
        var contract = ValueContract.Of<T>(options);
        if (!option.TryGetValue(out var value))
        {
            writer.WriteNullValue();
        }
        else if (IsWrittenAsNull(value))
        {
            throw new JsonException(
                $"An Option<{typeof(T).Name}> that holds null or None cannot be written: it would be read back as None. "
                + "Use Option.FromNullable or Flatten first.");
        }
        else
        {
            JsonSerializer.Serialize(writer, value, contract);
        }
    }

    private static bool IsWrittenAsNull(T value) => value is null
        or IJsonOption { IsNone: true }
        or JsonElement { ValueKind: JsonValueKind.Null }
        or JsonDocument { RootElement.ValueKind: JsonValueKind.Null };
}

/// <summary>An option of any type.</summary>
internal interface IJsonOption : IJsonGeneric
{
    bool IsNone { get; }
}
