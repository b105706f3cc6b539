using System.Collections;

namespace Unfazed.Tests;

/// <summary>A cached task, a Lazy or a static field gives one exception object to many calls.</summary>
public class SharedExceptionTests
{
    private const string Key = "Unfazed.Suppressed";
    private static readonly CancellationToken Cancelled = new(canceled: true);
    private readonly Exception _shared = new IOException("config");
    private int _handled;

    private ErrorPolicy Counting => OnError.Handle(_ => Interlocked.Increment(ref _handled));

    [Fact]
    public async Task Two_joins_over_the_same_cancelled_tasks_in_opposite_order_both_end()
    {
        static async Task Shared() => await Task.Delay(Timeout.Infinite, Cancelled);
        Task[] tasks = [];
        using var round = new Barrier(2, _ => tasks = [.. Enumerable.Range(0, 8).Select(_ => Shared())]);

        await OnTwoThreads(thread =>
        {
            for (int i = 0; i < 200; i++)
            {
                round.SignalAndWait();
                var join = OnError.Continue.WhenAllAsync(thread == 0 ? tasks : Enumerable.Reverse(tasks), Cancelled);
                Assert.Empty(Assert.Throws<TaskCanceledException>(() => join.Now()).GetSuppressed());
            }
        });
    }

    [Fact]
    public async Task An_exceptions_own_code_never_runs_under_a_lock()
    {
        List<bool> readFromAnotherThread = [];
        Exception owner = null;
        void Probe()
        {
            var other = new Thread(() => Counting.Run(() => throw new AggregateException(owner.GetSuppressed().Take(0))));
            other.Start();
            readFromAnotherThread.Add(other.Join(Throwing.Patience));
        }

        owner = new ProbingException(Probe);
        await Task.Run(() => owner.AddSuppressed(new ProbingException(Probe)));

        Assert.Equal([true, true, true], readFromAnotherThread); // The message, Data, and the write to it.
        Assert.EndsWith(": probed", (string)owner.Data[Key]);
    }

    [Fact]
    public async Task Every_call_on_a_cached_faulted_task_reaches_the_handler_once()
    {
        var (policy, cached) = (Counting.ThenThrow(), Task.FromException(_shared));
        Func<Task>[] calls =
        [
            async () => await policy.WhenAllAsync([cached]),
            async () => await policy.RunAsync(() => cached),
            async () => await policy.RunAllAsync([_ => cached]),
            async () => await policy.RaiseAsync(() => cached),
            async () => await policy.WhenAllAsync([policy.RunAsync(() => cached).AsTask()]),
            async () => await policy.RunAsync(async () => await policy.WhenAllAsync([cached])),
        ];

        int made = 0;
        foreach (var call in Enumerable.Repeat(calls, 5).SelectMany(round => round))
        {
            Assert.Same(_shared, await Throwing.CaughtAsync(call));
            Assert.Equal(++made, _handled);
        }
    }

    [Fact]
    public async Task A_task_that_another_policy_threw_in_still_reaches_the_handler_each_time()
    {
        var policy = Counting.ThenThrow();
        var cached = OnError.Handle(_ => { }).ThenThrow().RunAsync(() => Task.FromException(_shared)).AsTask();

        for (int i = 0; i < 5; i++)
        {
            await Throwing.CaughtAsync(async () => await policy.WhenAllAsync([cached]));
        }

        Assert.Equal(5, _handled);
    }

    [Fact]
    public async Task A_handler_that_once_rethrew_is_asked_again()
    {
        var (policy, cached) = (OnError.Handle(e => _ = _handled++ == 0 ? e.Rethrow() : null), Task.FromException(_shared));

        await Throwing.CaughtAsync(async () => await policy.WhenAllAsync([cached]));
        await policy.WhenAllAsync([cached]);
        await policy.WhenAllAsync([cached]);

        Assert.Equal(3, _handled);
    }

    [Fact]
    public void Nesting_is_still_seen_after_the_exception_has_met_many_policies()
    {
        var kept = Counting.ThenThrow();

        for (int request = 0; request < 100; request++)
        {
            var own = Counting.ThenThrow();
            Throwing.Caught(() => kept.Run(() => own.Run(() => own.Run(() => kept.Run(() => throw _shared)))));
        }

        Assert.Equal(200, _handled);
    }

