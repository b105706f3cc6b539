using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Analyzers.Tests.Guarding;

public class GuardedCallTests : GuardedTestBase
{
    private IOutcomes Failing => Stub.Throwing<IOutcomes>(Error);

    [Fact]
    public void A_handled_failure_gives_the_honest_value()
    {
        var guarded = Policy.Guard(Failing);

        guarded.Send();
        guarded.Name = "a";
        guarded[0] = 1;
        Assert.Null(guarded.Name);
        Assert.False(guarded.Optional().IsSome);
        Assert.Same(Error, guarded.Attempt().Error);
        Assert.Null(guarded.MaybeNumber());
        Assert.Null(guarded.MaybeByAttribute());
        Assert.Null(guarded.Find<string>());
        Assert.Null(guarded.Find<int?>());
        AssertSeen(10);
    }

    [Fact]
    public void No_default_is_invented()
    {
        var guarded = Policy.Guard(Failing);

        AssertRethrown(() => _ = guarded.Count);
        AssertRethrown(() => _ = guarded[0]);
        AssertRethrown(() => guarded.IsOpen());
        AssertRethrown(() => guarded.Text());
        AssertRethrown(() => guarded.Get<string>("key"));
        AssertRethrown(() => guarded.Find<int>());
        AssertRethrown(() => guarded.Read(out _));
        AssertRethrown(() => guarded.Oblivious());
        AssertRethrown(() => guarded.ObliviousAsync());
        AssertRethrown(() => guarded.Trim("a"));
        AssertRethrown(() => guarded.Require(null));
        AssertRethrown(guarded.Abort);
    }

    [Fact]
    public void A_rethrown_failure_keeps_its_frames()
    {
        var guarded = Policy.Guard(Stub.Of<IOutcomes>(ThrowFromHere));

        Assert.Contains(nameof(ThrowFromHere), Assert.Throws<IOException>(guarded.Text).StackTrace);
        Assert.Contains(nameof(ThrowFromHere), Assert.Throws<IOException>(() => guarded.Attempt().ValueOrThrow()).StackTrace);

        static object ThrowFromHere() => throw new IOException();
    }

    [Fact]
    public void A_fallback_gets_the_arguments_of_its_own_overload()
    {
        var guarded = Policy.Guard(Failing, fallback => fallback
            .Count(() => 1)
            .Item(index => index * 2)
            .Size((string text) => text.Length)
            .Size((int number) => -number)
            .Name(() => "unknown"));

        Assert.Equal((1, 6, 4, -4, "unknown"), (guarded.Count, guarded[3], guarded.Size("four"), guarded.Size(4), guarded.Name));
        AssertSeen(5);
        AssertRethrown(() => guarded.Text());
    }

    [Fact]
    public void A_fallback_assigns_out_parameters()
    {
        var guarded = Policy.Guard(Failing, fallback => fallback
            .Read((out text) => text = "spare")
            .TryGet<string>((_, out value) =>
            {
                value = null;
                return false;
            }));

        guarded.Read(out string? read);

        Assert.Equal("spare", read);
        Assert.False(guarded.TryGet<string>("key", out _));
    }

    [Fact]
    public void A_generic_method_has_a_fallback_for_each_type_argument()
    {
        var guarded = Policy.Guard(Failing, fallback => fallback.Get<int>(_ => 7).Get<string>(key => key));

        Assert.Equal((7, "key"), (guarded.Get<int>("key"), guarded.Get<string>("key")));
        AssertRethrown(() => guarded.Get<object>("key"));
    }

    [Fact]
    public void The_last_fallback_given_before_Guard_returns_counts()
    {
        Action late = null!;
        var guarded = Policy.Guard(Failing, fallback =>
        {
            fallback.Count(() => 1);
            fallback.Count(() => 2);
            late = () => fallback.Count(() => 3);
        });

        late();

        Assert.Equal(2, guarded.Count);
    }

    [Fact]
    public void A_fallback_that_throws_wins_with_the_failure_suppressed()
    {
        var second = new TimeoutException();
        var guarded = Policy.Guard(Failing, fallback => fallback.Text(() => throw second));

        Assert.Same(second, Assert.Throws<TimeoutException>(guarded.Text));
        Assert.Equal([Error], second.GetSuppressed());
        AssertSeen(1);
    }

