#nullable enable

namespace Unfazed.Tests;

public class NullsTests
{
    [Theory]
    [InlineData("ab", 2)]
    [InlineData(null, null)]
    public void IfNotNull_infers_every_mix_of_types(string? text, int? number)
    {
        Assert.Equal(text, text.IfNotNull(s => s.Trim()));
        Assert.Equal(number, text.IfNotNull(s => s.Length));
        Assert.Equal(number, text.IfNotNull(s => (int?)s.Length));
        Assert.Equal(text, number.IfNotNull(n => "abc"[..n]));
        Assert.Equal(number, number.IfNotNull(Math.Abs));
        Assert.Equal(number, number.IfNotNull(n => (int?)n));
        Assert.Equal(text, 2.IfNotNull(n => text?[..n]));
        Assert.Equal(number, 0.IfNotNull(n => n + number));
        Assert.Equal(3, 2.IfNotNull(n => n + 1));
    }

    [Fact]
    public void Then_infers_every_mix_of_types()
    {
        int? root = 12;

        Option<string> end = Nulls.Chain(root)
            .Then(n => n + 1).Then(n => (int?)n).Then(n => $"{n}").Then(s => s.Length).Then(n => $"{n}").Then(s => (int?)s.Length)
            .Then(n => $"{n}").Then(s => s + "!").ToOption();

        Assert.Equal(Option.Some("1!"), end);
        Assert.Equal(Option.Some(0), Nulls.Chain(0).ToOption());
    }

    [Fact]
    public void A_chain_names_its_first_null_link_and_runs_no_later_step()
    {
        (string? text, int? number) = (null, null);
        var chain = Nulls.Chain("a").Then(_ => number).Then(int (_) => throw new IOException());

        Assert.Equal("text", Nulls.Chain(text).Then(s => s.Length).NullAt);
        Assert.Equal("number", Nulls.Chain(number).NullAt);
        Assert.Equal("Null at _ => number", chain.ToString());
        Assert.False(chain.ToOption().IsSome);
        Assert.Contains("_ => number", Assert.Throws<InvalidOperationException>(() => chain.ValueOrThrow()).Message);
        Assert.Null(Nulls.Chain("a").NullAt);
        Assert.Equal("Some(a)", Nulls.Chain("a").ToString());
    }

    [Fact]
    public void A_default_chain_is_null_at_an_unnamed_link() =>
        Assert.Equal("(unnamed)", default(NullChain<string>).Then(s => s.Length).NullAt);

    [Fact]
    public void A_steps_own_NullReferenceException_comes_out()
    {
        Assert.Throws<NullReferenceException>(() => Nulls.Chain("a").Then(int (_) => throw new NullReferenceException()));
        Assert.Throws<NullReferenceException>(() => "a".IfNotNull(int (_) => throw new NullReferenceException()));
    }

    [Fact]
    public void Null_handling_allocates_nothing() => Assert.Equal(0, Allocation.Of(() =>
    {
        _ = "a".IfNotNull(s => s.Length).IfNotNull(n => n + 1).IfNotNull(n => (int?)n).IfNotNull(_ => "b");
        _ = Nulls.Chain("a").Then(s => s.Length).Then(n => (int?)n).Then(_ => (string?)null).NullAt;
    }));

    [Fact]
    public void FirstNonNull_stops_at_a_hit_even_of_zero()
    {
        Assert.Equal(0, Nulls.FirstNonNull(() => (int?)null, () => (int?)0, int? () => throw new IOException()));
        Assert.Null(Nulls.FirstNonNull(() => (int?)null));
        Assert.Null(Nulls.FirstNonNull<string>());
        Assert.Throws<ArgumentException>("sources", () => Nulls.FirstNonNull<string>(() => null, null!));
    }
}