    [Fact]
    public void What_a_policy_remembers_keeps_no_exception_alive_and_outlasts_those_that_have_gone()
    {
        using var live = new CancellationTokenSource();
        var (policy, timeout) = (Counting.ThenThrow(), new OperationCanceledException());
        WeakReference[] FailOften() => [.. Enumerable.Range(0, 600).Select(_ =>
        {
            var fresh = Throwing.Caught(() => policy.Run(() => throw new FormatException()));
            return policy.Catches(fresh) ? new WeakReference(fresh) : null;
        })];

        Assert.True(policy.Catches(timeout, live.Token));
        Throwing.Caught(() => policy.Run(() =>
        {
            var nested = Throwing.Caught(() => policy.Run(() => throw _shared));
            var gone = FailOften();
            GC.Collect();
            Assert.DoesNotContain(gone[..^1], reference => reference.IsAlive);
            FailOften();
            throw nested;
        }));
        Assert.Equal(1201, _handled);

        Throwing.Caught(() => policy.Apply(timeout));
        Assert.Equal(1202, _handled);
    }

    [Fact]
    public void Each_Catches_gives_one_Apply_its_verdict_in_any_order()
    {
        using var live = new CancellationTokenSource();
        var (timeout, first, second) = (new OperationCanceledException(), Counting, Counting);

        Assert.True(first.Catches(timeout, live.Token) && second.Catches(timeout, live.Token) && first.Catches(timeout, live.Token));
        first.Apply(timeout);
        first.Apply(timeout);
        second.Apply(timeout);

        Assert.Equal(3, _handled);
        Assert.Same(timeout, Throwing.Caught(() => first.Apply(timeout)));
    }

    [Fact]
    public async Task No_failure_escapes_callers_that_race_through_Catches_and_Apply()
    {
        using var live = new CancellationTokenSource();
        var (timeout, policy) = (new OperationCanceledException(), Counting);

        await OnTwoThreads(_ =>
        {
            for (int i = 0; i < 20_000; i++)
            {
                Assert.True(policy.Catches(timeout, live.Token));
                policy.Apply(timeout);
            }
        });

        Assert.Equal(40_000, _handled);
    }

