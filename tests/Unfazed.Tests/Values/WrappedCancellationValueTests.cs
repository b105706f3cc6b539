namespace Unfazed.Tests;

/// <summary>Some clients throw their own exception type for a cancelled call, with the cancellation as its cause.</summary>
public class WrappedCancellationValueTests
{
    private static readonly Dictionary<string, Func<Exception, CancellationToken, Task<Exception>>> Catchers = new()
    {
        ["TryAsync"] = async (e, token) => (await Result.TryAsync(_ => Task.FromException<int>(e), token)).Error,
        ["TryAsync, no value"] = async (e, token) => (await Result.TryAsync(_ => Task.FromException(e), token)).Error,
        ["TryMapAsync"] = async (e, token) => (await Result.Success(1).TryMapAsync((_, _) => Task.FromException<int>(e), token)).Error,
        ["TryMapAsync, no value"] = async (e, token) => (await Result.Success(1).TryMapAsync((_, _) => Task.FromException(e), token)).Error,
        ["WrapAsync"] = (e, token) => OnError.Continue.WrapAsync(_ => Task.FromException<Exception>(e), e)(token),
        ["WrapAsync, computed"] = (e, token) => OnError.Continue.WrapAsync(_ => Task.FromException<Exception>(e), caught => caught)(token),
    };

    public static TheoryData<string> Names => [.. Catchers.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task It_passes_while_the_token_is_cancelled_and_is_a_failure_otherwise(string name)
    {
        using var source = new CancellationTokenSource();
        var wrapped = new IOException("Call cancelled.", new OperationCanceledException());
        var mixed = new AggregateException(wrapped, new FormatException());

        Assert.Same(wrapped, await Catchers[name](wrapped, source.Token));
        await source.CancelAsync();

        Assert.Same(wrapped, await Throwing.CaughtAsync(() => Catchers[name](wrapped, source.Token)));
        Assert.Same(mixed, await Catchers[name](mixed, source.Token));
    }
}
