#nullable enable

using System.Reactive.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using MoreLinq;

namespace Unfazed.Tests;

/// <summary>This file compiles only if no extension method is ambiguous with those of LINQ, MoreLINQ and Rx.</summary>
public class OtherImportsTests
{
    private static readonly string?[] Texts = ["a", "b"];
    private static readonly int?[] Numbers = [1, 2];

    [Fact]
    public void This_file_calls_every_extension_method()
    {
        string code = File.ReadAllText(Path.Combine(Repository.Root, "tests/Unfazed.Tests/Sequences", $"{nameof(OtherImportsTests)}.cs"));

        var names = typeof(Sequence).Assembly.GetExportedTypes()
            .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
            .Where(method => method.IsDefined(typeof(ExtensionAttribute)))
            .Select(method => method.Name);

        Assert.All(names.Distinct(), name => Assert.Matches($@"\.{name}[(<]", code));
    }

    [Fact]
    public void The_other_libraries_operators_still_resolve()
    {
        Assert.Equal([1, 2], new[] { Numbers }.Flatten());
        Assert.Equal(2, Numbers.ToObservable().Select(n => Observable.Return(n)).Switch().Wait());
    }

    [Fact]
    public void Sequence_operators_resolve()
    {
        var options = Texts.OrEmpty().WhereNotNull().RequireNotNull().ToNonNullList().SelectSome(Option.Some).Select(Option.Some);
        var numbers = Numbers.WhereNotNull().Concat(Numbers.RequireNotNull()).Concat(Numbers.ToNonNullList());
        var pairs = Texts.SelectPairs(s => s, s => s).WhereKeyNotNull().WhereValueNotNull().WhereKey(_ => true).WhereValue(_ => true)
            .SelectKeys(s => s[0]).SelectValues(s => new[] { s }).FlattenValues().SwapPairs();
        int sum = 0;
        numbers.ForEachOrElse(n => sum += n, () => { });

        Assert.Equal(options.Somes(), options.AllOrNone().ValueOrThrow());
        Assert.Equal(numbers, numbers.Select(Result.Success).AllOrFailure().ValueOrThrow());
        Assert.Equal((Option.Some(1), Option.Some(2)), (numbers.FirstOrNone(), numbers.LastOrNone()));
        Assert.Equal(numbers.OnlyOrNone(), numbers.CommonOrNone());
        Assert.Equal(Option.Some(sum), numbers.AggregateOrNone((a, b) => a + b));
        Assert.Equal(Option.Some('a'), new Dictionary<string, char>(pairs).GetOrNone("a"));
    }

    [Fact]
    public async Task Collectors_and_values_resolve()
    {
        Assert.Equal(2, Texts.Collect(c => c.Count()));
        Assert.Equal(2, Texts.AsParallel().Collect(c => c.Count()));
        Assert.Equal(2, await Texts.ToAsyncEnumerable().CollectAsync(c => c.Count()));
        Assert.Equal(Texts.IfNotNull(all => all.Length), Option.Some(Option.Some(2)).Flatten().ToNullable());
        Assert.Equal(Texts.IfNotNull(all => all[0]), Option.Some("a").ToNullable());
        Assert.Equal(Option.Some(2), await Task.FromResult(Option.Some(1)).MapAsync(n => n + 1).BindAsync(Option.Some));
        Assert.Equal(
            Result.Success(Result.Success(2)).Flatten(),
            await Task.FromResult(Result.Success(1)).MapAsync(n => n + 1).TryMapAsync(n => n).BindAsync(Result.Success));
    }

    [Fact]
    public void Differences_resolve() => Assert.Single(new Shapes().DifferencesFrom(new() { Number = 1 }));

    [Fact]
    public async Task Pipelines_resolve()
    {
        Assert.Equal(Texts, Texts.AsFailable(OnError.Throw).WhereNotNull().ToList());
        Assert.Equal(Texts, (await Texts.ToAsyncEnumerable().AsFailable(OnError.Throw).ToBatchAsync()).Values);
    }

    [Fact]
    public void Functions_resolve()
    {
        Func<int, int, int> add = (a, b) => a + b;
        Action<List<int>> grow = list => list.Add(1);
        List<int> items = [];
        grow.OnChange(list => list.Count, list => list.Add(2))(items);

        Assert.True(add.Partial(1).Memoize().Then(n => n > 1).And(n => n < 5).Or(n => n == 9).Not()(0));
        Assert.Equal([1, 2], items);
    }

    [Fact]
    public void The_logging_extension_resolves()
    {
        using var factory = LoggerFactory.Create(logging => Assert.Same(logging, logging.ShowSuppressedExceptions()));
    }

    [Fact]
    public void Exception_extensions_resolve()
    {
        var error = new FormatException("outer");
        error.AddSuppressed(new IOException("other"));

        Assert.Contains(error.GetSuppressed()[0].Message, error.ToFullString());
        Assert.All(
            [error.CausalChain().Single(), error.RootCause(), error.FindCause<FormatException>(), error.Unwrap()],
            found => Assert.Same(error, found));
        Assert.Same(error, Record.Exception(() => error.Rethrow()));
        Assert.False(error.IsOutage());
    }
}
