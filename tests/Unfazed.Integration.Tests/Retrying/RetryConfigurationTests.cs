using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Unfazed.Integration.Tests;

public class RetryConfigurationTests
{
    private const string EverySetting = """
        { "MaxAttempts": 7, "Delay": "00:00:01", "Backoff": 1.5, "MaxDelay": "00:01:00", "Jitter": false, "AttemptTimeout": "00:00:10" }
        """;

    private static readonly Retry Expected = new()
    {
        MaxAttempts = 7,
        Delay = TimeSpan.FromSeconds(1),
        Backoff = 1.5,
        MaxDelay = TimeSpan.FromMinutes(1),
        Jitter = false,
        AttemptTimeout = TimeSpan.FromSeconds(10),
    };

    public static TheoryData<bool> Binders => [false, true];

    [Theory]
    [MemberData(nameof(Binders))]
    public void Both_binders_fill_every_setting_and_leave_the_defaults_of_the_rest(bool generated)
    {
        Assert.Equal(Expected, Bind(generated, EverySetting).ToRetry());
        Assert.Equal(new Retry { Backoff = 3 }, Bind(generated, """{ "Backoff": 3 }""").ToRetry());
    }

    [Theory]
    [MemberData(nameof(Binders))]
    public void A_bad_setting_is_refused_by_name(bool generated)
    {
        var unreadable = Assert.Throws<InvalidOperationException>(() => Bind(generated, """{ "Delay": "soon" }"""));

        Assert.Throws<ArgumentOutOfRangeException>("MaxAttempts", Bind(generated, """{ "MaxAttempts": 0 }""").ToRetry);
        Assert.Contains("Retry:Delay", unreadable.Message);
        Assert.Equal(generated, unreadable.StackTrace.Contains("Binder.SourceGeneration", StringComparison.Ordinal));
    }

    [Fact]
    public void The_options_pattern_and_the_manuals_form_give_the_same_retry()
    {
        var configuration = Read(EverySetting);
        using var services = new ServiceCollection().Configure<RetryOptions>(configuration.GetSection("Retry")).BuildServiceProvider();

        // begin-snippet: retry-options
        RetryOptions options = configuration.GetSection("Retry").Get<RetryOptions>() ?? new();
        Retry retry = options.ToRetry() with { When = e => e is HttpRequestException };
        // end-snippet

        Assert.Equal(Expected, retry with { When = null });
        Assert.Equal(Expected, services.GetRequiredService<IOptions<RetryOptions>>().Value.ToRetry());
    }

    private static RetryOptions Bind(bool generated, string json)
    {
        // The generator replaces calls, and leaves a method group to the reflection binder.
        Func<IConfiguration, RetryOptions> byReflection = ConfigurationBinder.Get<RetryOptions>;
        var section = Read(json).GetSection("Retry");
        return generated ? section.Get<RetryOptions>() : byReflection(section);
    }

    private static IConfigurationRoot Read(string json) =>
        new ConfigurationBuilder().AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes($$"""{ "Retry": {{json}} }"""))).Build();
}
