namespace Unfazed.Analyzers.Tests.Guarding;

public class GuardedStreamTests : GuardedTestBase
{
    [Fact]
    public async Task A_handled_failure_ends_a_stream_after_the_items_already_given()
    {
        Assert.Equal([1, 2], Guard(() => TwoThen(Error)).Items().ToList());
        Assert.Equal([1, 2], Guard(() => TwoThen(Error)).Untyped().Cast<int>().ToList());
        Assert.Equal([1, 2], Guard(() => TwoThen(Error).GetEnumerator()).ToList());
        Assert.Equal([1, 2], (await Guard(() => Task.FromResult(TwoThen(Error))).LoadAsync()).ToList());
        Assert.Equal([1, 2], await Guard(() => TwoThen(Error).ToAsyncEnumerable()).ItemsAsync().ToListAsync());
        AssertSeen(5);
    }

    [Fact]
    public async Task A_stream_that_fails_after_an_await_ends_too()
    {
        var items = await Guard(() => new ValueTask<IAsyncEnumerable<int>>(OneThenFail())).ConnectAsync();

        Assert.Equal([1], await items.ToListAsync());
        AssertSeen(1);

        async IAsyncEnumerable<int> OneThenFail()
        {
            await Task.Yield();
            yield return 1;
            await Task.Yield();
            throw Error;
        }
    }

    [Fact]
    public void Reset_restarts_an_enumerator_that_a_failure_ended()
    {
        int calls = 0;
        var items = Guard(() => Stub.Of<IEnumerator<int>>(() => ++calls switch { 1 => throw Error, 2 => null, 3 => true, _ => 7 }))
            .GetEnumerator();

        Assert.False(items.MoveNext());
        items.Reset();

        Assert.Equal((true, 7), (items.MoveNext(), items.Current));
    }

    [Fact]
    public async Task A_failed_call_gives_no_items()
    {
        var guarded = Guard(() => throw Error);

        Assert.Empty(guarded.Items().ToList());
        Assert.Empty(guarded.ToList());
        Assert.Null(guarded.MaybeItems());
        Assert.Empty(await guarded.ItemsAsync().ToListAsync());
        Assert.False(await guarded.OpenAsync().MoveNextAsync());
        AssertSeen(5);
    }

    [Fact]
    public async Task A_failed_task_of_a_stream_is_rethrown()
    {
        await Assert.ThrowsAsync<IOException>(Guard(() => Task.FromException<IEnumerable<int>>(Error)).LoadAsync);

        AssertSeen(1);
    }

    [Fact]
    public async Task Opening_and_reading_the_current_item_are_covered()
    {
        Assert.Empty(Guard(() => Stub.Throwing<IEnumerable<int>>(Error)).Items().ToList());
        Assert.Empty(await Guard(() => Stub.Throwing<IAsyncEnumerable<int>>(Error)).ItemsAsync().ToListAsync());
        int calls = 0;
        var items = Guard(() => Stub.Of<IEnumerator<int>>(() => ++calls == 1 ? true : throw Error)).GetEnumerator();

        Assert.False(items.MoveNext());
        Assert.False(items.MoveNext());

        Assert.Equal(2, calls);
        AssertSeen(3);
    }

