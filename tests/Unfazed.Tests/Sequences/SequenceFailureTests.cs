using System.Collections;

namespace Unfazed.Tests;

public class SequenceFailureTests
{
    private static readonly Dictionary<string, Func<IEnumerable<string>, Func<string, bool>, IEnumerable>> LazyOperators = new()
    {
        ["RequireNotNull"] = (source, f) => source.RequireNotNull(_ => new IOException($"{f(null)}")),
        ["SelectSome"] = (source, f) => source.SelectSome(s => Option.Some(f(s))),
        ["SelectPairs"] = (source, f) => source.SelectPairs(f, f),
        ["WhereKey"] = (source, f) => PairsOf(source).WhereKey(f),
        ["WhereValue"] = (source, f) => PairsOf(source).WhereValue(f),
        ["SelectKeys"] = (source, f) => PairsOf(source).SelectKeys(f),
        ["SelectValues"] = (source, f) => PairsOf(source).SelectValues(f),
        ["FlattenValues"] = (source, f) => PairsOf(source).FlattenValues(s => $"{f(s)}"),
    };

    private static readonly Dictionary<string, Action<IEnumerable<string>, Func<string, bool>>> EagerOperators = new()
    {
        ["ToNonNullList"] = (source, f) => source.ToNonNullList(_ => new IOException($"{f(null)}")),
        ["FirstOrNone"] = (source, f) => source.FirstOrNone(f),
        ["LastOrNone"] = (source, f) => source.LastOrNone(f),
        ["CommonOrNone"] = (source, f) => source.CommonOrNone(EqualityComparer<string>.Create((s, _) => f(s))),
        ["AggregateOrNone"] = (source, f) => source.AggregateOrNone((s, _) => $"{f(s)}"),
        ["ForEachOrElse"] = (source, f) => source.ForEachOrElse(s => f(s), () => { }),
    };

    private readonly FormatException _error = new();
    private readonly IOException _disposeError = new();

    public static TheoryData<string> Operators => [.. LazyOperators.Keys, .. EagerOperators.Keys];

    [Theory]
    [MemberData(nameof(Operators))]
    public void A_failing_Dispose_is_suppressed_on_the_lambdas_failure(string name)
    {
        using var source = new StrictSequence<string>([null, null], _disposeError);

        Assert.Same(_error, Record.Exception(() => Run(name, source, _ => throw _error)));
        Assert.Equal([_disposeError], _error.GetSuppressed());
    }

    [Theory]
    [MemberData(nameof(Operators))]
    public void A_failing_Dispose_is_suppressed_on_the_sources_failure(string name)
    {
        using var source = new StrictSequence<string>(Enumerable.Range(0, 1).Select<int, string>(_ => throw _error), _disposeError);

        Assert.Same(_error, Record.Exception(() => Run(name, source, _ => true)));
        Assert.Equal([_disposeError], _error.GetSuppressed());
    }

    [Theory]
    [MemberData(nameof(Operators))]
    public void A_failing_Dispose_alone_is_thrown(string name)
    {
        using var source = new StrictSequence<string>(["a"], _disposeError);

        Assert.Same(_disposeError, Record.Exception(() => Run(name, source, _ => true)));
    }

    [Theory]
    [MemberData(nameof(Operators))]
    public void A_failure_of_a_parallel_query_comes_out_unwrapped(string name) =>
        Assert.Same(_error, Record.Exception(
            () => Run(name, ParallelEnumerable.Range(0, 4).Select(string (_) => throw _error), _ => true)));

    [Fact]
    public void Lazy_operators_read_nothing_at_the_call() => Assert.All(LazyOperators.Values, build =>
    {
        using var source = new StrictSequence<string>(["a"]);
        build(source, _ => true);
        Assert.Equal(0, source.Opened);
    });

    [Fact]
    public void AllOrFailure_keeps_its_failure_when_Dispose_throws()
    {
        var cancellation = new OperationCanceledException();
        using var failing = new StrictSequence<Result<int>>([Result.Failure<int>(_error)], _disposeError);
        using var cancelled = new StrictSequence<Result<int>>([Result.Failure<int>(_error)], cancellation);

        Assert.Same(_error, failing.AllOrFailure().Error);
        Assert.Equal([_disposeError], _error.GetSuppressed());
        Assert.Same(cancellation, Record.Exception(() => cancelled.AllOrFailure()));
        Assert.Equal([_error], cancellation.GetSuppressed());
    }

    private static IEnumerable<KeyValuePair<string, string>> PairsOf(IEnumerable<string> source) => source.SelectPairs(s => s, s => s);

    private static void Run(string name, IEnumerable<string> source, Func<string, bool> lambda)
    {
        if (EagerOperators.TryGetValue(name, out var run))
        {
            run(source, lambda);
        }
        else
        {
            _ = LazyOperators[name](source, lambda).Cast<object>().ToList();
        }
    }
}
