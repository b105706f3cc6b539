namespace Unfazed.Tests;

/// <summary>gRPC and other clients end a cancelled call in an exception of their own.</summary>
public sealed class WrappedCancellationTests : IDisposable
{
    private static readonly CancellationToken Cancelled = new(canceled: true);
    private readonly CancellationTokenSource _source = new();
    private readonly Exception _wrapped = new IOException("Call cancelled.", new TaskCanceledException());
    private readonly List<Exception> _handled = [];

    [Guarded]
    public interface IRemoteStore
    {
        Task SaveAsync(CancellationToken token);

        IAsyncEnumerable<int> Watch(CancellationToken token);
    }

    public static TheoryData<string> Apis =>
        ["run", "try", "wrap", "steps", "event", "tasks", "catches", "guard", "stream", "enumeration", "retry", "sync retry", "until"];

    public void Dispose() => _source.Dispose();

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task While_the_token_is_cancelled_it_passes_as_it_is(string api)
    {
        var thrown = await Throwing.CaughtAsync(() => CallAsync(api, _source.Cancel));

        Assert.Same(_wrapped, thrown);
        Assert.Empty(thrown.GetSuppressed());
        Assert.Empty(_handled);
    }

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task Under_a_token_that_has_not_fired_it_is_a_failure(string api)
    {
        await Record.ExceptionAsync(() => CallAsync(api, () => { }));

        Assert.Equal([_wrapped], _handled);
    }

    [Fact]
    public void Every_branch_of_the_causes_must_lead_to_cancellation()
    {
        static bool Passes(Exception e) => !OnError.Continue.Catches(e, Cancelled);
        var plain = new OperationCanceledException("", new IOException());

        Assert.True(Passes(plain));
        Assert.True(Passes(new Exception("", _wrapped)));
        Assert.True(Passes(new AggregateException(plain, _wrapped, new AggregateException(plain))));
        Assert.False(Passes(new AggregateException(plain, new IOException())));
        Assert.False(Passes(new Exception("", new AggregateException(new IOException(), _wrapped))));
        Assert.False(Passes(new AggregateException()));
        Assert.False(Passes(new IOException("Call cancelled, with no cause kept.")));
    }

    [Fact]
    public void Without_a_token_or_by_its_own_type_it_is_not_taken_for_what_it_wraps()
    {
        Assert.True(OnError.Continue.Catches(_wrapped));
        Assert.False(OnError.Continue.For<IOException>().Catches(_wrapped, Cancelled));
    }

    [Fact]
    public async Task A_join_throws_a_real_failure_first_and_keeps_those_that_cancellations_carry()
    {
        Exception real = new FormatException(), carried = new InvalidDataException(), further = new OperationCanceledException();
        var timeout = new TaskCanceledException("", new TimeoutException());
        _wrapped.InnerException.AddSuppressed(further);
        _wrapped.AddSuppressed(timeout);
        further.AddSuppressed(carried);
        further.AddSuppressed(_wrapped);

        var thrown = await Throwing.CaughtAsync(
            async () => await OnError.Throw.WhenAllAsync([Task.FromException(_wrapped), Task.FromException(real)], Cancelled));

        Assert.Same(real, thrown);
        Assert.Equal([timeout, carried], real.GetSuppressed());
    }

    [Fact]
    public async Task A_join_does_not_attach_a_timeout_that_is_its_own_cancellation_and_is_attached_to_its_cause()
    {
        Exception real = new FormatException(), cause = new TimeoutException();
        var cancellation = new OperationCanceledException("", cause);
        cause.AddSuppressed(cancellation);

        await Throwing.CaughtAsync(
            async () => await OnError.Throw.WhenAllAsync([Task.FromException(cancellation), Task.FromException(real)], Cancelled));

        Assert.Empty(real.GetSuppressed());
    }

    private async Task CallAsync(string api, Action beforeThrow)
    {
        var (policy, token) = (OnError.Handle(_handled.Add), _source.Token);
        var retry = new Retry { MaxAttempts = 2, Delay = TimeSpan.Zero, OnRetry = attempt => _handled.Add(attempt.Error) };
        int Fail()
        {
            beforeThrow();
            throw _wrapped;
        }

        Task<int> FailAsync(CancellationToken _) => Task.Run(Fail, CancellationToken.None);
        var store = policy.Guard(new Store(Fail));

        await (api switch
        {
            "run" => policy.RunAsync(FailAsync, token).AsTask(),
            "try" => policy.TryAsync(FailAsync, token).AsTask(),
            "wrap" => policy.WrapAsync(FailAsync, fallback: 0)(token),
            "steps" => policy.RunAllAsync([FailAsync], token).AsTask(),
            "event" => policy.RaiseAsync(FailAsync, token).AsTask(),
            "tasks" => policy.WhenAllAsync([FailAsync(token)], token).AsTask(),
            "catches" => Task.Run(OwnCatch),
            "guard" => store.SaveAsync(token),
            "stream" => store.Watch(token).CountAsync().AsTask(),
            "enumeration" => store.Watch(new CancellationTokenSource().Token).CountAsync(token).AsTask(),
            "retry" => retry.GetAsync(FailAsync, token).AsTask(),
            "sync retry" => Task.Run(() => retry.Get(Fail, token)),
            _ => retry.UntilAsync(FailAsync, _ => true, token).AsTask(),
        });

        void OwnCatch()
        {
            try
            {
                Fail();
            }
            catch (Exception e) when (policy.Catches(e, token))
            {
                policy.Apply(e);
            }
        }
    }

    private sealed class Store(Func<int> fail) : IRemoteStore
    {
        public Task SaveAsync(CancellationToken token) => Task.Run(fail, CancellationToken.None);

        public IAsyncEnumerable<int> Watch(CancellationToken token) => Strict.Async(Enumerable.Range(0, 1).Select(_ => fail()));
    }
}
