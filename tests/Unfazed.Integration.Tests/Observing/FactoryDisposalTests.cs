using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Unfazed.Tests.Observing;

/// <summary>ShowSuppressedExceptions changes nothing about how the app's logger factory is disposed.</summary>
public class FactoryDisposalTests
{
    [Theory]
    [InlineData("type", false, "sync")]
    [InlineData("type", true, "async")]
    [InlineData("function", false, "sync")]
    [InlineData("function", true, "async")]
    [InlineData("instance", false, "")]
    [InlineData("instance", true, "")]
    public async Task The_container_disposes_it_as_it_would_have(string registration, bool isAsync, string expected)
    {
        foreach (int timesShown in new[] { 0, 1, 2 })
        {
            List<string> disposals = [];
            var services = Build(registration, timesShown, disposals);
            services.GetRequiredService<ILogger<Uri>>();

            if (isAsync)
            {
                await services.DisposeAsync();
            }
            else
            {
                services.Dispose();
            }

            Assert.Equal((timesShown, expected), (timesShown, string.Join(' ', disposals)));
        }
    }

    [Theory]
    [InlineData("type")]
    [InlineData("function")]
    [InlineData("instance")]
    public void An_app_that_disposes_it_to_flush_the_log_gets_through(string registration)
    {
        List<string> disposals = [];
        using var services = Build(registration, timesShown: 1, disposals);

        services.GetRequiredService<ILoggerFactory>().Dispose();

        Assert.Equal(["sync"], disposals);
    }

    private static ServiceProvider Build(string registration, int timesShown, List<string> disposals)
    {
        var services = new ServiceCollection().AddSingleton(disposals);
        _ = registration switch
        {
            "type" => services.AddSingleton<ILoggerFactory, NotingFactory>(),
            "function" => services.AddSingleton<ILoggerFactory>(_ => new NotingFactory(disposals)),
            _ => services.AddSingleton<ILoggerFactory>(new NotingFactory(disposals)),
        };
        for (int i = 0; i < timesShown; i++)
        {
            services.AddLogging(logging => logging.ShowSuppressedExceptions());
        }

        return services.AddLogging().BuildServiceProvider();
    }

    private sealed class NotingFactory(List<string> disposals) : ILoggerFactory, IAsyncDisposable
    {
        public ILogger CreateLogger(string categoryName) => NullLogger.Instance;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() => disposals.Add("sync");

        public ValueTask DisposeAsync()
        {
            disposals.Add("async");
            return default;
        }
    }
}
