using System.Runtime.CompilerServices;

namespace Unfazed.Tests;

internal static class Throwing
{
    /// <summary>Throws from a frame that tests can look for in the trace.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int Origin(Exception exception) => throw exception;

    public static Exception Caught(Action action) => Assert.ThrowsAny<Exception>(action);

    public static Task<Exception> CaughtAsync(Func<Task> action) => Assert.ThrowsAnyAsync<Exception>(action).WaitAsync(Patience);

    /// <summary>Only turns a hang into a failure: no test waits this long when it passes.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(Mutation.IsRunning ? 3 : 30);

    public static void AssertThrownFromOrigin(Exception expected, Exception actual)
    {
        Assert.Same(expected, actual);
        Assert.Contains("Throwing.Origin(", actual.StackTrace, StringComparison.Ordinal);
    }

    /// <summary>
    /// Asserts that <paramref name="call"/> lets the failure pass uncaught: an outer filter then runs before an inner finally.
    /// </summary>
    public static void AssertNeverCaught(Action<Action> call)
    {
        bool unwound = false;
        bool? unwoundAtFilter = null;
        try
        {
            call(() =>
            {
                try
                {
                    Origin(new TimeoutException());
                }
                finally
                {
                    unwound = true;
                }
            });
        }
        catch (TimeoutException) when ((unwoundAtFilter ??= unwound) || true)
        {
        }

        Assert.False(unwoundAtFilter);
    }

    /// <summary>Returns normally, after showing outer filters an exception that a failing finally then replaced.</summary>
    public static void SurviveReplacedException()
    {
        try
        {
            using var failing = Resource.Defer(() => throw new EndOfStreamException());
            throw new TimeoutException("Replaced.");
        }
        catch (EndOfStreamException)
        {
        }
    }
}
