namespace Unfazed.Analyzers.Tests.Guarding;

public class GuardedTaskTests : GuardedTestBase
{
    [Guarded]
    internal delegate Task<int> SpanWriter(ReadOnlySpan<char> text, in int offset);

    [Guarded]
    internal delegate Task<int?> Starter(out int id);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_handled_failure_gives_the_honest_value(bool atTheCall)
    {
        await Guard(() => Fail<int>(atTheCall)).SendAsync();
        await Guard(() => Fail<int>(atTheCall)).MaybeAsync()!;
        await Guard(() => new ValueTask(Fail<int>(atTheCall))).FlushAsync();
        Assert.Null(await Guard(() => Fail<string?>(atTheCall)).NameAsync());
        Assert.False((await Guard(() => new ValueTask<Option<int>>(Fail<Option<int>>(atTheCall))).OptionalAsync()).IsSome);
        Assert.Same(Error, (await Guard(() => Fail<Result<int>>(atTheCall)).AttemptAsync()).Error);
        AssertSeen(6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_task_with_no_honest_value_rethrows(bool atTheCall)
    {
        Assert.Same(Error, await Assert.ThrowsAsync<IOException>(() => Guard(() => Fail<int>(atTheCall)).CountAsync("key")));
        await Assert.ThrowsAsync<IOException>(async () => await Guard(() => new ValueTask<int>(Fail<int>(atTheCall))).SizeAsync());
        AssertSeen(2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_fallback_is_awaited_and_its_failure_keeps_the_first(bool atTheCall)
    {
        var second = new TimeoutException();
        var guarded = Policy.Guard(Stub.Of<ITasks>(() => Fail<int>(atTheCall)), fallback => fallback.CountAsync(async key =>
        {
            await Task.Yield();
            return key.Length > 0 ? key.Length : throw second;
        }));

        Assert.Equal(3, await guarded.CountAsync("key"));
        Assert.Same(second, await Assert.ThrowsAsync<TimeoutException>(() => guarded.CountAsync("")));
        Assert.Equal([Error], second.GetSuppressed());
        AssertSeen(2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_fallback_of_a_task_gets_the_arguments_that_outlive_the_call(bool atTheCall)
    {
        SpanWriter write = (_, in _) => Fail<int>(atTheCall);

        Assert.Equal(8, await Policy.Guard(write, (in offset) => Task.FromResult(offset + 1))("text", 7));
    }

    [Fact]
    public async Task An_out_parameter_is_rethrown_only_while_it_is_unassigned()
    {
        Starter failsAtTheCall = (out _) => throw Error;
        Starter failsLater = (out id) =>
        {
            id = 5;
            return Fail<int?>(atTheCall: false);
        };

        Assert.Null(await Policy.Guard(failsLater)(out int id));
        Assert.Equal(5, id);
        AssertRethrown(() => Policy.Guard(failsAtTheCall, () => Task.FromResult<int?>(1))(out _));
    }

    [Fact]
    public async Task A_pending_task_gives_its_value()
    {
        var source = new TaskCompletionSource<int>();

        var task = Guard(() => source.Task).CountAsync("key");
        var valueTask = Guard(() => new ValueTask<int>(source.Task)).SizeAsync();
        source.SetResult(4);

        Assert.Equal((4, 4), (await task, await valueTask));
    }

    [Fact]
    public async Task Every_fault_of_a_task_is_kept()
    {
        var second = new TimeoutException();

        await Guard(() => Task.WhenAll(Task.FromException(Error), Task.FromException(second))).SendAsync();

        AssertSeen(1);
        Assert.Equal([second], Error.GetSuppressed());
    }

    [Fact]
    public async Task Cancellation_and_unmatched_faults_pass_and_an_inner_timeout_is_handled()
    {
        using var live = new CancellationTokenSource();
        var cancelled = new CancellationToken(canceled: true);
        var guarded = Guard(() => Task.FromCanceled(cancelled));

        Assert.True(guarded.SendAsync(cancelled).IsCanceled);
        Assert.Same(Unmatched, await Assert.ThrowsAsync<ArgumentException>(() => Guard(() => Task.FromException(Unmatched)).SendAsync()));
        Assert.Empty(Seen);
        await guarded.SendAsync(live.Token);
        Assert.IsType<TaskCanceledException>(Assert.Single(Seen));
    }

    [Fact]
    public async Task A_null_task_is_a_failure_unless_the_member_allows_it()
    {
        var guarded = Guard(() => null);

        Assert.Null(guarded.MaybeAsync());
        await guarded.SendAsync();

        Assert.Equal("ITasks.SendAsync returned null instead of a task.", Assert.Single(Seen).Message);
    }

    private ITasks Guard(Func<object?> answer) => Policy.Guard(Stub.Of<ITasks>(answer));

    private Task<T> Fail<T>(bool atTheCall) => atTheCall ? throw Error : FailLater<T>();

    private async Task<T> FailLater<T>()
    {
        await Task.Yield();
        throw Error;
    }
}
