using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using Serilog;
using Serilog.Formatting.Json;

namespace Unfazed.Tests.Observing;

public partial class OtherSerializerTests
{
    private const string Secret = "s3cret";

    private static readonly User[] Users = [new(42, Secret)];

    private readonly IReadOnlyList<MemberDifference> _changes = new Team([], 1).DifferencesFrom(new([.. Users], 2));

    private static Failable<int> Failing => Users.AsFailable(OnError.Continue, label: user => user.Id).Select(Fail);

    [Fact]
    public void Json_NET_writes_a_failure_as_System_Text_Json_does()
    {
        foreach (object label in new object[] { null, 42, Users[0], new DateOnly(2026, 3, 4) })
        {
            var failure = Users.AsFailable(OnError.Continue, label: _ => label).Select(Fail).ToBatch().Failures[0];

            Assert.Equal(System.Text.Json.JsonSerializer.Serialize(failure), JsonConvert.SerializeObject(failure));
        }
    }

    [Theory]
    [InlineData(TypeNameHandling.None)]
    [InlineData(TypeNameHandling.Auto)] // As Hangfire stores a job's result.
    public void Json_NET_writes_no_item_of_a_report_or_a_batch(TypeNameHandling names)
    {
        Report ended = default;
        Throwing.Caught(() => Users.AsFailable(OnError.Throw).OnEnd(report => ended = report).Select(Fail).ToList());

        foreach (object outcome in new object[] { Failing.ForEach(_ => { }), Failing.ToBatch(), ended })
        {
            string json = JsonConvert.SerializeObject(outcome, new JsonSerializerSettings { TypeNameHandling = names });

            Assert.Contains("The account is locked.", json);
            Assert.DoesNotContain(Secret, json);
        }

        Assert.Equal(1, (int)JObject.FromObject(Failing.ToBatch().Report)["Failed"]);
    }

    [Fact]
    public void Json_NET_writes_no_redacted_value_of_a_difference() => Assert.Equal(
        """[{"Path":"Users[0]","Left":null,"Right":"User { Id = 42, Password = *** }"},{"Path":"Size","Left":1,"Right":2}]""",
        JsonConvert.SerializeObject(_changes));

    [Fact]
    public void The_recipe_keeps_items_and_redacted_values_out_of_Serilog()
    {
        // begin-snippet: observing-serilog-scalars
        var configuration = new LoggerConfiguration()
            .Destructure.AsScalar<Failure>()
            .Destructure.AsScalar<RetryAttempt>()
            .Destructure.AsScalar<MemberDifference>();
        // end-snippet
        RetryAttempt attempt = default;
        _ = new Retry { Delay = TimeSpan.Zero, OnRetry = seen => attempt = seen }.Until(() => Users[0], accept: _ => false);
        (object Value, string Shown)[] cases =
        [
            (Failing.ToBatch().Report, "Index 0 (42): System.IO.IOException: The account is locked."),
            (Failing.ToBatch(), "\"Failed\":1"),
            (attempt, "was rejected"),
            (_changes, "Password = ***"),
        ];
        var sink = new SerilogSink();
        using var plain = sink.CreateLogger();
        using var careful = configuration.WriteTo.Sink(sink).CreateLogger();

        Assert.All(cases, each =>
        {
            Assert.Contains(Secret, Logged(plain, each.Value));
            Assert.DoesNotContain(Secret, Logged(careful, each.Value));
            Assert.Contains(each.Shown, Logged(careful, each.Value));
        });

        string Logged(ILogger logger, object value)
        {
            using var text = new StringWriter();
            logger.Information("Ended: {@Value}", value);
            new JsonFormatter(renderMessage: true).Format(sink.Events[^1], text);
            return text.ToString();
        }
    }

    private static int Fail(User user) => throw new IOException("The account is locked.") { Data = { ["password"] = user.Password } };

    [ValueEquality]
    private sealed partial record User(int Id, [Redacted] string Password);

    [ValueEquality]
    private sealed partial record Team(List<User> Users, int Size);
}
