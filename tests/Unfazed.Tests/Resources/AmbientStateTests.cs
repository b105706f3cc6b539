using System.Diagnostics;
using System.Transactions;
using Microsoft.Extensions.Logging;

namespace Unfazed.Tests;

/// <summary>After a release, the caller's transaction, log scopes and activity are what a plain <c>using</c> leaves.</summary>
public class AmbientStateTests
{
    // None of these is an async lambda, which would hide what it did to ambient state from the test.
    private static readonly Dictionary<string, Func<IDisposable, Func<Task>, ValueTask>> Forms = new()
    {
        ["UseAsync, Task"] = (resource, body) => Resource.UseAsync(resource, (_, _) => body()),
        ["UseAsync, ValueTask"] = (resource, body) => Resource.UseAsync(resource, async (_, _) => await body()),
        ["TryFinallyAsync"] = (resource, body) => Resource.TryFinallyAsync(body, () => Dispose(resource).AsTask(), body),
        ["RunAsync"] = (resource, body) => AsyncResourceScope.RunAsync(async (scope, _) =>
        {
            scope.Add(resource);
            await body();
        }),
        ["scope"] = (resource, body) => ScopeOf(resource, body).DisposeAsync(),
        ["scope in a scope"] = (resource, body) => Resource.UseAsync(ScopeOf(resource, body), (_, _) => body()),
        ["OfAsync"] = (resource, body) => Resource.OfAsync(resource, held => Dispose(held, then: body)).DisposeAsync(),
        ["DeferAsync"] = (resource, body) => Resource.DeferAsync(() => Dispose(resource, then: body).AsTask()).DisposeAsync(),
    };

    private readonly LoggerExternalScopeProvider _logScopes = new();
    private readonly AsyncLocal<string> _local = new();

