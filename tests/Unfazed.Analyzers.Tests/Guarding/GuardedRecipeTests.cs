using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Unfazed;

// begin-snippet: guarded-foreign
[assembly: Guarded(typeof(IObserver<>))]
// end-snippet

namespace Unfazed.Analyzers.Tests.Guarding;

public class GuardedRecipeTests
{
    // begin-snippet: guarded-interface
    [Guarded]
    public interface IPrices
    {
        Task RefreshAsync(CancellationToken cancellationToken);

        string? Currency(string sku);

        decimal Price(string sku);

        decimal Price(int id);
    }
    // end-snippet

    // begin-snippet: guarded-delegate
    [Guarded]
    public delegate bool FieldReader(ReadOnlySpan<char> line, ref int position, out int value);
    // end-snippet

    [Fact]
    public async Task Every_method_of_an_interface_runs_under_one_policy()
    {
        var logger = new FakeLogger();

        // begin-snippet: recipe-32
        var policy = OnError.Log(logger).For<IOException>();
        IPrices prices = policy.Guard(new OfflinePrices());

        await prices.RefreshAsync(CancellationToken.None);      // logged, then returns
        Assert.Null(prices.Currency("tea"));                    // logged, then null
        Assert.Throws<IOException>(() => prices.Price("tea"));  // logged, then rethrown: no decimal would be true
        // end-snippet

        Assert.Equal(3, logger.Collector.Count);
        Assert.Equal("Operation failed in IPrices.Price.", logger.LatestRecord.Message);
    }

    [Fact]
    public void A_delegate_type_of_your_own_runs_under_a_policy()
    {
        var errors = new List<Exception>();

        // begin-snippet: recipe-5
        FieldReader readTwoDigits = (line, ref position, out value) =>
        {
            position += 2;
            value = int.Parse(line[(position - 2)..position]);
            return true;
        };
        FieldReader read = OnError.Handle(errors.Add).Guard(readTwoDigits, fallback: (_, ref _, out value) =>
        {
            value = 0;
            return false;
        });

        int at = 0;
        Assert.False(read("xx42", ref at, out _));
        Assert.True(read("xx42", ref at, out int number));
        // end-snippet

        Assert.Equal((42, 4), (number, at));
        Assert.IsType<FormatException>(Assert.Single(errors));
    }

    [Fact]
    public void Overloads_take_a_fallback_each()
    {
        var policy = OnError.Continue;
        var lastKnown = new Dictionary<string, decimal> { ["tea"] = 3 };

        // begin-snippet: guarded-fallbacks
        IPrices prices = policy.Guard(new OfflinePrices(), fallback => fallback
            .Currency(_ => "EUR")
            .Price((string sku) => lastKnown[sku]));
        // end-snippet

        Assert.Equal(("EUR", 3), (prices.Currency("tea"), prices.Price("tea")));
        Assert.Throws<IOException>(() => prices.Price(1));
    }

    [Fact]
    public void A_service_is_decorated_in_the_container_and_disposed_with_its_scope()
    {
        var logger = new FakeLogger<IPrices>();
        var services = new ServiceCollection().AddSingleton<ILogger<IPrices>>(logger);

        // begin-snippet: guarded-services
        services.AddScoped<DatabasePrices>();   // the container creates and disposes this one
        services.AddScoped<IPrices>(provider => OnError
            .Log(provider.GetRequiredService<ILogger<IPrices>>())
            .For<IOException>()
            .Guard(provider.GetRequiredService<DatabasePrices>()));
        // end-snippet

        using var container = services.BuildServiceProvider(validateScopes: true);
        var scope = container.CreateScope();
        Assert.Null(scope.ServiceProvider.GetRequiredService<IPrices>().Currency("tea"));
        Assert.Equal("Operation failed in IPrices.Currency.", logger.LatestRecord.Message);

        var inner = scope.ServiceProvider.GetRequiredService<DatabasePrices>();
        Assert.Equal(0, inner.Disposals);
        scope.Dispose();
        Assert.Equal(1, inner.Disposals);
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 1)]
    public void The_container_disposes_the_inner_object_once_for_each_registration(bool registersInner, int disposals)
    {
        int disposed = 0;
        var inner = Stub.Of<IChannel>(() => disposed++);
        var services = new ServiceCollection()
            .AddSingleton(provider => OnError.Continue.Guard(provider.GetKeyedService<IChannel>("inner") ?? inner));
        if (registersInner)
        {
            services.AddKeyedSingleton("inner", (_, _) => inner);
        }

        using (var container = services.BuildServiceProvider())
        {
            container.GetRequiredService<IChannel>();
        }

        Assert.Equal(disposals, disposed);
    }

    [Fact]
    public void A_framework_interface_is_guarded_from_the_assembly()
    {
        var errors = new List<Exception>();

        OnError.Handle(errors.Add).Guard(Stub.Throwing<IObserver<int>>(new IOException())).OnNext(1);

        Assert.Single(errors);
    }

    private sealed class DatabasePrices : OfflinePrices, IDisposable
    {
        public int Disposals { get; private set; }

        public void Dispose() => Disposals++;
    }

    private class OfflinePrices : IPrices
    {
        public Task RefreshAsync(CancellationToken cancellationToken) => Task.FromException(new IOException());

        public string? Currency(string sku) => throw new IOException();

        public decimal Price(string sku) => throw new IOException();

        public decimal Price(int id) => throw new IOException();
    }
}
