using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Unfazed;

/// <summary>
/// Finds how to write the value of an option or a result. The JSON generator does not look inside a type that has a converter,
/// so a generated context that knows <c>Option&lt;int&gt;</c> may not know <c>int</c>.
/// </summary>
/// <remarks>Converters ask even when there is no value, so that a missing type shows on the first call.</remarks>
internal static partial class ValueContract
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, JsonSerializerOptions> Widened = [];

    public static JsonTypeInfo<T> Of<T>(JsonSerializerOptions options) =>
        (JsonTypeInfo<T>?)Find(typeof(T), options) ?? throw new NotSupportedException(
            $"The JSON generator cannot see the {typeof(T)} inside an Option or a Result. "
            + "Add a [JsonSerializable] attribute for that type to your JsonSerializerContext.");

    public static JsonTypeInfo? Find(Type type, JsonSerializerOptions options) =>
        // For object, any options answer, but with a stand-in that cannot read.
        (type != typeof(object) && options.TryGetTypeInfo(type, out var contract))
        || Widened.GetValue(options, Widen).TryGetTypeInfo(type, out contract)
            ? contract
            : null;

    private static JsonSerializerOptions Widen(JsonSerializerOptions options)
    {
        var widened = new JsonSerializerOptions(options)
        {
            TypeInfoResolver = JsonTypeInfoResolver.Combine(options.TypeInfoResolver, Rest()),
        };
        widened.MakeReadOnly();
        return widened;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Trimming turns the switch off, and so removes the branch.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Native AOT turns the switch off, and so removes the branch.")]
    private static IJsonTypeInfoResolver Rest() =>
        JsonSerializer.IsReflectionEnabledByDefault ? new DefaultJsonTypeInfoResolver() : SimpleTypes.Default;

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(object))]
    [JsonSerializable(typeof(JsonElement))]
    [JsonSerializable(typeof(string))]
    [JsonSerializable(typeof(bool))]
    [JsonSerializable(typeof(char))]
    [JsonSerializable(typeof(sbyte))]
    [JsonSerializable(typeof(byte))]
    [JsonSerializable(typeof(short))]
    [JsonSerializable(typeof(ushort))]
    [JsonSerializable(typeof(int))]
    [JsonSerializable(typeof(uint))]
    [JsonSerializable(typeof(long))]
    [JsonSerializable(typeof(ulong))]
    [JsonSerializable(typeof(float))]
    [JsonSerializable(typeof(double))]
    [JsonSerializable(typeof(decimal))]
    [JsonSerializable(typeof(Guid))]
    [JsonSerializable(typeof(DateTime))]
    [JsonSerializable(typeof(DateTimeOffset))]
    [JsonSerializable(typeof(DateOnly))]
    [JsonSerializable(typeof(TimeOnly))]
    [JsonSerializable(typeof(TimeSpan))]
    private sealed partial class SimpleTypes : JsonSerializerContext;
}