    [Fact]
    public void A_throwing_policy_overrules_honest_values_and_fallbacks()
    {
        var guarded = Policy.ThenThrow().Guard(Failing, fallback => fallback.Count(() => 1));

        AssertRethrown(guarded.Send);
        AssertRethrown(() => _ = guarded.Count);
        var translated = OnError.Translate(e => new TimeoutException("", e)).Guard(Failing);
        Assert.Same(Error, Assert.Throws<TimeoutException>(() => translated.Name).InnerException);
    }

    [Fact]
    public void Nested_guards_with_one_throwing_policy_react_once()
    {
        var policy = Policy.ThenThrow();

        AssertRethrown(policy.Guard(policy.Guard(Failing)).Send);
    }

    [Fact]
    public void An_outer_use_of_the_policy_handles_what_a_guard_rethrows()
    {
        Assert.False(Policy.Run(() => Policy.Guard(Failing).Text()));

        AssertSeen(2);
    }

    [Fact]
    public void An_unmatched_exception_is_not_caught()
    {
        var order = new List<string>();
        var guarded = Policy.Guard(Stub.Of<IOutcomes>(Throw), fallback => fallback.Text(() => "spare"));

        try
        {
            guarded.Text();
        }
        catch (ArgumentException) when (Note("filter"))
        {
        }

        // Had the guard caught and rethrown it, the inner finally block would have run first.
        Assert.Equal(["filter", "finally"], order);
        Assert.Empty(Seen);

        object Throw()
        {
            try
            {
                throw Unmatched;
            }
            finally
            {
                Note("finally");
            }
        }

        bool Note(string step)
        {
            order.Add(step);
            return true;
        }
    }

    [Fact]
    public void The_token_parameter_decides_what_is_cancellation()
    {
        using var live = new CancellationTokenSource();
        var cancelled = new CancellationToken(canceled: true);
        var guarded = Policy.Guard(Stub.Throwing<ITokens>(new OperationCanceledException()));

        Assert.Throws<OperationCanceledException>(() => guarded.One(cancelled));
        Assert.Throws<OperationCanceledException>(() => guarded.One(default));
        Assert.Throws<OperationCanceledException>(() => guarded.Maybe(null));
        Assert.Throws<OperationCanceledException>(() => guarded.Two(live.Token, cancelled));
        Assert.Throws<OperationCanceledException>(() => guarded.Two(cancelled, live.Token));
        Assert.Empty(Seen);
        guarded.One(live.Token);
        guarded.Maybe(live.Token);
        Assert.Equal(2, Seen.Count);
    }

    [Fact]
    public async Task Subscriptions_and_disposal_are_forwarded_unguarded()
    {
        var guarded = Policy.Guard(Stub.Throwing<IChannel>(Error));

        Assert.Throws<IOException>(() => guarded.Closed += null);
        Assert.Throws<IOException>(() => guarded.Closed -= null);
        Assert.Throws<IOException>(guarded.Dispose);
        await Assert.ThrowsAsync<IOException>(async () => await guarded.DisposeAsync());
        Assert.Empty(Seen);
    }

    [Fact]
    public async Task Log_names_the_member()
    {
        var logger = new FakeLogger();
        var policy = OnError.Log(logger, operation: "Sync");

        policy.Guard(Failing).Send();
        policy.Guard(Failing).Name = null;
        await policy.Guard(Stub.Of<ITasks>(() => Task.FromException(Error))).SendAsync();
        Assert.Empty(policy.Guard(Stub.Of<IStreams>(() => Enumerable.Range(0, 1).Select<int, int>(_ => throw Error))).Items().ToList());

        Assert.Equal(
            new[] { "IOutcomes.Send", "IOutcomes.Name", "ITasks.SendAsync", "IStreams.Items" }.Select(name => $"Sync failed in {name}."),
            logger.Collector.GetSnapshot().Select(entry => entry.Message));
    }

    [Fact]
    public void Null_is_refused_at_the_call()
    {
        Assert.Throws<ArgumentNullException>("policy", () => ((ErrorPolicy)null!).Guard(Failing));
        Assert.Throws<ArgumentNullException>("inner", () => Policy.Guard((IOutcomes)null!));
        Assert.Throws<ArgumentNullException>("fallback", () => Policy.Guard(Failing, fallback => fallback.Count(null!)));
    }
}
