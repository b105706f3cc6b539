using System.Text.Json;
using System.Text.Json.Serialization;

namespace Unfazed.Tests;

/// <summary>Runs each JSON test by reflection and from a generated context.</summary>
public abstract partial class JsonModes(bool generated)
{
    protected JsonSerializerOptions Options { get; } = new() { TypeInfoResolver = generated ? Context.Default : null };

    protected string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    protected T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options);

    public sealed record Person(Option<int> Age, Option<Address> Home)
    {
        public Option<string> NickName { get; init; }
    }

    public sealed record Address(string StreetName, Option<DayOfWeek> BinDay);

    public sealed record Flag(bool IsSome);

    public sealed class Chain
    {
        public Option<Chain> Next { get; set; }
    }

    // The types inside the options and results are not listed, since a user would not think to.
    [JsonSerializable(typeof(Person))]
    [JsonSerializable(typeof(Chain))]
    [JsonSerializable(typeof(Option<Option<int>>))]
    [JsonSerializable(typeof(Option<int?>))]
    [JsonSerializable(typeof(Option<object>))]
    [JsonSerializable(typeof(Option<JsonElement>))]
    [JsonSerializable(typeof(List<Option<int>>))]
    [JsonSerializable(typeof(Option<Flag>))]
    [JsonSerializable(typeof(Option<int[]>))]
    [JsonSerializable(typeof(Option<Dictionary<string, bool>>))]
    [JsonSerializable(typeof(Result<int>))]
    [JsonSerializable(typeof(Result<string>))]
    [JsonSerializable(typeof(Result<Address>))]
    [JsonSerializable(typeof(Batch<long>))]
    [JsonSerializable(typeof(Failure))]
    [JsonSerializable(typeof(IReadOnlyList<MemberDifference>))]
    private sealed partial class Context : JsonSerializerContext;
}
