namespace Unfazed.Tests;

public class MatchingTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);
    private static readonly CancellationToken Live = new CancellationTokenSource().Token;
    private static readonly ErrorPolicy All = OnError.Continue;

    [Fact]
    public void The_first_For_narrows_each_further_one_adds_and_Except_always_subtracts()
    {
        // begin-snippet: narrowing
        ErrorPolicy policy = OnError.Continue
            .For<FormatException>()
            .For<IOException>(when: e => e.Message.Contains("locked"))
            .Except<FileNotFoundException>();
        // end-snippet

        Assert.True(policy.Catches(new UriFormatException()));
        Assert.True(policy.Catches(new IOException("locked")));
        Assert.False(policy.Catches(new IOException("full")));
        Assert.False(policy.Catches(new FileNotFoundException("locked")));
        Assert.False(policy.Catches(new TimeoutException()));
        Assert.False(All.Except<IOException>().Except<FormatException>().For<IOException>().Catches(new IOException()));
        Assert.True(All.Catches(new TimeoutException()));
    }

    [Fact]
    public void A_token_that_can_be_cancelled_alone_decides_what_is_cancellation()
    {
        Exception plain = new OperationCanceledException(), timeout = new TaskCanceledException("", new TimeoutException());

        Assert.False(All.Catches(plain, Cancelled));
        Assert.False(All.Catches(timeout, Cancelled));
        Assert.True(All.Catches(plain, Live));
        Assert.False(All.Catches(plain));
        Assert.True(All.Catches(timeout));
        Assert.True(All.Catches(new IOException(), Cancelled));
    }

    [Fact]
    public void Interruptions_pass_unless_For_names_their_type()
    {
        Exception[] interruptions = [new TaskCanceledException(), new InsufficientMemoryException(), new ThreadInterruptedException()];

        Assert.DoesNotContain(
            interruptions, e => All.Catches(e) || All.For<Exception>().Catches(e) || All.For<SystemException>().Catches(e));
        Assert.True(All.For<OperationCanceledException>().Catches(interruptions[0], Cancelled));
        Assert.True(All.For<Exception>().For<TaskCanceledException>().Catches(interruptions[0]));
        Assert.True(All.For<InsufficientMemoryException>().Catches(interruptions[1]));
        Assert.True(All.For<ThreadInterruptedException>().Catches(interruptions[2]));
        Assert.False(All.For<Exception>().For<TaskCanceledException>(_ => false).Catches(interruptions[0]));
    }

    [Fact]
    public void Opting_in_works_on_either_side_of_Else()
    {
        var cancellation = new OperationCanceledException();

        Assert.False(All.Else(All).For<Exception>().Catches(cancellation));
        Assert.True(All.Else(All).For<OperationCanceledException>().Catches(cancellation));
        Assert.True(All.Else(All.For<OperationCanceledException>()).For<Exception>().Catches(cancellation));
        Assert.False(All.Else(All.For<OperationCanceledException>()).For<IOException>().Catches(cancellation));
    }

    [Fact]
    public void A_predicate_is_asked_only_while_its_answer_matters()
    {
        int asked = 0;
        bool Ask(Exception e) => ++asked > 0;

        All.For<Exception>(Ask).Catches(new OperationCanceledException());
        All.For<IOException>().For<Exception>(Ask).Catches(new IOException());
        All.Else(All).For<Exception>().For<Exception>(Ask).Catches(new OperationCanceledException());

        Assert.Equal(0, asked);
    }

    [Fact]
    public void The_first_alternative_that_matches_decides()
    {
        List<string> seen = [];
        // begin-snippet: else
        ErrorPolicy policy = OnError.Throw.For<UnauthorizedAccessException>()
            .Else(OnError.Handle(_ => seen.Add("disk")).For<IOException>())
            .Else(OnError.Handle(_ => seen.Add("other")));
        // end-snippet

        policy.Run(() => throw new IOException());
        policy.Run(() => throw new FormatException());

        Assert.Throws<UnauthorizedAccessException>(() => policy.Run(() => throw new UnauthorizedAccessException()));
        Assert.Throws<FormatException>(() => policy.For<IOException>().Run(() => throw new FormatException()));
        Assert.Throws<IOException>(() => policy.ThenThrow().Run(() => throw new IOException()));
        Assert.Equal(["disk", "other", "disk"], seen);
    }

    [Fact]
    public void A_predicate_that_throws_is_attached_and_the_failure_goes_on_unhandled()
    {
        Exception failure = new IOException(), broken = new FormatException();
        var policy = All.For<IOException>(_ => throw broken).For<Exception>().Else(All);

        Assert.Same(failure, Throwing.Caught(() => policy.Run(() => throw failure)));
        Assert.Equal([broken], failure.GetSuppressed());
    }

    [Fact]
    public void A_throwing_policy_stays_one_when_narrowed_or_combined()
    {
        ThrowingPolicy policy = OnError.Translate(e => new InvalidDataException("", e)).For<IOException>().Except<EndOfStreamException>()
            .Else(OnError.Translate(e => new NotSupportedException("", e)));

        Assert.Throws<InvalidDataException>(() => policy.Get<int>(() => throw new IOException()));
        Assert.Throws<NotSupportedException>(() => policy.Get<int>(() => throw new EndOfStreamException()));
        Assert.Throws<NotSupportedException>(() => policy.Get<int>(() => throw new FormatException()));
    }

    [Fact]
    public void What_a_policy_does_not_handle_is_never_caught()
    {
        var narrow = All.For<IOException>();

        Throwing.AssertNeverCaught(fail => narrow.Run(fail));
        Throwing.AssertNeverCaught(fail => OnError.Throw.Run(fail));
        Throwing.AssertNeverCaught(fail => _ = narrow.RunAll(() => throw new IOException(), fail));
        Throwing.AssertNeverCaught(fail => _ = Enumerable.Range(0, 1).AsFailable(narrow).Peek(_ => fail()).ToBatch());
        Throwing.AssertNeverCaught(
            fail => _ = Enumerable.Range(0, 1).AsFailable(narrow).SelectMany(x => new[] { x }).ForEach(_ => fail()));
        Throwing.AssertNeverCaught(fail => new Retry { MaxAttempts = 1 }.Run(fail));
        Throwing.AssertNeverCaught(fail => ResourceScope.Run(_ => fail()));
        Throwing.AssertNeverCaught(fail => Resource.TryFinally(fail));
        Throwing.AssertNeverCaught(fail => Resource.Use(Stream.Null, _ => fail()));
    }

    [Fact]
    public void Apply_follows_the_verdict_of_Catches_with_its_token()
    {
        List<Exception> handled = [];
        int asked = 0;
        var policy = OnError.Handle(handled.Add).For<Exception>(_ => ++asked > 0);
        var (timeout, cancellationToken) = (new OperationCanceledException(), Live);
        void Save() => throw timeout;

        // begin-snippet: catches
        try
        {
            Save();
        }
        catch (Exception e) when (policy.Catches(e, cancellationToken))
        {
            policy.Apply(e);
        }
        // end-snippet

        Assert.Equal([timeout], handled);
        Assert.Equal(1, asked);
        Assert.Same(timeout, Throwing.Caught(() => policy.Apply(timeout)));
    }

    [Fact]
    public void Apply_rethrows_what_does_not_match_whatever_another_policy_said()
    {
        var failure = Throwing.Caught(() => Throwing.Origin(new IOException()));

        All.Apply(failure);
        Assert.True(All.Catches(failure));

        Throwing.AssertThrownFromOrigin(failure, Throwing.Caught(() => All.For<FormatException>().Apply(failure)));
        Throwing.AssertThrownFromOrigin(failure, Throwing.Caught(() => OnError.Throw.Apply(failure)));
    }
}
