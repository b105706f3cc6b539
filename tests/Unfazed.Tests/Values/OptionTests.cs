#nullable enable

namespace Unfazed.Tests;

public class OptionTests
{
    private static readonly Option<int> Two = Option.Some(2);
    private static readonly Option<int> None = Option.None<int>();

    [Fact]
    public void Default_is_None_in_every_member_and_calls_no_lambda_for_a_value()
    {
        Option<string> none = default;

        Assert.False(none.IsSome);
        Assert.False(none.TryGetValue(out _));
        Assert.All(
            [none.Map(Never<int>), none.MapNotNull(Never<int?>), none.Bind(Never<Option<int>>), none.Zip(Two, (s, _) => Never<int>(s))],
            option => Assert.Equal(None, option));
        Assert.Equal(none, none.Where(Never<bool>));
        Assert.Equal(["a", "b", "c"], new[] { none.ValueOr("a"), none.ValueOrElse(() => "b"), none.Match(Never<string>, () => "c") });
        Assert.Empty(none.AsEnumerable());
        Assert.Null(none.ToNullable());
        none.Switch(s => Never<int>(s));

        static T Never<T>(string value) => throw new InvalidOperationException(value);
    }

    [Fact]
    public void Some_gives_its_value_and_calls_no_fallback()
    {
        Assert.Equal([2, 2, 2], new[] { Two.ValueOr(0), Two.ValueOrElse(Never<int>), Two.ValueOrThrow(Never<Exception>) });
        Assert.Equal(4, Two.Match(n => n * 2, Never<int>));
        Assert.Equal(Two, Two.OrElse(Never<Option<int>>));
        Assert.Equal([2], Two.AsEnumerable());
        Assert.Equal(Result.Success(2), Two.ToResult(Never<Exception>));

        static T Never<T>() => throw new InvalidOperationException();
    }

    [Fact]
    public void Map_keeps_a_null_and_MapNotNull_drops_it()
    {
        Assert.Equal(Option.Some<string?>(null), Two.Map(_ => (string?)null));
        Assert.Equal(Option.None<string>(), Two.MapNotNull(_ => (string?)null));
        Assert.Equal(None, Two.MapNotNull(_ => (int?)null));
        Assert.Equal(Option.Some(0), Two.MapNotNull(_ => (int?)0));
        Assert.Equal(Option.Some(0), Two.MapNotNull(_ => 0));
    }

    [Fact]
    public void Nullables_convert_both_ways_and_a_missing_number_is_not_zero()
    {
        Assert.Null(Option.FromNullable((int?)null).ToNullable());
        Assert.Equal(0, Option.FromNullable((int?)0).ToNullable());
        Assert.False(Option.FromNullable((string?)null).IsSome);
        Assert.Equal("", Option.FromNullable("").ToNullable());
    }

    [Fact]
    public void Zip_and_Flatten_need_both_values()
    {
        Assert.Equal(Option.Some((2, "a")), Two.Zip(Option.Some("a")));
        Assert.False(Two.Zip(None).IsSome);
        Assert.False(None.Zip(Two).IsSome);
        Assert.Equal([Two, None, None], new[] { Option.Some(Two), Option.Some(None), default }.Select(nested => nested.Flatten()));
    }

    [Fact]
    public void None_becomes_the_exception_that_the_caller_chose()
    {
        var error = new FormatException();

        Assert.Same(error, Assert.Throws<FormatException>(() => None.ValueOrThrow(() => error)));
        Assert.Same(error, None.ToResult(() => error).Error);
        Assert.Contains("Option<Int32>", Assert.Throws<InvalidOperationException>(() => None.ValueOrThrow()).Message);
        Assert.Throws<InvalidOperationException>(() => None.ToResult(() => null!));
    }

    [Fact]
    public void Equality_and_text_tell_None_from_null()
    {
        Option<string?>[] options = [default, Option.Some<string?>(null), Option.Some<string?>("a"), Option.Some<string?>("b")];

        Assert.Equal(["None", "Some(null)", "Some(a)", "Some(b)"], options.Select(option => option.ToString()));
        Assert.All(options, x => Assert.Single(options, y => x == y));
        Assert.All(options, x => Assert.Single(options, y => x.Equals((object)y)));
        Assert.True(None != Option.Some(0));
        Assert.Single(new HashSet<Option<double>> { Option.Some(double.NaN), Option.Some(-double.NaN) });
    }

    // This file has nullable warnings as errors, so it compiles only with the right flow annotations.
    [Fact]
    public void The_compiler_knows_what_is_not_null()
    {
        var failure = Result.Failure<string>(new FormatException("abc"));

        Assert.Equal(1, Option.Some("a").TryGetValue(out var some) ? some.Length : 0);
        Assert.Equal(3, failure.TryGetValue(out var text) ? text.Length : failure.Error.Message.Length);
        Assert.Equal(1, Option.Some("a").MapNotNull(s => (string?)s).ValueOrThrow().Length);
        Assert.Equal(1, Nulls.Chain((string?)"a").Then(s => (string?)s).ValueOrThrow().Length);
    }

    [Fact]
    public void Chains_allocate_nothing() => Assert.Equal(0, Allocation.Of(() =>
    {
        _ = (from a in Two from b in Two select a + b).Where(n => n > 0).ValueOr(0);
        _ = Result.Success(1).Map(n => n + 1).TryMap(n => n + 1).Bind(Result.Success).Match(n => n, _ => 0);
        _ = Two.MapAsync(n => ValueTask.FromResult(n)).BindAsync(Option.Some).Now();
        _ = Result.Success(1).TryMapAsync(n => ValueTask.FromResult(n)).Now();
    }));
}
