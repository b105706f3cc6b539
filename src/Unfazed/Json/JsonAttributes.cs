using System.Text.Json.Serialization;

namespace Unfazed;

[JsonConverter(typeof(UnfazedJsonConverter))]
public readonly partial struct Option<T> : IJsonOption
{
    JsonConverter IJsonGeneric.CreateConverter() => new OptionConverter<T>();
}

[JsonConverter(typeof(UnfazedJsonConverter))]
public readonly partial struct Result<T> : IJsonGeneric
{
    JsonConverter IJsonGeneric.CreateConverter() => new ResultConverter<T>();
}

[JsonConverter(typeof(UnfazedJsonConverter))]
public readonly partial struct Report;

[JsonConverter(typeof(UnfazedJsonConverter))]
public sealed partial class Failure;

[JsonConverter(typeof(UnfazedJsonConverter))]
public sealed partial class MemberDifference;

// Written as the plain object that it is: a converter would hide T from the JSON generator, and would buffer every value.
public sealed partial class Batch<T>
{
    [JsonConstructor]
    private Batch() => throw WriteOnly.Refusal(typeof(Batch<T>));
}
