using CsCheck;

namespace Unfazed.Tests;

public class LawTests
{
    private static readonly Exception[] Errors = [new FormatException(), new IOException(), new TimeoutException()];

    private static readonly Gen<Option<int?>> Options = Gen.Int[-2, 3].Select(n => n < -1 ? default : Option.Some(n < 0 ? null : (int?)n));

    private static readonly Gen<Result<int?>> Results =
        Gen.Int[-4, 3].Select(n => n < -1 ? Result.Failure<int?>(Errors[n + 4]) : Result.Success(n < 0 ? null : (int?)n));

    private static readonly Gen<int?> Values = Gen.Int[-1, 3].Select(n => n < 0 ? null : (int?)n);

    [Fact]
    public void Option_is_a_functor() => Verify(Gen.Select(Options, FunctionsTo(Values), FunctionsTo(Values)), sample =>
    {
        var (option, f, g) = sample;
        Assert.Equal(option, option.Map(x => x));
        Assert.Equal(option.Map(x => g(f(x))), option.Map(f).Map(g));
        Assert.Equal(option.Bind(x => Option.Some(f(x))), option.Select(f));
    });

    [Fact]
    public void Option_is_a_monad() => Verify(Gen.Select(Values, Options, FunctionsTo(Options), FunctionsTo(Options)), sample =>
    {
        var (value, option, f, g) = sample;
        Assert.Equal(f(value), Option.Some(value).Bind(f));
        Assert.Equal(option, option.Bind(Option.Some));
        Assert.Equal(option.Bind(x => f(x).Bind(g)), option.Bind(f).Bind(g));
        Assert.Equal(option.Bind(x => f(x).Map(y => (x, y))), from x in option from y in f(x) select (x, y));
    });

    [Fact]
    public void Result_is_a_functor() => Verify(Gen.Select(Results, FunctionsTo(Values), FunctionsTo(Values)), sample =>
    {
        var (result, f, g) = sample;
        Assert.Equal(result, result.Map(x => x));
        Assert.Equal(result.Map(x => g(f(x))), result.Map(f).Map(g));
        Assert.Equal(result.Bind(x => Result.Success(f(x))), result.Select(f));
    });

    [Fact]
    public void Result_is_a_monad() => Verify(Gen.Select(Values, Results, FunctionsTo(Results), FunctionsTo(Results)), sample =>
    {
        var (value, result, f, g) = sample;
        Assert.Equal(f(value), Result.Success(value).Bind(f));
        Assert.Equal(result, result.Bind(Result.Success));
        Assert.Equal(result.Bind(x => f(x).Bind(g)), result.Bind(f).Bind(g));
        Assert.Equal(result.Bind(x => f(x).Map(y => (x, y))), from x in result from y in f(x) select (x, y));
    });

    // Any function of the five values, as a table.
    private static Gen<Func<int?, T>> FunctionsTo<T>(Gen<T> results) =>
        results.Array[5].Select(table => new Func<int?, T>(x => table[x ?? 4]));

    // CsCheck's own Sample seeds only its first case.
    private static void Verify<T>(Gen<T> samples, Action<T> law)
    {
        var random = new PCG(1, 5);
        for (int i = 0; i < 300; i++)
        {
            law(samples.Generate(random, null, out _));
        }
    }
}
