namespace Unfazed.Tests;

/// <summary>Calls that compiled against version 0.1.0, and that a later overload could capture or make ambiguous.</summary>
public class ReleasedCallTests
{
    private readonly HashSet<string> _seen = [];

    [Fact]
    public void Try_keeps_the_value_of_a_lambda_that_could_be_an_action()
    {
        Is<Result<bool>>().Of(Result.Try(() => _seen.Add("a")));
        Is<Result<bool>>().Of(Result.Try("a", _seen.Add));
        Is<Result<bool>>().Of(Result.Try(_seen.Any));
        Is<Result<int>>().Of(Result.Try<int>(() => throw new IOException()));
        Is<Result<int>>().Of(Result.Try<string, int>("a", _ => throw new IOException()));
    }

    [Fact]
    public async Task TryAsync_keeps_the_value_of_a_task_that_could_be_a_plain_one()
    {
        Is<Result<int>>().Of(await Result.TryAsync(() => CountAsync("a")));
        Is<Result<int>>().Of(await Result.TryAsync(async () => await CountAsync("a")));
        Is<Result<int>>().Of(await Result.TryAsync(async token => await CountAsync("a", token)));
        Is<Result<string>>().Of(await Result.TryAsync(new StringReader("a").ReadToEndAsync, CancellationToken.None));
        Is<Result<int>>().Of(await Result.TryAsync<int>(_ => throw new IOException()));
    }

    [Fact]
    public async Task MapAsync_keeps_its_types()
    {
        var (result, option) = (Task.FromResult(Result.Success("a")), Task.FromResult(Option.Some("a")));

        Is<Result<int>>().Of(await Result.Success("a").MapAsync(async text => await CountAsync(text)));
        Is<Result<int>>().Of(await Result.Success("a").TryMapAsync(CountAsync, CancellationToken.None));
        Is<Result<int>>().Of(await Result.Success("a").TryMapAsync<int>(_ => throw new IOException()));
        Is<Option<int>>().Of(await Option.Some("a").MapAsync((text, token) => CountAsync(text, token)));
        Is<Result<int>>().Of(await result.MapAsync(Length));
        Is<Result<Task>>().Of(await result.MapAsync(async _ => await Task.Yield()));
        Is<Result<ValueTask>>().Of(await result.TryMapAsync(_ => ValueTask.CompletedTask));
        Is<Option<int>>().Of(await option.MapAsync(Length));
        Is<Option<Task>>().Of(await option.MapAsync(_ => Task.CompletedTask));
    }

    [Fact]
    public void IfNotNull_keeps_the_value_of_a_lambda_that_could_be_an_action()
    {
        int? number = 1;

        Is<bool?>().Of("a".IfNotNull(text => _seen.Add(text)));
        Is<bool?>().Of("a".IfNotNull(_seen.Add));
        Is<int?>().Of("1".IfNotNull(int.Parse));
        Is<string>().Of("a".IfNotNull(text => text.Trim()));
        Is<Task>().Of("a".IfNotNull(async _ => await Task.Yield()));
        Is<ValueTask?>().Of("a".IfNotNull(_ => new ValueTask()));
        Is<int?>().Of(number.IfNotNull(n => Math.Abs(n)));
        Is<string>().Of(number.IfNotNull(n => n.ToString()));
        Is<int?>().Of(1.IfNotNull(n => Math.Abs(n)));
        Is<string>().Of(1.IfNotNull(n => n.ToString()));
        Is<string>().Of(((string)null).IfNotNull<string, string>(_ => throw new IOException()));
    }

    [Fact]
    public void A_collectors_Then_keeps_the_value_of_a_lambda_that_could_be_an_action()
    {
        var joined = Collector.For<string>().Join("");

        Is<Collector<string, bool>>().Of(joined.Then(text => _seen.Add(text)));
        Is<Collector<string, bool>>().Of(joined.Then(_seen.Add));
        Is<Collector<string, Task>>().Of(joined.Then(async _ => await Task.Yield()));
        Is<Collector<string, int>>().Of(joined.Then<int>(_ => throw new IOException()));
    }

    [Fact]
    public async Task A_fallback_that_could_be_a_function_stays_a_value()
    {
        Func<Exception, object> function = _ => "called";
        var policy = OnError.Continue;

        Assert.Null(policy.Wrap(string () => throw new IOException(), null)());
        Assert.Equal(0, policy.Wrap<int, int>(_ => throw new IOException(), default)(1));
        Assert.Same(function, policy.Wrap(object () => throw new IOException(), function)());
        Assert.Null(await policy.WrapAsync(_ => Task.FromException<string>(new IOException()), null)(default));
        Assert.Same(function, await policy.WrapAsync(_ => Task.FromException<object>(new IOException()), function)(default));
        Is<Func<string, bool>>().Of(policy.Wrap<string, bool>(_seen.Add, false));
        Is<Func<CancellationToken, ValueTask<int>>>().Of(policy.WrapAsync(async token => await CountAsync("a", token), default));
    }

    [Fact]
    public void Memoize_keeps_its_types()
    {
        Func<string, Task<int>> task = text => CountAsync(text);

        Is<Func<string, Task<int>>>().Of(task.Memoize());
        Is<Func<string, Task<int>>>().Of(Functions.Memoize((string text) => CountAsync(text)));
        Is<Func<string, Task<int>>>().Of(Functions.Memoize<string, Task<int>>(text => CountAsync(text)));
        Is<Func<string, Task<int>>>().Of(Functions.Memoize<string, Task<int>>(async text => await CountAsync(text)));
        Is<Func<string, ValueTask<int>>>().Of(Functions.Memoize(async (string text) => await CountAsync(text)));
        Is<Func<string, ValueTask<int>>>().Of(Functions.Memoize<string, int>(async text => await CountAsync(text)));
        Is<Func<string, Task>>().Of(Functions.Memoize(async (string text) => { await CountAsync(text); }));
        Is<Func<string, int>>().Of(Functions.Memoize<string, int>(Length));
        Is<Func<string, string>>().Of(Functions.Memoize<string, string>(_ => null));
        Is<Func<string, object>>().Of(Functions.Memoize<string, object>(_ => Task.FromResult(new object())));
    }

    private static int Length(string text) => text.Length;

    private static int Length(string text, CancellationToken token) => token.IsCancellationRequested ? 0 : text.Length;

    private static Task<int> CountAsync(string text, CancellationToken token = default) => Task.FromResult(Length(text, token));

    private static StaticType Is<TExpected>() => new(typeof(TExpected));

    private sealed class StaticType(Type expected)
    {
        public void Of<TActual>(TActual _)
        {
            var actual = typeof(TActual);
            Assert.Equal(expected, actual);
        }
    }
}
