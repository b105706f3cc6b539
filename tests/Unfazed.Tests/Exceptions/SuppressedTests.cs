using System.Collections;

namespace Unfazed.Tests;

public class SuppressedTests
{
    private const string Key = "Unfazed.Suppressed";

    [Fact]
    public void Suppressed_exceptions_show_in_the_list_the_text_and_the_data()
    {
        // begin-snippet: suppressed
        var failure = new IOException("Write failed.");
        failure.AddSuppressed(new ObjectDisposedException(null, "Close failed."));

        IReadOnlyList<Exception> others = failure.GetSuppressed();
        string text = failure.ToFullString();
        // end-snippet

        Assert.IsType<ObjectDisposedException>(Assert.Single(others));
        Assert.Equal("System.IO.IOException: Write failed.\n  Suppressed: System.ObjectDisposedException: Close failed.", text.ReplaceLineEndings("\n"));
        Assert.Equal("System.ObjectDisposedException: Close failed.", failure.Data[Key]);
    }

    [Fact]
    public void Attaching_to_itself_or_twice_does_nothing()
    {
        Exception owner = new(), first = new(), second = new();
        Assert.Empty(owner.GetSuppressed());

        owner.AddSuppressed(owner);
        Assert.Empty(owner.Data);

        owner.AddSuppressed(first);
        var snapshot = owner.GetSuppressed();
        owner.AddSuppressed(second);
        owner.AddSuppressed(first);

        Assert.Equal([first], snapshot);
        Assert.Equal([first, second], owner.GetSuppressed());
    }

    [Fact]
    public void The_first_thousand_are_kept_and_the_rest_counted_under_racing_threads()
    {
        var owner = new Exception();

        Parallel.For(0, 1500, _ => owner.AddSuppressed(new Exception("x")));
        owner.AddSuppressed(owner.GetSuppressed()[0]);

        Assert.Equal(1000, owner.GetSuppressed().Count);
        Assert.EndsWith("Suppressed: 500 more, not kept", owner.ToFullString());
        Assert.Equal(string.Concat(Enumerable.Repeat("System.Exception: x\n", 10)) + "and 1490 more", owner.Data[Key]);
    }

    [Fact]
    public void Ten_fit_the_summary_whole()
    {
        var owner = new Exception();
        for (int i = 0; i < 10; i++)
        {
            owner.AddSuppressed(new Exception($"{i}"));
        }

        Assert.EndsWith("8\nSystem.Exception: 9", (string)owner.Data[Key]);
    }

    [Fact]
    public void The_text_nests_suppressed_under_causes_and_ends_on_cycles()
    {
        Exception inner = new("inner"), other = new("other\nline"), outer = new("outer", inner);
        outer.AddSuppressed(new Exception("first"));
        inner.AddSuppressed(other);
        other.AddSuppressed(outer);

        Assert.Equal(
            """
            System.Exception: outer
              Suppressed: System.Exception: first
            Caused by: System.Exception: inner
              Suppressed: System.Exception: other
              line
                Suppressed: System.Exception: outer (shown above)
            """,
            outer.ToFullString().ReplaceLineEndings("\n"));
    }

    [Fact]
    public void The_text_has_traces_and_every_member_of_an_aggregate()
    {
        var thrown = Throwing.Caught(() => Throwing.Origin(new FormatException("a")));

        string text = new AggregateException("both", thrown, new IOException("b")).ToFullString();

        Assert.StartsWith("System.AggregateException: both (a) (b)", text);
        Assert.Matches(@"(?s)Caused by: System.FormatException: a\s+at [\w.]+Origin.*Caused by: System.IO.IOException: b$", text);
    }

    [Fact]
    public void Very_deep_chains_are_walked_and_printed()
    {
        Exception root = new("root"), causes = root, suppressed = root, aggregates = root;
        for (int i = 0; i < 30_000; i++)
        {
            causes = new Exception("cause", causes);
            (var previous, suppressed) = (suppressed, new Exception("owner"));
            suppressed.AddSuppressed(previous);
            aggregates = new AggregateException(aggregates);
        }

        Assert.Same(root, causes.RootCause());
        Assert.Same(root, aggregates.Unwrap());
        Assert.Equal(30_001, causes.CausalChain().Count());
        Assert.EndsWith("Caused by: System.Exception: root", causes.ToFullString());
        Assert.EndsWith($"\n{new string(' ', 32)}Suppressed: System.Exception: root", suppressed.ToFullString());
        Assert.StartsWith(
            $"System.AggregateException: One or more errors occurred.{Environment.NewLine}Caused by", aggregates.ToFullString());
    }

    [Fact]
    public void An_exception_with_broken_overrides_can_be_attached_to_and_printed()
    {
        BrokenException owner = new(), other = new();

        owner.AddSuppressed(other);

        Assert.Equal([other], owner.GetSuppressed());
        Assert.Contains("BrokenException: (unreadable: System.NotSupportedException)", owner.ToFullString());
    }

    private sealed class BrokenException : Exception
    {
        public override string Message => throw new NotSupportedException();

        public override IDictionary Data => throw new NotSupportedException();
    }
}
