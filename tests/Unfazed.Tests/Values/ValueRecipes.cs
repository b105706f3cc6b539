namespace Unfazed.Tests;

public class ValueRecipes
{
    [Fact]
    public void Walk_a_graph_that_may_hold_nulls()
    {
        var customer = new Customer(new Address(Zip: null));

        // begin-snippet: recipe-6
        string? zip = customer.Address?.Zip;          // members: C# does it
        int? number = zip.IfNotNull(int.Parse);       // a function of the value: null, not 0

        var chain = Nulls.Chain(customer).Then(c => c.Address).Then(a => a.Zip).Then(int.Parse);
        string? missing = chain.NullAt;               // "a => a.Zip"
        // end-snippet

        Assert.Null(number);
        Assert.Equal("a => a.Zip", missing);
        Assert.Equal(2, customer.Reads);
    }

    [Fact]
    public void Chain_options_and_keep_the_earlier_values()
    {
        // begin-snippet: recipe-21
        Option<(string User, int Age)> found =
            from user in FindUser(7)
            from age in FindAge(user)
            where age >= 18
            select (user, age);

        Option<int> flat = FindUser(7).Map(FindAge).Flatten();   // the same as Bind(FindAge)

        string label = found.TryGetValue(out var adult) ? $"{adult.User}, {adult.Age}" : "nobody";
        // end-snippet

        Assert.Equal(("ada, 36", Option.Some(36)), (label, flat));

        static Option<string> FindUser(int id) => Option.Some("ada").Where(_ => id == 7);
        static Option<int> FindAge(string user) => Option.Some(36).Where(_ => user == "ada");
    }

    [Fact]
    public void Run_commands_until_one_gives_an_error_code()
    {
        List<string> ran = [];

        // begin-snippet: recipe-22
        Option<int> errorCode = Run("restore")
            .OrElse(() => Run("build"))      // gives 2
            .OrElse(() => Run("publish"));   // does not run
        // end-snippet

        Assert.Equal(Option.Some(2), errorCode);
        Assert.Equal(["restore", "build"], ran);

        Option<int> Run(string command)
        {
            ran.Add(command);
            return command == "build" ? Option.Some(2) : default;
        }
    }

    [Theory]
    [InlineData("ada", "hello ada")]
    [InlineData("", "who?")]
    public void Test_a_condition_once_and_act_either_way(string name, string expected)
    {
        List<string> replies = [];
        int tests = 0;

        // begin-snippet: recipe-24
        Option.Some(name).Where(IsKnown).Switch(
            known => replies.Add($"hello {known}"),
            () => replies.Add("who?"));
        // end-snippet

        Assert.Equal((expected, 1), (Assert.Single(replies), tests));

        bool IsKnown(string candidate) => ++tests > 0 && candidate == "ada";
    }

    [Fact]
    public void Keep_an_exception_as_a_value()
    {
        // begin-snippet: result-chain
        Result<int> port = Result.Try(() => ReadSetting("port"))
            .TryMap(int.Parse)
            .Recover<FormatException>(_ => 8080);

        string message = port.Match(number => $"Listening on {number}", error => error.Message);
        // end-snippet

        Assert.Equal("Listening on 8080", message);

        static string ReadSetting(string name) => $"no {name}";
    }

    [Fact]
    public async Task Await_a_whole_chain_once()
    {
        var token = TestContext.Current.CancellationToken;

        // begin-snippet: result-async
        Result<decimal> gross = await Result.TryAsync(DownloadPriceAsync, token)
            .TryMapAsync(text => decimal.Parse(text))
            .MapAsync(AddTaxAsync, token);
        // end-snippet

        Assert.Equal(Result.Success(120m), gross);

        static Task<string> DownloadPriceAsync(CancellationToken token) => Task.FromResult("100");
        static Task<decimal> AddTaxAsync(decimal net, CancellationToken token) => Task.FromResult(net * 1.2m);
    }

    [Fact]
    public void Try_an_action()
    {
        using var folder = new TempFolder();
        var (path, problems) = (Path.Combine(folder.Path, "missing"), new List<string>());

        // begin-snippet: result-action
        var deleted = Result.Try(() => Directory.Delete(path));
        if (deleted.IsFailure)
        {
            problems.Add(deleted.Error.Message);
        }
        // end-snippet

        Assert.Contains("missing", Assert.Single(problems));
    }

    private sealed record Address(string? Zip);

    private sealed class Customer(Address address)
    {
        public int Reads { get; private set; }

        public Address Address
        {
            get
            {
                Reads++;
                return address;
            }
        }
    }
}
