using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Unfazed.Tests;

public sealed class ReflectedOutcomeJsonTests() : OutcomeJsonTests(generated: false);

public sealed class GeneratedOutcomeJsonTests() : OutcomeJsonTests(generated: true);

/// <summary>Users store these forms. A text here may gain a property, but must not change otherwise.</summary>
public abstract class OutcomeJsonTests(bool generated) : JsonModes(generated)
{
    private const string Error = """{"Type":"System.FormatException","Message":"bad"}""";
    private const string OneFailure = $$"""{"Index":1,"Label":null,"Error":{{Error}}}""";
    private const string Completed = """
        "EndedBy":null,"Status":"Completed","Pending":0
        """;

    private readonly Batch<long> _batch = new[] { "1", "secret", "3" }.AsFailable(OnError.Continue)
        .Select(row => long.TryParse(row, out long number) ? number : throw new FormatException("bad"))
        .ToBatch();

    private string OneReport =>
        $$"""{"Succeeded":2,"Failed":1,"Failures":[{{OneFailure}}],"ResumeAt":3,{{Completed}},"Elapsed":"{{_batch.Report.Elapsed}}"}""";

    [Fact]
    public void A_result_is_its_value_or_its_error()
    {
        Assert.Equal("""{"IsSuccess":true,"Value":42,"Error":null}""", Write(Result.Success(42)));
        Assert.Equal("""{"IsSuccess":true,"Value":null,"Error":null}""", Write(Result.Success<string>(null)));
        Assert.Equal($$"""{"IsSuccess":false,"Error":{{Error}}}""", Write(Result.Try<int>(() => throw new FormatException("bad"))));
        Assert.Contains("never assigned", Write(default(Result<int>)));
    }

    [Fact]
    public void A_failure_a_report_and_a_batch_have_no_item_and_no_trace()
    {
        Assert.Equal(OneFailure, Write(_batch.Failures[0]));
        Assert.Equal(OneReport, Write(_batch.Report));
        Assert.Equal($$"""{"Values":[1,3],"Failures":[{{OneFailure}}],"Report":{{OneReport}}}""", Write(_batch));
        Assert.Equal(
            $$"""{"Succeeded":0,"Failed":0,"Failures":[],"ResumeAt":0,{{Completed}},"Elapsed":"00:00:00"}""", Write(default(Report)));
    }

    [Fact]
    public void A_report_is_read_into_a_record_with_the_same_types()
    {
        var read = JsonSerializer.Deserialize<StoredReport>(Write(_batch.Report));

        Assert.Equal(new(2, RunStatus.Completed, 0, _batch.Report.Elapsed), read);
    }

    [Fact]
    public void An_error_lists_its_causes_and_what_is_suppressed_on_any_of_them()
    {
        Exception cause = new("cause"), outer = new("outer", cause);
        cause.AddSuppressed(new Exception("other", outer));

        Assert.Equal(
            """{"IsSuccess":false,"Error":{"Type":"System.Exception","Message":"outer","Causes":[{"Type":"System.Exception","""
            + """ "Message":"cause"}],"Suppressed":[{"Type":"System.Exception","Message":"other"}]}}""".TrimStart(),
            Write(Result.Failure<int>(outer)));
    }

    [Fact]
    public void An_error_lists_ten_of_each_and_counts_the_rest()
    {
        var error = new AggregateException(Enumerable.Range(0, 12).Select(_ => new IOException()));
        for (int i = 0; i < 1005; i++)
        {
            error.AddSuppressed(new FormatException());
        }

        var json = JsonNode.Parse(Write(Result.Failure<int>(error)))["Error"];

        Assert.Equal((10, 10, 2 + 995), (json["Causes"].AsArray().Count, json["Suppressed"].AsArray().Count, (int)json["Omitted"]));
    }

    [Fact]
    public void A_message_is_stored_whole_and_a_broken_character_does_not_stop_it()
    {
        string message = "two\nlines" + new string('x', 5000);

        string json = Write(Result.Failure<int>(new IOException(message + '\uD800')));

        Assert.Equal(message + '\uFFFD', (string)JsonNode.Parse(json)["Error"]["Message"]);
    }

    [Fact]
    public void The_forms_follow_the_naming_policy_and_can_leave_nulls_out()
    {
        const string Failures = """[{"index":1,"error":{"type":"System.FormatException","message":"bad"}}]""";
        Options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        Options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;

        Assert.Equal(
            """{"is_success":true,"value":{"street_name":"Elm","bin_day":null}}""", Write(Result.Success(new Address("Elm", default))));
        Assert.Equal(
            $$"""{"values":[1,3],"failures":{{Failures}},"report":{"succeeded":2,"failed":1,"failures":{{Failures}},"resume_at":3"""
            + $$$""","status":"Completed","pending":0,"elapsed":"{{{_batch.Report.Elapsed}}}"}}""",
            Write(_batch));
    }

    [Fact]
    public void Reading_is_refused()
    {
        Action[] reads =
        [
            () => Read<Result<int>>("{}"),
            () => Read<Result<int>>("null"),
            () => Read<Failure>(OneFailure),
            () => Read<Report>(OneReport),
        ];

        Assert.All(reads, read => Assert.Contains("written as JSON but not read", Assert.Throws<NotSupportedException>(read).Message));

        // A generated context cannot call the private constructor that refuses, so there the message is the serializer's.
        Assert.Matches(
            Options.TypeInfoResolver is JsonSerializerContext ? "not supported. Type 'Unfazed.Batch" : "written as JSON but not read",
            Assert.Throws<NotSupportedException>(() => Read<Batch<long>>(Write(_batch))).Message);
    }

    private sealed record StoredReport(long Succeeded, RunStatus? Status, long? Pending, TimeSpan? Elapsed);
}
