using System.Text.Json;

namespace QueueWorker;

internal sealed record Order(int Id, string Customer)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectRequiredConstructorParameters = true,
        RespectNullableAnnotations = true,
    };

    /// <summary>Reads <c>{"id": 17, "customer": "ann"}</c>.</summary>
    public static Order Parse(string json) =>
        JsonSerializer.Deserialize<Order>(json, Json) ?? throw new JsonException("The order is null.");
}
