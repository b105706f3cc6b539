using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Unfazed.Tests.Observing;

public class OpenApiTests
{
    [Fact]
    public async Task The_recipe_describes_all_that_the_forms_write()
    {
        var builder = LocalServer.CreateBuilder();
        // begin-snippet: observing-open-api
        builder.Services.AddOpenApi(options => options.AddSchemaTransformer(UnfazedSchemas.DescribeAsync));
        // end-snippet
        await using var app = builder.Build();
        app.MapOpenApi();
        app.MapGet("/person", () => new Person(Option.Some(41), Option.Some(new Address("Elm")), [Option.Some(1), default], []));
        app.MapGet("/nobody", () => new Person(default, default, [], new() { ["a"] = Option.Some(true) }));
        app.MapGet("/success", () => Result.Success(new Address("Elm")));
        app.MapGet("/failure", () => Result.Failure<int>(Crowded()));
        app.MapGet("/batch", () => Enumerable.Range(0, 3).AsFailable(OnError.Continue, label: n => n == 0 ? n : "text")
            .Select(n => n == 2 ? n : throw Crowded()).ToBatch());
        app.MapGet("/report", () => OnError.Continue.RunAll(() => throw new IOException()));
        app.MapGet("/tree", () => new Tree(Option.Some(Tree.Branch), Option.Some<List<Tree>>([Tree.Branch])));
        using var client = await app.ConnectAsync();

        var document = JsonNode.Parse(await client.GetStringAsync("/openapi/v1.json"));

        Assert.Equal(7, document["paths"].AsObject().Count);
        foreach (var (path, item) in document["paths"].AsObject())
        {
            var schema = item["get"]["responses"]["200"]["content"]["application/json"]["schema"];
            Assert.True(Describes(schema, JsonNode.Parse(await client.GetStringAsync(path)), document), path);
        }

        var person = document["components"]["schemas"]["Person"];
        Assert.False(Describes(person, JsonNode.Parse("""{"age":true,"home":null,"scores":[],"flags":{}}"""), document));
    }

    private static IOException Crowded()
    {
        var error = new IOException("outer", new FormatException("inner"));
        for (int i = 0; i < 11; i++)
        {
            error.AddSuppressed(new TimeoutException());
        }

        return error;
    }

    /// <summary>Stricter than validation: the schema must give a type to every part of the value.</summary>
    private static bool Describes(JsonNode schema, JsonNode value, JsonNode document)
    {
        if (schema?["$ref"] is { } reference)
        {
            return Describes(document["components"]["schemas"][((string)reference).Split('/')[^1]], value, document);
        }

        if (schema?["oneOf"] is JsonArray choices)
        {
            return choices.Any(choice => Describes(choice, value, document));
        }

        string types = schema?["type"]?.ToJsonString() ?? "";
        return value switch
        {
            JsonObject properties => types.Contains("object")
                && (schema["required"]?.AsArray() ?? []).All(name => properties.ContainsKey((string)name))
                && properties.All(each =>
                    Describes(schema["properties"]?[each.Key] ?? schema["additionalProperties"], each.Value, document)),
            JsonArray items => types.Contains("array") && items.All(each => Describes(schema["items"], each, document)),
            null => types.Contains("null"),
            _ when schema?["enum"] is JsonArray names => names.Any(name => JsonNode.DeepEquals(name, value)),
            _ when value.AsValue().TryGetValue(out string _) => types.Contains("string"),
            _ when value.AsValue().TryGetValue(out bool _) => types.Contains("boolean"),
            _ => types.Contains("integer") || types.Contains("number"),
        };
    }

    public sealed record Person(Option<int> Age, Option<Address> Home, List<Option<int>> Scores, Dictionary<string, Option<bool>> Flags);

    public sealed record Address(string Street);

    public sealed record Tree(Option<Tree> Next, Option<List<Tree>> Children)
    {
        public static readonly Tree Branch = new(Option.Some(new Tree(default, default)), Option.Some<List<Tree>>([new(default, default)]));
    }
}