    [Fact]
    public void A_stream_is_lazy_can_be_read_again_and_stays_null()
    {
        var items = Guard(() => TwoThen(Error)).Items();

        Assert.Equal([1, 2], items.Take(2).ToList());
        Assert.Empty(Seen);
        Assert.Equal([1, 2, 1, 2], items.Concat(items).ToList());
        AssertSeen(2);
        Assert.Null(Guard(() => null).MaybeItems());
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 5)]
    [InlineData(true, 1)]
    [InlineData(true, 5)]
    public async Task The_source_is_disposed_once(bool isAsync, int wanted)
    {
        using var source = new StrictSequence<int>(TwoThen(Error));

        Assert.Equal(Math.Min(wanted, 2), (await Read(source, isAsync, wanted)).Count);
        Assert.Equal(1, source.Disposed);
    }

    [Fact]
    public void An_enumerator_that_is_never_read_is_disposed_once()
    {
        using var source = new StrictSequence<int>([1]);
        var items = Guard(source.GetEnumerator).GetEnumerator();

        items.Dispose();
        items.Dispose();

        Assert.False(items.MoveNext());
        Assert.Equal(1, source.Disposed);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_failed_disposal_goes_to_the_policy_and_never_hides_a_passing_exception(bool isAsync)
    {
        Closing FailsToClose(Exception? reading) => new(TwoThen(reading), Error);
        Task<List<int>> ReadAll(Closing items) => isAsync
            ? Guard(() => items).ItemsAsync().ToListAsync().AsTask()
            : Task.FromResult(Guard(() => items).Items().ToList());

        Assert.Equal([1, 2], await ReadAll(FailsToClose(null)));
        Assert.Same(Unmatched, await Assert.ThrowsAsync<ArgumentException>(() => ReadAll(FailsToClose(Unmatched))));

        Assert.Equal([Error], Unmatched.GetSuppressed());
        AssertSeen(1);
    }

    [Fact]
    public async Task Either_token_of_an_async_stream_decides_what_is_cancellation()
    {
        using var live = new CancellationTokenSource();
        var cancelled = new CancellationToken(canceled: true);
        var guarded = Guard(() => new Closing(TwoThen(new OperationCanceledException()), null));

        await Assert.ThrowsAsync<OperationCanceledException>(async () => await guarded.ItemsAsync(cancelled).ToListAsync(live.Token));
        await Assert.ThrowsAsync<OperationCanceledException>(async () => await guarded.ItemsAsync(live.Token).ToListAsync(cancelled));
        Assert.Throws<OperationCanceledException>(() => guarded.Items(cancelled).ToList());
        Assert.Empty(Seen);
        await guarded.ItemsAsync(live.Token).ToListAsync();
        await guarded.ItemsAsync().ToListAsync(live.Token);
        Assert.Equal(2, guarded.Items(live.Token).Count());
        Assert.Equal(3, Seen.Count);
    }

    [Fact]
    public void Items_cost_no_allocation() => Allocation.AssertNonePerItem(count =>
    {
        var items = Guard(() => Enumerable.Range(0, count)).Items();
        var later = Guard(() => new Closing(Enumerable.Range(0, count), null)).ItemsAsync();
        return () => _ = items.Sum() + later.SumAsync().Now();
    });

    private static IEnumerable<int> TwoThen(Exception? error)
    {
        yield return 1;
        yield return 2;
        if (error is not null)
        {
            throw error;
        }
    }

    private IStreams Guard(Func<object?> answer) => Policy.Guard(Stub.Of<IStreams>(answer));

    private async Task<List<int>> Read(IEnumerable<int> source, bool isAsync, int wanted) => isAsync
        ? await Guard(() => new Closing(source, null)).ItemsAsync().Take(wanted).ToListAsync()
        : [.. Guard(() => source).Items().Take(wanted)];

    /// <summary>A sync and async source that, unlike an iterator, does not close itself when it fails, and ignores its token.</summary>
    private sealed class Closing(IEnumerable<int> items, Exception? closing) : IEnumerable<int>, IAsyncEnumerable<int>
    {
        public IEnumerator<int> GetEnumerator() => new StrictSequence<int>(items, closing).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();

        public IAsyncEnumerator<int> GetAsyncEnumerator(CancellationToken cancellationToken = default) => new Reader(GetEnumerator());

        private sealed class Reader(IEnumerator<int> items) : IAsyncEnumerator<int>
        {
            public int Current => items.Current;

            public ValueTask<bool> MoveNextAsync() => new(items.MoveNext());

            public ValueTask DisposeAsync()
            {
                items.Dispose();
                return default;
            }
        }
    }
}
