using System.Text.Json;
using System.Text.Json.Serialization;

namespace Unfazed.Tests;

public sealed class ReflectedOptionJsonTests() : OptionJsonTests(generated: false);

public sealed class GeneratedOptionJsonTests() : OptionJsonTests(generated: true);

public abstract class OptionJsonTests(bool generated) : JsonModes(generated)
{
    private static readonly JsonSerializerOptions Web = new(JsonSerializerDefaults.Web);

    private static readonly Person Ann =
        new(Option.Some(0), Option.Some(new Address("Elm", Option.Some(DayOfWeek.Monday)))) { NickName = Option.Some("") };

    [Fact]
    public void An_option_is_its_value_or_null()
    {
        AssertRoundTrip("42", Option.Some(42));
        AssertRoundTrip("null", Option.None<int>());
        AssertRoundTrip("42", Option.Some(Option.Some(42)));
        AssertRoundTrip("[1,null]", new List<Option<int>> { Option.Some(1), default });
        AssertRoundTrip("""{"Age":0,"Home":{"StreetName":"Elm","BinDay":1},"NickName":""}""", Ann);
        AssertRoundTrip("""{"Age":null,"Home":null,"NickName":null}""", new Person(default, default));
    }

    [Fact]
    public void A_missing_property_is_None_and_None_can_be_left_out()
    {
        Options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault;

        AssertRoundTrip("{}", new Person(default, default));
        AssertRoundTrip("""{"Age":0}""", new Person(Option.Some(0), default));
    }

    [Fact]
    public void The_value_follows_the_naming_policy_the_number_handling_and_the_converters()
    {
        Options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        Options.NumberHandling = JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString;
        Options.Converters.Add(new JsonStringEnumConverter<DayOfWeek>());

        AssertRoundTrip("""{"age":"0","home":{"street_name":"Elm","bin_day":"Monday"},"nick_name":""}""", Ann);
    }

    [Fact]
    public void What_would_be_read_back_as_None_is_refused()
    {
        Func<string>[] writes =
        [
            () => Write(Option.Some<string>(null)),
            () => Write(Option.Some<int?>(null)),
            () => Write(Option.Some(Option.None<int>())),
            () => Write(Option.Some<object>(Option.None<int>())),
            () => Write(Option.Some(JsonDocument.Parse("null").RootElement)),
        ];

        Assert.All(writes, write => Assert.Contains("would be read back as None", Assert.Throws<JsonException>(write).Message));
    }

    [Fact]
    public void What_the_first_release_wrote_is_still_read_as_None()
    {
        const string Stored = """{"Age":{"IsSome":true},"Home":{"IsSome":false},"NickName":{"IsSome":false}}""";

        Assert.Equal(new Person(default, default), Read<Person>(Stored));
        Assert.False(Read<Option<int[]>>("""{"IsSome":false}""").IsSome);
        Assert.False(JsonSerializer.Deserialize<Option<Address>>("""{"isSome":false}""", Web).IsSome);
    }

    [Fact]
    public void A_value_that_looks_like_what_the_first_release_wrote_is_a_value()
    {
        const string Json = """{"IsSome":false}""";

        AssertRoundTrip(Json, Option.Some(new Flag(false)));
        Assert.Equal(Json, Write(Read<Option<Dictionary<string, bool>>>(Json)));
        Assert.Equal(Json, Write(Read<Option<JsonElement>>(Json)));
        Assert.Equal(Json, Write(Read<Option<object>>(Json)));
        Assert.Equal(Option.Some(new Address("Elm", default)), Read<Option<Address>>("""{"IsSome":false,"StreetName":"Elm"}"""));
    }

    [Fact]
    public void A_wrong_value_is_refused_with_the_path_of_its_option()
    {
        var error = Assert.Throws<JsonException>(() => Read<Person>("""{"Home":null,"Age":"old"}"""));

        Assert.Equal("$.Age", error.Path);
        Assert.Contains("$.Age", error.Message);
    }

    [Fact]
    public void A_cycle_through_an_option_is_refused()
    {
        var chain = new Chain();
        chain.Next = Option.Some(chain);

        Assert.Contains("cycle", Assert.Throws<JsonException>(() => Write(chain)).Message);
    }

    [Fact]
    public async Task Options_are_read_from_a_stream_that_arrives_in_small_pieces()
    {
        Options.DefaultBufferSize = 1;
        using var stream = new MemoryStream();

        await JsonSerializer.SerializeAsync(stream, Ann, Options);
        stream.Position = 0;

        Assert.Equal(Ann, await JsonSerializer.DeserializeAsync<Person>(stream, Options));
    }

    private void AssertRoundTrip<T>(string json, T value)
    {
        Assert.Equal(json, Write(value));
        Assert.Equal(value, Read<T>(json));
    }
}
