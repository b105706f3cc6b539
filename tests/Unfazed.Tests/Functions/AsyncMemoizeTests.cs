using System.Threading.Channels;

namespace Unfazed.Tests;

public class AsyncMemoizeTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    private readonly TaskCompletionSource<int>[] _calls = [new(), new(), new()];
    private int _started;

    public static TheoryData<string> Kinds => ["Task<T>", "ValueTask<T>", "Task", "ValueTask", "generic Task<T>", "generic ValueTask<T>"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task One_callers_cancellation_makes_the_others_share_a_new_call(string kind)
    {
        var load = Memoized(kind);
        var (first, second, third) = (load(7), load(7), load(7));

        _calls[0].SetCanceled(Cancelled);
        _calls[1].SetResult(1);

        await Assert.ThrowsAsync<TaskCanceledException>(() => first);
        await Task.WhenAll(second, third, load(7)).WaitAsync(Throwing.Patience);
        Assert.Equal(2, _started);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task So_does_a_cancellation_that_a_client_has_wrapped(string kind)
    {
        var (load, wrapped) = (Memoized(kind), new IOException("Call cancelled.", new OperationCanceledException()));
        var (first, second) = (load(7), load(7));

        _calls[0].SetException(wrapped);
        _calls[1].SetResult(1);

        Assert.Same(wrapped, await Throwing.CaughtAsync(() => first));
        await second.WaitAsync(Throwing.Patience);
        Assert.Equal(2, _started);
    }

    [Fact]
    public async Task The_new_call_sees_the_ambient_state_of_the_caller_that_tries_again()
    {
        var (requestAborted, first) = (new AsyncLocal<CancellationToken>(), new CancellationTokenSource());
        async Task<decimal> DownloadRateAsync(string currency)
        {
            await Task.Delay(requestAborted.Value.CanBeCanceled ? Timeout.Infinite : 0, requestAborted.Value);
            return currency.Length;
        }

        // begin-snippet: memoize-async
        Func<string, Task<decimal>> download = DownloadRateAsync;
        Func<string, Task<decimal>> rateOf = download.Memoize();
        // end-snippet
        requestAborted.Value = first.Token;
        var cancelled = rateOf("USD");
        requestAborted.Value = default;
        var patient = rateOf("USD");
        await first.CancelAsync();

        await Assert.ThrowsAsync<TaskCanceledException>(() => cancelled);
        Assert.Equal(3, await patient.WaitAsync(Throwing.Patience));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_caller_whose_own_call_is_cancelled_does_not_try_again(string kind)
    {
        var load = Memoized(kind);
        Task[] callers = [load(7), load(7)];

        _calls[0].SetCanceled(Cancelled);
        _calls[1].SetException(new OperationCanceledException());

        await Assert.AllAsync(callers, async caller =>
            Assert.IsAssignableFrom<OperationCanceledException>(await Throwing.CaughtAsync(() => caller)));
        Assert.Equal(2, _started);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_timeout_is_a_failure_that_is_shared_and_not_kept(string kind)
    {
        var (load, timeout) = (Memoized(kind), new TaskCanceledException("HttpClient's kind", new TimeoutException(), Cancelled));
        Task[] callers = [load(7), load(7)];

        _calls[0].SetException(timeout);
        _calls[1].SetResult(1);

        await Assert.AllAsync(callers, async caller => Assert.Same(timeout, await Throwing.CaughtAsync(() => caller)));
        Assert.Equal(1, _started);
        await load(7);
        Assert.Equal(2, _started);
    }

    [Fact]
    public async Task A_caller_that_joined_gets_the_value_or_every_fault()
    {
        var load = TaskFunctions.Memoize<int, int>(Call);
        var (_, failing, _, succeeding) = (load(1), load(1), load(2), load(2));
        Exception[] faults = [new IOException(), new FormatException()];

        _calls[0].SetException(faults);
        _calls[1].SetResult(42);

        Assert.Equal(42, await succeeding);
        await Assert.ThrowsAsync<IOException>(() => failing);
        Assert.Equal(faults, failing.Exception.InnerExceptions);
    }

    [Fact]
    public void Generic_code_is_told_of_a_bad_capacity_in_the_usual_way() =>
        Assert.Throws<ArgumentOutOfRangeException>("capacity", () => InGenericCode(new Func<int, Task<int>>(Call), capacity: 0));

    [Fact]
    public async Task A_pooled_ValueTask_is_awaited_once_however_often_it_is_asked_for()
    {
        var channel = Channel.CreateBounded<int>(1);
        await channel.Writer.WriteAsync(0);
        var send = Functions.Memoize((int item) => channel.Writer.WriteAsync(item));

        var waiting = send(1);
        Assert.Equal(0, await channel.Reader.ReadAsync());
        await waiting;
        await send(1);

        Assert.Equal(1, await channel.Reader.ReadAsync());
        Assert.Equal(0, channel.Reader.Count);
    }

    [Fact]
    public void A_hit_on_a_finished_task_allocates_nothing()
    {
        var load = TaskFunctions.Memoize((int key) => Task.FromResult(key));

        Assert.Equal(0, Allocation.Of(() => load(1000)));
    }

    private Task<int> Call(int key) => _calls[Interlocked.Increment(ref _started) - 1].Task;

    private static Func<int, TResult> InGenericCode<TResult>(Func<int, TResult> function, int capacity = 10) => function.Memoize(capacity);

    private Func<int, Task> Memoized(string kind) => kind switch
    {
        "Task<T>" => new Func<int, Task<int>>(Call).Memoize(),
        "ValueTask<T>" => new Func<int, ValueTask<int>>(key => new(Call(key))).Memoize().Then(pending => pending.AsTask()),
        "generic Task<T>" => InGenericCode(new Func<int, Task<int>>(Call)),
        "generic ValueTask<T>" => InGenericCode((int key) => new ValueTask<int>(Call(key))).Then(pending => pending.AsTask()),
        "Task" => new Func<int, Task>(Call).Memoize(),
        _ => new Func<int, ValueTask>(key => new(Call(key))).Memoize().Then(pending => pending.AsTask()),
    };
}
