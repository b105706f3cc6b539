namespace Unfazed.Analyzers.Tests.Guarding;

/// <summary>A policy that records what it handles.</summary>
public abstract class GuardedTestBase
{
    protected GuardedTestBase() => Policy = OnError.Handle(Seen.Add).Except<ArgumentException>();

    protected List<Exception> Seen { get; } = [];

    protected ErrorPolicy Policy { get; }

    protected IOException Error { get; } = new("The disk is gone.");

    protected ArgumentException Unmatched { get; } = new("A bug.");

    protected void AssertSeen(int times) => Assert.Equal(Enumerable.Repeat<Exception>(Error, times), Seen);

    protected void AssertRethrown(Action call)
    {
        Seen.Clear();
        Assert.Same(Error, Assert.Throws<IOException>(call));
        AssertSeen(1);
    }
}
