namespace Unfazed.Tests;

public class AsyncValueTests
{
    private readonly FormatException _error = new();

    [Fact]
    public async Task TryAsync_takes_every_kind_of_lambda()
    {
        Result<int>[] results =
        [
            await Result.TryAsync(async () => await Next(0)), await Result.TryAsync(async token => await Next(0, token)),
            await Result.TryAsync(() => Next(0)), await Result.TryAsync(token => Next(0, token)),
            await Result.TryAsync(() => NextValue(0)), await Result.TryAsync(token => NextValue(0, token)),
        ];

        Assert.All(results, result => Assert.Equal(Result.Success(1), result));
    }

    [Fact]
    public async Task TryAsync_returns_early_and_late_failures_and_loses_none()
    {
        var second = new IOException();

        Assert.Same(_error, (await Result.TryAsync(Task<int> () => throw _error)).Error);
        Assert.IsType<InvalidOperationException>((await Result.TryAsync(Task<int> () => null)).Error);
        var both = await Result.TryAsync(() => Task.WhenAll(Task.FromException<int>(_error), Task.FromException<int>(second)));
        Assert.Same(_error, both.Error);
        Assert.Equal([second], _error.GetSuppressed());
    }

    [Fact]
    public async Task Only_the_callers_token_makes_a_cancellation()
    {
        using var caller = new CancellationTokenSource();
        var cancelled = Task.FromCanceled<int>(new(canceled: true));
        Func<Task<Result<int>>>[] calls =
        [
            async () => await Result.TryAsync(_ => cancelled, caller.Token),
            async () => await Result.Success(1).TryMapAsync((_, _) => cancelled, caller.Token),
        ];

        await Assert.AllAsync(calls, async call => Assert.IsType<TaskCanceledException>((await call()).Error));
        await caller.CancelAsync();
        await Assert.AllAsync(calls, call => Assert.ThrowsAsync<TaskCanceledException>(call));
        await Assert.ThrowsAsync<TaskCanceledException>(async () => await Result.TryAsync(() => cancelled));
    }

    [Fact]
    public async Task An_option_chain_takes_every_kind_of_lambda()
    {
        var mapped = await Option.Some(0)
            .MapAsync(async n => await Next(n)).MapAsync(async (n, token) => await Next(n, token))
            .MapAsync(n => Next(n)).MapAsync(Next).MapAsync(NextValue).MapAsync(n => n + 1);
        var bound = await Task.FromResult(mapped)
            .BindAsync(async n => Option.Some(await Next(n))).BindAsync(async (n, token) => Option.Some(await Next(n, token)))
            .BindAsync(n => Task.FromResult(Option.Some(n + 1))).BindAsync((n, _) => Task.FromResult(Option.Some(n + 1)))
            .BindAsync(n => Option.Some(n + 1));

        Assert.Equal((Option.Some(6), Option.Some(11)), (mapped, bound));
    }

    [Fact]
    public async Task A_result_chain_takes_every_kind_of_lambda()
    {
        var mapped = await Result.Success(0)
            .MapAsync(async n => await Next(n)).MapAsync(n => Next(n)).MapAsync(Next).MapAsync(NextValue).MapAsync(n => n + 1)
            .TryMapAsync(async n => await Next(n)).TryMapAsync(n => Next(n)).TryMapAsync(Next).TryMapAsync(NextValue)
            .TryMapAsync(n => n + 1);
        var bound = await Task.FromResult(mapped)
            .BindAsync(async n => Result.Success(await Next(n))).BindAsync((n, token) => Result.TryAsync(t => Next(n, t), token))
            .BindAsync(n => Task.FromResult(Result.Success(n + 1))).BindAsync((n, _) => Task.FromResult(Result.Success(n + 1)))
            .BindAsync(n => Result.Success(n + 1));

        Assert.Equal((Result.Success(10), Result.Success(15)), (mapped, bound));
    }

    [Fact]
    public async Task None_and_failures_skip_the_later_steps()
    {
        int calls = 0;

        var option = await Option.None<int>().MapAsync(_ => Next(calls++)).BindAsync(_ => Option.Some(calls++));
        var result = await Result.Failure<int>(_error)
            .MapAsync(_ => Next(calls++)).TryMapAsync(_ => calls++).BindAsync(_ => Result.Success(calls++));

        Assert.Equal((false, _error, 0), (option.IsSome, result.Error, calls));
    }

    [Fact]
    public async Task Each_step_gets_the_token()
    {
        using var caller = new CancellationTokenSource();
        var token = caller.Token;

        Assert.Equal(Option.Some(token), await Option.Some(0).MapAsync((_, t) => Task.FromResult(t), token));
        Assert.Equal(Option.Some(token), await Task.FromResult(Option.Some(0)).MapAsync((_, t) => ValueTask.FromResult(t), token));
        Assert.Equal(Result.Success(token), await Result.Success(0).BindAsync((_, t) => Task.FromResult(Result.Success(t)), token));
    }

    [Fact]
    public async Task Only_TryMapAsync_catches_and_only_its_own_step()
    {
        Assert.Same(_error, (await Result.Success(0).TryMapAsync(_ => Task.FromException<int>(_error))).Error);
        await Assert.ThrowsAsync<FormatException>(async () => await Result.Success(0).MapAsync(_ => Task.FromException<int>(_error)));
        await Assert.ThrowsAsync<FormatException>(async () => await Task.FromException<Result<int>>(_error).TryMapAsync(n => n));
    }

    private static async Task<int> Next(int number, CancellationToken token = default)
    {
        await Task.Yield();
        token.ThrowIfCancellationRequested();
        return number + 1;
    }

    private static ValueTask<int> NextValue(int number, CancellationToken token = default) => new(Next(number, token));
}