    public static MatrixTheoryData<string, string, bool> Cases => new(Forms.Keys, ["returns", "throws", "is cancelled"], [false, true]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task What_was_ambient_before_the_resource_is_ambient_again(string form, string ending, bool waits)
    {
        using var outer = Open("outer");
        var expected = Snapshot();
        var gate = new TaskCompletionSource();
        Exception error = ending switch { "throws" => new IOException(), "is cancelled" => new OperationCanceledException(), _ => null };
        Exception thrown = null;

        var inner = Open("inner");
        Assert.NotEqual(expected, Snapshot());
        var pending = Forms[form](inner, async () =>
        {
            await (waits ? gate.Task : Task.CompletedTask);
            _ = error is null ? 0 : Throwing.Origin(error);
        });
        Assert.Equal(waits, !pending.IsCompleted);
        gate.SetResult();
        try
        {
            await pending;
        }
        catch (Exception e)
        {
            thrown = e;
        }

        Assert.Same(error, thrown);
        Assert.Equal(expected, Snapshot());
    }

    [Theory]
    [InlineData(TransactionScopeOption.Required)]
    [InlineData(TransactionScopeOption.RequiresNew)]
    [InlineData(TransactionScopeOption.Suppress)]
    public async Task A_write_after_an_inner_transaction_is_rolled_back_with_the_outer_one(TransactionScopeOption option)
    {
        TransactionStatus? outcome = null;
        static Task SaveAsync(CancellationToken token) => Task.Delay(1, token);

        using (new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            // begin-snippet: ambient-transaction
            await Resource.UseAsync(new TransactionScope(option, TransactionScopeAsyncFlowOption.Enabled), async (inner, ct) =>
            {
                await SaveAsync(ct);
                inner.Complete();
            });

            Transaction? current = Transaction.Current;   // the outer transaction again
            // end-snippet
            current.TransactionCompleted += (_, e) => outcome = e.Transaction.TransactionInformation.Status;
        }

        Assert.Equal(TransactionStatus.Aborted, outcome);
    }

    [Fact]
    public async Task Forms_with_a_value_hand_back_both()
    {
        using var outer = Open("outer");
        var expected = Snapshot();

        Assert.Equal(1, await Resource.UseAsync(Open("a"), (_, _) => Task.FromResult(1)));
        Assert.Equal(2, await Resource.UseAsync(Open("b"), (_, _) => Later(2)));
        var opened = Open("c");
        Assert.Same(opened, await AsyncResourceScope.GetAsync((scope, _) => Later(scope.Add(opened))));

        Assert.Equal(expected, Snapshot());
    }

    [Fact]
    public async Task A_failed_release_still_hands_back_what_the_others_restored()
    {
        var expected = Snapshot();

        try
        {
            await using var scope = new AsyncResourceScope();
            scope.Add(Open("inner"));
            scope.DeferAsync(async () => throw await Later(new IOException()));
        }
        catch (IOException)
        {
            Assert.Equal(expected, Snapshot());
            return;
        }

        Assert.Fail("The release did not throw.");
    }

    [Fact]
    public async Task A_cleanup_runs_inside_what_the_body_had_opened_before_it_and_none_of_that_reaches_the_caller()
    {
        using var outer = Open("outer");
        var expected = Snapshot();
        List<object> registeredIn = [], ranIn = [];

        await AsyncResourceScope.RunAsync(async (scope, _) =>
        {
            foreach (string name in new[] { "first", "second" })
            {
                registeredIn.Insert(0, Snapshot());
                scope.OnSuccessAsync(async () => ranIn.Add(await Later(Snapshot())));
                scope.OnFailure(() => ranIn.Add("failure"));
                _logScopes.Push("never closed");
                scope.Add(Open(name));
                await Task.Yield();
            }
        });

        Assert.Equal(registeredIn, ranIn);
        Assert.Equal(expected, Snapshot());
    }

    [Fact]
    public async Task Calls_nested_without_an_async_lambda_restore_both()
    {
        await Resource.UseAsync(Set("outer"), (_, ct) => Resource.UseAsync(_logScopes.Push("inner"), (_, _) => (Task)Later(0), ct));

        Assert.Equal((null, ""), (_local.Value, LogScopes()));
    }

    [Fact]
    public async Task A_value_that_the_caller_sets_before_it_awaits_is_kept()
    {
        var gate = new TaskCompletionSource();
        var pending = Resource.UseAsync(_logScopes.Push("inner"), (_, _) => gate.Task);

        _local.Value = "mine";
        gate.SetResult();
        await pending;

        Assert.Equal("mine", _local.Value);
    }

    [Fact]
    public async Task A_resource_opened_in_the_body_never_reaches_a_caller_that_holds_a_task()
    {
        using var outer = Open("outer");
        var expected = Snapshot();

        await AsyncResourceScope.RunAsync((scope, _) => (Task)Later(scope.Add(Open("inner")))).AsTask();

        Assert.Equal(expected, Snapshot());
    }

    [Fact]
    public async Task A_scope_closes_where_the_context_does_not_flow()
    {
        ValueTask pending;
        bool released = false;
        using (ExecutionContext.SuppressFlow())
        {
            pending = AsyncResourceScope.RunAsync((scope, _) =>
            {
                scope.Defer(() => released = true);
                return Task.CompletedTask;
            });
        }

        await pending;
        Assert.True(released);
    }

    [Fact]
    public async Task A_continuation_that_asks_for_its_context_gets_it()
    {
        var (gate, seen) = (new TaskCompletionSource(), new TaskCompletionSource<string>());
#pragma warning disable CA2012 // The awaiter is what is under test.
        var awaiter = Resource.UseAsync(Resource.Defer(() => { }), (_, _) => gate.Task).GetAwaiter();
#pragma warning restore CA2012

        _local.Value = "the awaiter's";
        awaiter.OnCompleted(() => seen.SetResult(_local.Value));
        _local.Value = null;
        gate.SetResult();

        Assert.Equal("the awaiter's", await seen.Task.WaitAsync(Throwing.Patience));
    }

    [Theory]
    [InlineData(TaskStatus.RanToCompletion)]
    [InlineData(TaskStatus.Faulted)]
    [InlineData(TaskStatus.Canceled)]
    public async Task A_call_that_has_waited_says_how_it_ended(TaskStatus ending)
    {
        var gate = new TaskCompletionSource();
        var pending = Resource.UseAsync(Resource.Defer(() => { }), (_, _) => gate.Task);
        var ended = pending.AsTask();

        _ = ending switch
        {
            TaskStatus.Faulted => gate.TrySetException(new IOException()),
            TaskStatus.Canceled => gate.TrySetCanceled(),
            _ => gate.TrySetResult(),
        };
        await Task.WhenAny(ended).WaitAsync(Throwing.Patience);

        Assert.Equal(ending, ended.Status);
    }

    [Fact]
    public async Task A_release_that_throws_before_it_waits_fails_the_task_and_restores()
    {
        var (opened, error) = (Set("open"), new IOException());
        ValueTask Release(IDisposable held)
        {
            held.Dispose();
            throw error;
        }

        var pending = Resource.OfAsync(opened, Release).DisposeAsync();

        Assert.Null(_local.Value);
        Assert.Same(error, await Throwing.CaughtAsync(pending.AsTask));
    }

    [Fact]
    public async Task The_release_runs_though_nobody_awaits()
    {
        var (gate, released) = (new TaskCompletionSource(), new TaskCompletionSource());

        var pending = Resource.UseAsync(Resource.Defer(released.SetResult), (_, _) => gate.Task);
        gate.SetResult();

        await released.Task.WaitAsync(Throwing.Patience);
        await pending;
    }

    [Fact]
    public void A_caller_that_blocks_or_has_a_context_is_served_too() => SingleThreadContext.Run(async () =>
    {
        int thread = Environment.CurrentManagedThreadId;

        await Resource.UseAsync(Set("awaited"), (_, ct) => Task.Delay(1, ct));
        Assert.Equal((thread, null), (Environment.CurrentManagedThreadId, _local.Value));

        Assert.Null(await Task.Run(() =>
        {
#pragma warning disable CA2012, xUnit1031 // Blocking is what is under test.
            Resource.UseAsync(Set("blocked on"), (_, ct) => Task.Delay(1, ct)).GetAwaiter().GetResult();
#pragma warning restore CA2012, xUnit1031
            return _local.Value;
        }));
    });

    [Fact]
    public async Task Closing_a_scope_again_changes_nothing()
    {
        var scope = new AsyncResourceScope();
        scope.Defer(() => _local.Value = "set by the cleanup");

        await Task.Run(async () => await scope.DisposeAsync());
        await scope.DisposeAsync();

        Assert.Null(_local.Value);
    }

    [Fact]
    public async Task A_resource_that_a_closed_scope_refuses_is_no_longer_ambient()
    {
#pragma warning disable UF0011 // A closed scope is what is under test.
        var sync = ResourceScope.Get(scope => scope);
#pragma warning restore UF0011
        var async = await AsyncResourceScope.GetAsync((scope, _) => Later(scope));

        Assert.Throws<ObjectDisposedException>(() => sync.Add(Set("late")));
        Assert.Null(_local.Value);
        Assert.Throws<ObjectDisposedException>(() => async.Add(Set("late")));
        Assert.Null(_local.Value);
    }

    private static async Task<T> Later<T>(T value)
    {
        await Task.Yield();
        return value;
    }

    private static ValueTask Dispose(IDisposable resource, Func<Task> then = null)
    {
        resource.Dispose();
        return then is null ? default : new(then());
    }

    private static AsyncResourceScope ScopeOf(IDisposable resource, Func<Task> firstCleanup)
    {
        var scope = new AsyncResourceScope();
        scope.Add(resource);
        scope.DeferAsync(firstCleanup);
        return scope;
    }

    private IDisposable Set(string value)
    {
        string previous = _local.Value;
        _local.Value = value;
        return Resource.Defer(() => _local.Value = previous);
    }

    private ResourceScope Open(string name)
    {
        var all = new ResourceScope();
        all.Add(new TransactionScope(TransactionScopeOption.RequiresNew, TransactionScopeAsyncFlowOption.Enabled));
        all.Add(_logScopes.Push(name));
        all.Add(new Activity(name).Start());
        return all;
    }

    private (string Transaction, string LogScopes, Activity Activity) Snapshot() =>
        (Transaction.Current?.TransactionInformation.LocalIdentifier, LogScopes(), Activity.Current);

    private string LogScopes()
    {
        List<object> open = [];
        _logScopes.ForEachScope((scope, list) => list.Add(scope), open);
        return string.Join(',', open);
    }
}
