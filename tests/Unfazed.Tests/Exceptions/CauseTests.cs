using System.Reflection;
using System.Runtime.CompilerServices;

namespace Unfazed.Tests;

public class CauseTests
{
    [Fact]
    public void The_chain_goes_depth_first_through_aggregates_and_names_each_once()
    {
        Exception leaf = new FormatException(), first = new IOException("", leaf), second = new TimeoutException("", leaf);
        Exception aggregate = new AggregateException(first, second), outer = new("", aggregate);

        Assert.Equal([outer, aggregate, first, leaf, second], outer.CausalChain());
        Assert.Same(leaf, outer.RootCause());
        Assert.Same(leaf, leaf.RootCause());
        Assert.Same(second, outer.FindCause<TimeoutException>());
        Assert.Same(outer, outer.FindCause<Exception>());
        Assert.Null(outer.FindCause<ArgumentException>());
    }

    [Fact]
    public void A_cycle_of_inner_exceptions_ends()
    {
        Exception inner = new TargetInvocationException(null), outer = new TargetInvocationException(inner);
        InnerOf(inner) = outer;

        Assert.Equal([outer, inner], outer.CausalChain());
        Assert.Same(inner, outer.RootCause());
        Assert.Same(inner, outer.Unwrap());
        Assert.EndsWith("(shown above)", outer.ToFullString());
    }

    [Fact]
    public void Unwrap_peels_only_wrappers_that_add_nothing()
    {
        Exception real = new IOException("", new FormatException()), two =
            new AggregateException(real, real), empty = new TargetInvocationException(null);

        Assert.Same(real, new TargetInvocationException(new AggregateException(new TargetInvocationException(real))).Unwrap());
        Assert.Same(two, new TargetInvocationException(two).Unwrap());
        Assert.Same(empty, empty.Unwrap());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Rethrowing_a_thousand_times_does_not_lengthen_the_trace(bool thrownBefore)
    {
        var stored = thrownBefore ? Throwing.Caught(() => Throwing.Origin(new IOException())) : new IOException();

        int[] lengths = [.. Enumerable.Range(0, 1000).Select(_ => FramesAfterRethrow(stored))];

        Assert.Equal(lengths[0], lengths.Max());
        Assert.Equal(thrownBefore, stored.StackTrace.Contains("Throwing.Origin("));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_exception_thrown_anew_is_rethrown_with_its_new_origin(bool thrownBefore)
    {
        Exception cached = new IOException();
        FramesAfterRethrow(thrownBefore ? Throwing.Caught(() => throw cached) : cached);

        Throwing.Caught(() => Throwing.Origin(cached));

        Throwing.AssertThrownFromOrigin(cached, Throwing.Caught(() => cached.Rethrow()));
    }

    [Fact]
    public void A_failure_stored_again_and_again_keeps_the_frames_in_between()
    {
        static int Inner() => Result.Try(() => Throwing.Origin(new IOException())).ValueOrThrow();
        static int Middle() => Result.Try(Inner).ValueOrThrow();

        Assert.Matches("(?s)Throwing.Origin.*Inner.*Middle", Throwing.Caught(() => Result.Try(Middle).ValueOrThrow()).StackTrace);
    }

    private static int FramesAfterRethrow(Exception stored)
    {
        try
        {
            throw stored.Rethrow();
        }
        catch (IOException e)
        {
            return new System.Diagnostics.StackTrace(e).FrameCount;
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_innerException")]
    private static extern ref Exception InnerOf(Exception exception);
}
