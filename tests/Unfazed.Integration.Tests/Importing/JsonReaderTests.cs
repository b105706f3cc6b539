using System.Text;
using System.Text.Json;

namespace Unfazed.Tests.Importing;

public class JsonReaderTests
{
    private const string Elements = """[{"id":1,"total":9.5}, {"id":2,"total":"x"}, null, {"id":4,"total":20}""";

    private static readonly Order[] Good = [new(1, 9.5m), new(4, 20)];

    [Fact]
    public void JSON_Lines_loses_only_its_bad_lines()
    {
        using var folder = new TempFolder();
        string path = folder.Write("orders.jsonl", """
            {"id":1,"total":9.5}
            {"id":2,"tot

            null
            {"id":4,"total":20}
            """);

        // begin-snippet: read-json-lines
        Batch<Order> orders = File.ReadLines(path)
            .AsFailable(OnError.Continue.For<JsonException>())
            .Where(line => !string.IsNullOrWhiteSpace(line))
            .Select(line => JsonSerializer.Deserialize<Order>(line, JsonSerializerOptions.Web) ?? throw new JsonException("It is null."))
            .ToBatch();
        // end-snippet

        Assert.Equal(Good, orders.Values);
        Assert.Equal([(1L, """{"id":2,"tot"""), (3L, "null")], orders.Failures.Select(failure => (failure.Index, (string)failure.Item)));
    }

    [Fact]
    public async Task A_JSON_array_loses_only_its_bad_elements()
    {
        using var stream = Stream(Elements + "]");

        // begin-snippet: read-json-array
        Batch<Order> orders = await JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(stream)
            .AsFailable(OnError.Continue.For<JsonException>())
            .Select(element => element.Deserialize<Order>(JsonSerializerOptions.Web) ?? throw new JsonException("It is null."))
            .ToBatchAsync();
        // end-snippet

        Assert.Equal(Good, orders.Values);
        Assert.Equal(["""{"id":2,"total":"x"}""", "null"], orders.Failures.Select(failure => ((JsonElement)failure.Item).GetRawText()));
    }

    [Fact]
    public async Task An_array_that_is_cut_off_ends_the_run_after_saving_what_was_read()
    {
        using var stream = Stream("[" + string.Concat(Enumerable.Repeat("""{"id":1,"total":9.5},""", 5000)) + """{"id":""");
        int read = 0, saved = 0;

        await Assert.ThrowsAnyAsync<JsonException>(async () => await JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(stream)
            .AsFailable(OnError.Continue)
            .Peek(_ => read++)
            .ForEachChunkAsync(10_000, chunk => saved += chunk.Count));

        Assert.InRange(read, 1, 5000);
        Assert.Equal(read, saved);
    }

    [Fact]
    public async Task Streaming_the_orders_themselves_ends_the_run_at_the_first_bad_one()
    {
        using var stream = Stream(Elements + "]");
#pragma warning disable UF0013 // The mistake is what is under test.
        var orders = JsonSerializer.DeserializeAsyncEnumerable<Order>(stream, JsonSerializerOptions.Web).AsFailable(OnError.Continue);
#pragma warning restore UF0013

        await Assert.ThrowsAsync<JsonException>(async () => await orders.ToBatchAsync());
    }

    private static MemoryStream Stream(string json) => new(Encoding.UTF8.GetBytes(json));
}
