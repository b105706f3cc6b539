using Microsoft.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Unfazed.Analyzers.Guarding;

namespace Unfazed.Analyzers.Tests.Guarding;

public class GuardCallAnalyzerTests
{
    private const string Parameters = "ErrorPolicy policy, IServiceCollection services, IServiceProvider provider";

    private const string Types = """
        global using Microsoft.Extensions.DependencyInjection;
        global using Microsoft.Extensions.Hosting;
        [assembly: Guarded(typeof(IHostedService)), Guarded(typeof(IHostedLifecycleService))]

        [Guarded] interface IRepo;
        [Guarded] interface IOwnedRepo : IDisposable;
        [Guarded] interface IConnection { void Close(); }
        class Plain : IRepo;
        class Repo : IRepo, IDisposable { public void Dispose() { } }
        class AsyncRepo : IRepo, IAsyncDisposable { public ValueTask DisposeAsync() => default; }
        class OwnedRepo : IOwnedRepo { public void Dispose() { } }
        class Connection : IConnection, IDisposable { public void Close() { } public void Dispose() { } }
        class Worker : BackgroundService { protected override Task ExecuteAsync(CancellationToken token) => Task.CompletedTask; }
        class QueueWorker : Worker, IRepo;
        abstract class Starter : IHostedService
        {
            public abstract Task StartAsync(CancellationToken token);
            public abstract Task StopAsync(CancellationToken token);
        }
        """;

    [Theory]
    [InlineData("UF2007", "policy.Guard([|new Worker()|]);")]
    [InlineData("UF2007", "var worker = new Worker(); policy.Guard([|(IHostedService)worker|]); worker.Dispose();")]
    [InlineData("UF2007", "IHostedService worker = new Worker(); policy.Guard([|worker|]);")]
    [InlineData("UF2007", "policy.Guard([|provider.GetRequiredService<Worker>()|]);")]
    [InlineData("UF2007", "policy.Guard([|(IHostedService)provider.GetRequiredService<IHostedLifecycleService>()|]);")]
    [InlineData("UF2007", "Wrap(new Worker()); void Wrap<T>(T worker) where T : BackgroundService => policy.Guard([|worker|]);")]
    [InlineData("UF2008", "services.AddScoped<IRepo>(_ => policy.Guard([|new Repo()|]));")]
    [InlineData("UF2008", "services.AddScoped(p => policy.Guard([|ActivatorUtilities.CreateInstance<Repo>(p)|]));")]
    [InlineData("UF2008", "policy.Guard(fallbacks: null, inner: [|new AsyncRepo()|]);")]
    [InlineData("UF2008", "var repo = new Repo(); policy.Guard([|repo|]);")]
    [InlineData("UF2008", "IRepo repo = new Repo(); policy.Guard([|repo|]);")]
    public async Task A_guard_that_hides_a_needed_type_is_reported(string id, string marked)
    {
        var found = Assert.Single(await AnalyzeAsync(marked.Replace("[|", "").Replace("|]", "")));

        Assert.Equal(id, found.Id);
        Assert.Contains($"[|{found.Location.SourceTree!.GetText().ToString(found.Location.SourceSpan)}|]", marked);
    }

    [Theory]
    [InlineData("policy.Guard(provider.GetRequiredService<Starter>());")]
    [InlineData("policy.Guard(provider.GetRequiredService<IHostedService>());")]
    [InlineData("policy.Guard(provider.GetRequiredService<IHostedLifecycleService>());")]
    [InlineData("policy.Guard((IRepo)provider.GetRequiredService<QueueWorker>());")]
    [InlineData("IHostedService worker = new Worker(); worker = provider.GetRequiredService<Starter>(); policy.Guard(worker);")]
    [InlineData("services.AddScoped<Repo>().AddScoped<IRepo>(p => policy.Guard(p.GetRequiredService<Repo>()));")]
    [InlineData("services.AddScoped(p => policy.Guard(ActivatorUtilities.CreateInstance<OwnedRepo>(p)));")]
    [InlineData("policy.Guard(new Plain());")]
    [InlineData("policy.Guard(new Connection());")]
    [InlineData("using var repo = new Repo(); policy.Guard(repo);")]
    [InlineData("using (var repo = new Repo()) policy.Guard(repo);")]
    [InlineData("var repo = new Repo(); policy.Guard(repo); repo.Dispose();")]
    [InlineData("using var repo = new Repo(); IRepo same = repo; policy.Guard(same);")]
    public async Task A_guard_that_hides_nothing_for_certain_is_left_alone(string statements) =>
        Assert.Empty(await AnalyzeAsync(statements));

    private static async Task<IReadOnlyList<Diagnostic>> AnalyzeAsync(string statements)
    {
        var run = GeneratorRun.Of<GuardedGenerator>(TestCompilation
            .Of(Types, $"class C {{ void M({Parameters}) {{ {statements} }} }}")
            .AddReferences(
                MetadataReference.CreateFromFile(typeof(BackgroundService).Assembly.Location),
                MetadataReference.CreateFromFile(typeof(ActivatorUtilities).Assembly.Location)));
        Assert.Empty(run.CompileDiagnostics);
        return await run.AnalyzeAsync(new GuardCallAnalyzer());
    }
}
