namespace Unfazed.Tests;

/// <summary>A cached task or a <see cref="Lazy{T}"/> gives one exception object to many bodies and cleanups.</summary>
public class SharedBodyExceptionTests
{
    private readonly IOException _shared = new("shared");

    [Fact]
    public async Task Each_handler_sees_the_failed_release_of_its_own_call()
    {
        List<string> seen = [];
        var policy = OnError.Handle(e => seen.Add(Assert.Single(e.GetSuppressed()).Message));
        var cached = Task.FromException(_shared);

        policy.Run(() => Resource.Use(Failing("a"), _ => { Throwing.Origin(_shared); }));
        await policy.RunAsync(token => Resource.UseAsync(Failing("b"), (_, _) => cached, token));
        policy.Run(() => Resource.TryFinally(() => Throwing.Origin(_shared), Failing("c").Dispose));
        await policy.RunAsync(_ => Resource.TryFinallyAsync(() => cached, () => Task.Run(Failing("d").Dispose)));

        Assert.Equal(["a", "b", "c", "d"], seen);
    }

    [Fact]
    public async Task A_cleanup_that_fails_with_the_bodys_own_exception_adds_nothing()
    {
        var cached = Task.FromException(_shared);

        var thrown = await Throwing.CaughtAsync(async () => await Resource.TryFinallyAsync(() => cached, () => cached, () => cached));

        Assert.Same(_shared, thrown);
        Assert.Empty(thrown.GetSuppressed());
    }

    [Fact]
    public async Task Overlapping_calls_that_attach_two_exceptions_to_each_other_all_end()
    {
        Task[] cached = [Task.FromException(_shared), Task.FromException(new FormatException())];

        var thrown = await Task.WhenAll(Enumerable.Range(0, 200).Select(i => Throwing.CaughtAsync(
            () => Task.Run(async () => await Resource.TryFinallyAsync(() => cached[i % 2], () => cached[1 - (i % 2)])))));

        Assert.All(thrown.Zip(thrown.Skip(1)), pair => Assert.Same(pair.Second, Assert.Single(pair.First.GetSuppressed())));
    }

    private static IDisposable Failing(string message) => Resource.Defer(() => throw new InvalidOperationException(message));
}
