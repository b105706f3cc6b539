using Microsoft.CodeAnalysis;
using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class AsyncLambdaTests
{
    private static readonly AsyncLambdaAnalyzer Analyzer = new();
    private static readonly AsyncTwinFix Fix = new();

    [Theory]
    [InlineData("policy.Run([|async () => await FailAsync()|]);")]
    [InlineData("policy.Run([|() => FailAsync()|]);")]
    [InlineData("policy.Run([|async delegate { await FailAsync(); }|]);")]
    [InlineData("policy.Run([|FireAndForget|]);")]
    [InlineData("policy.Run(Console.Out, [|writer => writer?.FlushAsync()|]);")]
    [InlineData("policy.Run([|() => FailAsync().ConfigureAwait(false)|]);")]
    [InlineData("_ = policy.Try([|CountAsync|]);")]
    [InlineData("""_ = Result.Try([|() => { var task = ParseAsync("1"); return task; }|]);""")]
    [InlineData("_ = policy.Try<object>([|() => FailAsync()|]);")]
    [InlineData("Func<Task> work = FailAsync; _ = policy.Try([|work|]);")]
    [InlineData("""_ = Result.Success("1").TryMap([|ParseAsync|]);""")]
    [InlineData("await retry.Get([|() => CountAsync()|]);")]
    [InlineData("await OnError.Throw.Get([|async () => await CountAsync()|]);")]
    [InlineData("policy.RunAll(() => See(1), [|() => FailAsync()|], [|async () => await FailAsync()|]);")]
    [InlineData("Resource.TryFinally(() => See(1), new Action[] { [|() => FailAsync()|] });")]
    [InlineData("policy.Wrap<string>([|row => ParseAsync(row)|]);")]
    [InlineData("policy.RaiseEach<Func<Task>>(FailAsync, [|handler => handler()|]);")]
    [InlineData("OnError.Handle([|async e => await FailAsync()|]);")]
    [InlineData("_ = new Retry { OnRetry = [|async attempt => await FailAsync()|] };")]
    [InlineData("Option.Some(1).Switch([|async n => await FailAsync()|]);")]
    [InlineData("rows.AsFailable(policy).Select([|ParseAsync|]).ToBatch();")]
    [InlineData("rows.AsFailable(policy).ForEach([|row => ParseAsync(row)|]);")]
    [InlineData("await Resource.Use(Open(), [|reader => reader.ReadToEndAsync()|]);")]
    [InlineData("ResourceScope.Run([|async scope => await FailAsync()|]);")]
    [InlineData("new AsyncResourceScope().Defer([|() => FailAsync()|]);")]
    [InlineData("_ = Result.Try([|() => SaveAsync()|]);")]
    [InlineData("_ = retry.GetUntil([|CountAsync|], task => true);")]
    [InlineData("rows.AsFailable(policy).ForEachChunk(2, [|chunk => SaveAsync()|]);")]
    [InlineData("_ = rows.AsFailable(policy).OnEnd([|async report => await SaveAsync()|]);")]
    [InlineData("_ = rows.AsFailable(policy, [|async (row, e) => await SaveAsync()|]);")]
    [InlineData("_ = Failable.Read(() => true, [|CountAsync|], policy);")]
    public Task Unawaited_work_is_an_error(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("Action save = async () => await FailAsync(); policy.Run([|save|]);")]
    [InlineData("Action save = () => SaveAsync(); policy.Run([|save|]);")]
    [InlineData("Action save; save = FireAndForget; var same = save; policy.Run([|same|]);")]
    [InlineData("var save = new Action(async () => await FailAsync()); policy.RunAll(() => See(1), [|save|]);")]
    [InlineData("Action save = FireAndForget; policy.Run([|new Action(save)|]);")]
    [InlineData("Action[] steps = [() => See(1), async () => await FailAsync()]; policy.RunAll([|steps|]);")]
    [InlineData("Func<object> load = () => SaveAsync(); _ = policy.Try([|load|]);")]
    [InlineData("Action<RetryAttempt> tell = async attempt => await FailAsync(); _ = new Retry { OnRetry = [|tell|] };")]
    [InlineData("See(0); class C { readonly Action _save = async () => await FailAsync(); public void M() => policy.Run([|_save|]); }")]
    [InlineData("See(0); class C { static Action Save => FireAndForget; public void M() => policy.Run([|Save|]); }")]
    public async Task Unawaited_work_behind_a_variable_is_a_warning_with_no_fix(string marked)
    {
        await UserCode.AssertFiresAsync(marked, Analyzer);
        var code = UserCode.Of(marked, Analyzer);

        Assert.Equal(DiagnosticSeverity.Warning, Assert.Single(await code.AnalyzeAsync()).Severity);
        Assert.Null(await code.FixAsync(Fix));
    }

    [Theory]
    [InlineData("policy.Run(() => See(1));")]
    [InlineData("Action save = () => See(1); policy.Run(save);")]
    [InlineData("Action save = FireAndForget; save = () => See(1); policy.Run(save);")]
    [InlineData("Action save = () => _ = SaveAsync(); policy.Run(save);")]
    [InlineData("Func<Task> save = async () => await FailAsync(); await policy.RunAsync(save);")]
    [InlineData("void M(Action save) => policy.Run(save);")]
    [InlineData("policy.Run(C.A); class C { public static Action A => B; static Action B => A; }")]
    [InlineData("policy.Run(() => throw new IOException());")]
    [InlineData("_ = policy.Try<Task>(() => throw new IOException());")]
    [InlineData("policy.Run(() => _ = FailAsync());")]
    [InlineData("Task started; policy.Run(() => started = FailAsync());")]
    [InlineData("var tasks = new List<Task>(); policy.Run(() => tasks.Add(FailAsync()));")]
    [InlineData("var tasks = new Queue<Task>(); policy.Run(() => tasks.Dequeue());")]
    [InlineData("var cache = new Dictionary<int, Task<int>>(); _ = policy.Try(() => cache[1]);")]
    [InlineData("policy.Run(() => FailAsync().GetAwaiter().GetResult());")]
    [InlineData("_ = policy.Try(() => { Func<Task> inner = () => FailAsync(); return inner; });")]
    [InlineData("_ = policy.Try<Func<Task>, int>(() => FailAsync(), state => 1);")]
    [InlineData("await policy.RunAsync(async () => await FailAsync());")]
    [InlineData("_ = await policy.TryAsync(CountAsync);")]
    [InlineData("await policy.RaiseEachAsync<Func<Task>>(FailAsync, (handler, _) => handler());")]
    [InlineData("await policy.RunAllAsync([_ => FailAsync()]);")]
    [InlineData("""_ = Option.Some("1").Map(ParseAsync);""")]
    [InlineData("""_ = Result.Success("1").Map(async row => await ParseAsync(row));""")]
    [InlineData("""await Option.Some("1").Match(ParseAsync, () => Task.FromResult(0));""")]
    [InlineData("await Option.None<Task>().ValueOrElse(FailAsync);")]
    [InlineData("_ = rows[0].IfNotNull(row => ParseAsync(row));")]
    [InlineData("_ = Functions.Memoize<string, Task<int>>(ParseAsync);")]
    [InlineData("_ = Functions.Then((int n) => n.ToString(), row => ParseAsync(row));")]
    [InlineData("_ = new DecisionTable<string, Task<int>>().When(row => true, ParseAsync);")]
    [InlineData("_ = Meta.For<string>().With(row => ParseAsync(row));")]
    [InlineData("await rows.AsFailable(policy).SelectAsync((row, _) => ParseAsync(row)).ToBatchAsync();")]
    [InlineData("new List<int>().ForEach(async n => await FailAsync());")]
    [InlineData(
        "Mine.ErrorPolicy.Run(() => FailAsync()); namespace Mine { class ErrorPolicy { public static void Run(Action a) { } } }")]
    [InlineData("_ = Functions.Partial((string row, int _) => ParseAsync(row), rows[0]);")]
    [InlineData("policy.Run(() => new System.Collections.Concurrent.ConcurrentDictionary<int, Task>().GetOrAdd(1, _ => FailAsync()));")]
    [InlineData("_ = await Result.TryAsync(CountAsync).TryMapAsync(n => SaveAsync());")]
    [InlineData("_ = await Result.TryAsync(SaveAsync);")]
    [InlineData("await rows.ToAsyncEnumerable().AsFailable(policy).ForEachAsync(async row => await SaveAsync());")]
    [InlineData("await rows.AsFailable(policy).ForEachChunkAsync(2, (chunk, _) => SaveAsync());")]
    [InlineData("_ = rows.AsFailable(policy).OnFailureAsync(async (failure, _) => await SaveAsync());")]
    [InlineData("_ = Failable.ReadAsync(() => Task.FromResult(true), () => 1, policy);")]
    public Task Work_that_keeps_an_owner_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData("policy.Run(async () => await FailAsync());", "await policy.RunAsync(async () => await FailAsync());", "handled late")]
    [InlineData("See(policy.Run(() => FailAsync()));", "See(await policy.RunAsync(() => FailAsync()));", "handled late; False")]
    [InlineData("See(policy.Run(() => CountAsync()));", "See(await policy.RunAsync(async () => await CountAsync()));", "True")]
    [InlineData(
        """policy.Run("x", row => ParseAsync(row));""",
        """await policy.RunAsync("x", (row, _) => ParseAsync(row));""",
        "handled x")]
    [InlineData("""policy.Run("x", _ => FailAsync());""", """await policy.RunAsync("x", (_, token) => FailAsync());""", "handled late")]
    [InlineData(
        """policy.Run("x", (string row) => ParseAsync(row));""",
        """await policy.RunAsync("x", (string row, CancellationToken _) => ParseAsync(row));""",
        "handled x")]
    [InlineData("See(policy.Try<ValueTask<int>>(CountAsync).IsSuccess);", "See((await policy.TryAsync(CountAsync)).IsSuccess);", "True")]
    [InlineData("See(await retry.Get(CountAsync));", "See(await retry.GetAsync(CountAsync));", "7")]
    [InlineData(
        """Task<int> task = retry.Get(() => ParseAsync("1")); See(await task);""",
        """Task<int> task = retry.GetAsync(() => ParseAsync("1")).AsTask(); See(await task);""",
        "1")]
    [InlineData("await retry.Get(async () => See(await CountAsync()));", "await retry.RunAsync(async () => See(await CountAsync()));", "7")]
    [InlineData(
        "policy.RunAll(() => FailAsync(), () => See(2));",
        "await policy.RunAllAsync([_ => FailAsync(), async _ => See(2)]);",
        "handled late; 2")]
    [InlineData(
        "policy.RunAll(() => FailAsync(), () => CountAsync(), Seen.Reverse);",
        "await policy.RunAllAsync([async _ => await FailAsync(), async _ => await CountAsync(), async _ => Seen.Reverse()]);",
        "handled late")]
    [InlineData(
        "rows.AsFailable(policy).ForEach(row => ParseAsync(row));",
        "await rows.AsFailable(policy).ForEachAsync(row => ParseAsync(row));",
        "handled x")]
    [InlineData(
        "See(rows.AsFailable(policy).Select(ParseAsync).Take(5).ToList().Count);",
        "See((await rows.AsFailable(policy).SelectAsync(ParseAsync).Take(5).ToListAsync()).Count);",
        "handled x; 2")]
    [InlineData(
        "See(await Resource.Use(Open(), reader => reader.ReadLineAsync()));",
        "See(await Resource.UseAsync(Open(), (reader, _) => reader.ReadLineAsync()));",
        "a")]
    [InlineData(
        "ResourceScope.Run(async scope => See(await CountAsync()));",
        "await AsyncResourceScope.RunAsync(async (scope, _) => See(await CountAsync()));",
        "7")]
    [InlineData(
        "using (Resource.Defer(async () => See(await CountAsync()))) See(1);",
        "await using (Resource.DeferAsync(async () => See(await CountAsync()))) See(1);",
        "1; 7")]
    [InlineData(
        "{ using var held = Resource.Of(1, async n => See(n)); See(0); }",
        "{ await using var held = Resource.OfAsync(1, async n => See(n)); See(0); }",
        "0; 1")]
    [InlineData(
        "Resource.TryFinally(() => See(1), async () => See(await CountAsync()));",
        "await Resource.TryFinallyAsync(async () => See(1), async () => See(await CountAsync()));",
        "1; 7")]
    [InlineData("_ = policy.Try(() => SaveAsync());", "_ = await policy.RunAsync(() => SaveAsync());", "handled late")]
    [InlineData("See(Result.Try(() => SaveAsync()).IsSuccess);", "See((await Result.TryAsync(() => SaveAsync())).IsSuccess);", "False")]
    [InlineData(
        "See(Result.Success(1).TryMap(n => SaveAsync()).IsSuccess);",
        "See((await Result.Success(1).TryMapAsync(n => SaveAsync())).IsSuccess);",
        "False")]
    [InlineData("See(await retry.GetUntil(CountAsync, n => true));", "See(await retry.GetUntilAsync(CountAsync, n => true));", "7")]
    [InlineData(
        "rows.AsFailable(policy).ForEachChunk(3, async chunk => See(chunk.Count));",
        "await rows.AsFailable(policy).ForEachChunkAsync(3, async chunk => See(chunk.Count));",
        "3")]
    [InlineData(
        "See(rows.AsFailable(OnError.Continue).Select(int.Parse).OnFailure(async f => See(f.Item)).Count());",
        "See(await rows.AsFailable(OnError.Continue).Select(int.Parse).OnFailureAsync(async (f, _) => See(f.Item)).CountAsync());",
        "x; 2")]
    public async Task The_fix_awaits_the_twin(string before, string after, string seen) =>
        await Assert.IsType<UserCode>(await UserCode.Of(before, Analyzer).FixAsync(Fix)).AssertIsAsync(after, seen);

    [Theory]
    [InlineData("Sync(); void Sync() => policy.Run(() => FailAsync());")]
    [InlineData("lock (rows) policy.Run(() => FailAsync());")]
    [InlineData("Span<int> span = [1]; policy.Run(() => FailAsync()); See(span[0]);")]
    [InlineData("policy.Run(FireAndForget);")]
    [InlineData("policy.RunAll(() => FailAsync(), FireAndForget);")]
    [InlineData("policy.RunAll(new Action(async () => await FailAsync()));")]
    [InlineData("policy?.Run(() => FailAsync());")]
    [InlineData("OnError.Handle(async e => await FailAsync());")]
    [InlineData("await Resource.Use(Open(), Pick().Invoke); Func<TextReader, Task<string>> Pick() => r => r.ReadToEndAsync();")]
    [InlineData("""Result<Task<int>> result = policy.Try(() => ParseAsync("1"));""")]
    [InlineData("Action wrapped = policy.Wrap(async () => await FailAsync());")]
    public async Task No_fix_is_offered_that_would_break_or_hide_the_fault(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));

    [Fact]
    public async Task Fix_all_handles_nested_and_chained_calls()
    {
        var code = UserCode.Of(
            """
            policy.RunAll(() => FailAsync(), async () => policy.Run(() => ParseAsync("x")));
            rows.AsFailable(policy).Select(row => ParseAsync(row)).ForEach(async n => See(n));
            ResourceScope.Run(async scope => scope.Defer(async () => See(await CountAsync())));
            """,
            Analyzer);

        await (await code.FixAllAsync(Fix)).AssertIsAsync(
            """
            await policy.RunAllAsync([_ => FailAsync(), async _ => await policy.RunAsync(() => ParseAsync("x"))]);
            await rows.AsFailable(policy).SelectAsync(row => ParseAsync(row)).ForEachAsync(async n => See(n));
            await AsyncResourceScope.RunAsync(async (scope, _) => scope.DeferAsync(async () => See(await CountAsync())));
            """,
            "handled late; handled x; 1; handled x; 3; 7");
    }

    [Theory]
    [InlineData("policy.Run(() => FailAsync());", "use 'RunAsync'")]
    [InlineData("ResourceScope.Run(scope => FailAsync());", "use 'AsyncResourceScope.RunAsync'")]
    [InlineData("OnError.Handle(e => FailAsync());", "make the delegate synchronous or use an asynchronous API")]
    [InlineData("_ = policy.Try(() => SaveAsync());", "use 'RunAsync'")]
    [InlineData("_ = policy.Try(() => CountAsync());", "use 'TryAsync'")]
    [InlineData("_ = rows.AsFailable(policy).Select(row => SaveAsync());", "use 'SelectAsync' with an async lambda that returns a value")]
    [InlineData(
        "await rows.ToAsyncEnumerable().AsFailable(policy).ForEachAsync(new Action<string>(async row => await SaveAsync()));",
        "pass an async lambda, to select the overload that does")]
    [InlineData("_ = new Retry { OnRetry = async attempt => await SaveAsync() };", "use 'OnRetryAsync'")]
    public async Task The_message_names_the_twin_if_there_is_one(string code, string advice) =>
        Assert.EndsWith(advice, await UserCode.Of(code, Analyzer).MessageAsync());
}
