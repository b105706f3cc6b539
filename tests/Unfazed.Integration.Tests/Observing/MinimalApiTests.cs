using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;

namespace Unfazed.Tests.Observing;

public class MinimalApiTests
{
    private const string Failures = """[{"index":0,"label":null,"error":{"type":"System.FormatException","message":"bad"}}]""";
    private const string Totals = $$"""{"succeeded":1,"failed":1,"failures":{{Failures}},"resumeAt":2,"endedBy":null""";

    [Fact]
    public async Task Endpoints_take_options_and_return_results_and_batches_with_no_set_up()
    {
        Batch<int> batch = null;
        await using var app = LocalServer.CreateBuilder().Build();
        app.MapPost("/next", (Person person) => Result.Success(person.Age.Map(age => age + 1)));
        app.MapPost("/import", (int[] rows) =>
            batch = rows.AsFailable(OnError.Continue).Select(n => n > 0 ? n : throw new FormatException("bad")).ToBatch());
        using var client = await app.ConnectAsync();

        Assert.Equal((HttpStatusCode.OK, """{"isSuccess":true,"value":42,"error":null}"""), await PostAsync("/next", """{"age":"41"}"""));
        Assert.Equal((HttpStatusCode.OK, """{"isSuccess":true,"value":null,"error":null}"""), await PostAsync("/next", "{}"));
        Assert.Equal((HttpStatusCode.BadRequest, ""), await PostAsync("/next", """{"age":"old"}"""));
        var imported = await PostAsync("/import", "[0,7]");
        string report = $$"""{{Totals}},"status":"Completed","pending":0,"elapsed":"{{batch.Report.Elapsed}}"}""";
        Assert.Equal((HttpStatusCode.OK, $$"""{"values":[7],"failures":{{Failures}},"report":{{report}}}"""), imported);

        async Task<(HttpStatusCode, string)> PostAsync(string path, string json)
        {
            using var response = await client.PostAsync(path, new StringContent(json, Encoding.UTF8, "application/json"));
            return (response.StatusCode, await response.Content.ReadAsStringAsync());
        }
    }

    public sealed record Person(Option<int> Age);
}