    [Fact]
    public async Task Awaiting_a_shared_task_again_does_not_disturb_a_reader_of_Data()
    {
        var cached = Task.WhenAll(Task.FromException(_shared), Task.FromException(new FormatException("second")));
        await OnError.Continue.RunAsync(() => cached);

        foreach (DictionaryEntry entry in _shared.Data)
        {
            await OnError.Continue.RunAsync(() => cached);
            await Throwing.CaughtAsync(async () => await OnError.Throw.WhenAllAsync([cached]));
            Assert.Equal("System.FormatException: second", entry.Value);
        }

        Assert.Single(_shared.Data);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Data_is_left_alone_while_another_calls_handler_has_the_exception_and_catches_up_later(bool asCause)
    {
        Exception late = new FormatException("late"), unrelated = new();
        _shared.Data["id"] = 1;
        var sink = OnError.Handle(_ =>
        {
            foreach (DictionaryEntry entry in _shared.Data)
            {
                var other = new Thread(() => Array.ForEach([_shared, unrelated], owner => owner.AddSuppressed(late)));
                other.Start();
                other.Join();
            }
        });

        sink.Run(() => throw (asCause ? new InvalidDataException("", _shared) : _shared));
        Assert.Equal((false, true), (_shared.Data.Contains(Key), unrelated.Data.Contains(Key)));
        Assert.Equal([late], _shared.GetSuppressed());

        _shared.AddSuppressed(late);
        Assert.Equal("System.FormatException: late", _shared.Data[Key]);
    }

    [Fact]
    public void A_handler_can_add_to_Data_and_one_that_threw_no_longer_holds_it()
    {
        Throwing.Caught(() => OnError.Handle(e => e.AddSuppressed(new Exception("one"))).ThenThrow().Run(() => throw _shared));
        Assert.Equal("System.Exception: one", _shared.Data[Key]);

        var other = new Thread(() => _shared.AddSuppressed(new Exception("two")));
        other.Start();
        other.Join();
        Assert.EndsWith("two", (string)_shared.Data[Key]);
    }

    [Fact]
    public void Peeling_a_cached_tasks_wrapper_leaves_nothing_on_its_fault_unless_the_wrapper_holds_a_failure()
    {
        var (cached, peel) = (Task.FromException(_shared), OnError.Translate(e => e.Unwrap()));
        var carrier = new AggregateException(_shared);
        carrier.AddSuppressed(new FormatException());

        int[] lengths = [.. Enumerable.Range(0, 50).Select(_ => Throwing.Caught(() => peel.Run(cached.Wait)).ToFullString().Length)];
        Assert.InRange(lengths[^1], 1, 2 * lengths[0]);
        Assert.Empty(_shared.GetSuppressed());

        Throwing.Caught(() => peel.Run(() => throw carrier));
        Assert.Equal([carrier], _shared.GetSuppressed());
    }

    [Fact]
    public void A_verdict_belongs_to_its_exception_and_not_to_another_with_the_same_hash_code()
    {
        using var live = new CancellationTokenSource();
        Dictionary<int, Exception> byHash = [];
        Exception second;
        do
        {
            second = new OperationCanceledException();
        }
        while (byHash.TryAdd(second.GetHashCode(), second));
        var (policy, first) = (Counting, byHash[second.GetHashCode()]);

        Assert.True(policy.Catches(first, live.Token));
        Assert.Same(second, Throwing.Caught(() => policy.Apply(second)));
        Assert.True(policy.Catches(second, live.Token));
        policy.Apply(first);
        policy.Apply(second);

        Assert.Equal(2, _handled);
    }

    [Fact]
    public void A_cached_exception_that_meets_a_new_policy_in_each_request_remembers_only_the_latest()
    {
        var outer = Counting.ThenThrow();
        void Meet(int policies) => Throwing.Caught(() => outer.Run(() =>
        {
            Throwing.Caught(() => outer.Run(() => throw _shared));
            for (int i = 0; i < policies; i++)
            {
                Throwing.Caught(() => OnError.Handle(_ => { }).ThenThrow().Run(() => throw _shared));
            }

            throw _shared;
        }));

        Meet(policies: 31);
        Assert.Equal(1, _handled);

        Meet(policies: 32);
        Assert.Equal(3, _handled);
    }

    [Fact]
    public void A_throw_just_before_a_call_is_not_taken_for_a_nested_one()
    {
        var policy = Counting.ThenThrow();

        Throwing.Caught(() => policy.Run(() => throw _shared));
        Throwing.Caught(() => policy.Run(() =>
        {
            Throwing.Caught(() => policy.Run(() => throw new FormatException()));
            throw _shared;
        }));

        Assert.Equal(3, _handled);
    }

    [Fact]
    public void A_handler_that_threw_leaves_Data_to_other_threads()
    {
        Throwing.Caught(() => OnError.Handle(_ => throw new FormatException()).Run(() => throw _shared));

        var other = new Thread(() => _shared.AddSuppressed(new Exception("later")));
        other.Start();
        other.Join();

        Assert.Equal("System.Exception: later", _shared.Data[Key]);
    }

    [Fact]
    public void Peeling_keeps_the_wrappers_if_any_one_of_them_holds_a_failure()
    {
        var outer = new AggregateException(new AggregateException(_shared));
        outer.InnerException.AddSuppressed(new FormatException());

        Throwing.Caught(() => OnError.Translate(e => e.Unwrap()).Run(() => throw outer));

        Assert.Equal([outer], _shared.GetSuppressed());
    }

    [Fact]
    public void Applying_a_throwing_policy_to_it_again_and_again_does_not_lengthen_its_trace()
    {
        var policy = Counting.ThenThrow();
        Throwing.Caught(() => Throwing.Origin(_shared));

        int[] lengths = [.. Enumerable.Range(0, 20).Select(_ => Throwing.Caught(() => policy.Apply(_shared)).StackTrace.Length)];

        Assert.InRange(lengths[^1], 1, 2 * lengths[0]);
    }

    private static Task OnTwoThreads(Action<int> work) => Task
        .WhenAll(Enumerable.Range(0, 2).Select(thread => Task.Factory.StartNew(() => work(thread), TaskCreationOptions.LongRunning)))
        .WaitAsync(Throwing.Patience);

    private sealed class ProbingException(Action probe) : Exception
    {
        private readonly ProbingData _data = new(probe);

        public override string Message => Probed("probed");

        public override IDictionary Data => Probed(_data);

        private T Probed<T>(T value)
        {
            probe();
            return value;
        }
    }

    private sealed class ProbingData(Action probe) : Hashtable
    {
        public override object this[object key]
        {
            get => base[key];
            set
            {
                probe();
                base[key] = value;
            }
        }
    }
}
