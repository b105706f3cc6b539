using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class SwallowedRetryTests
{
    private static readonly SwallowedRetryAnalyzer Analyzer = new();
    private static readonly SwapRetryFix Fix = new();

    [Theory]
    [InlineData("Action attempt = () => policy.[|Run|](() => See(1)); retry.Run(attempt);")]
    [InlineData("""retry.Run(() => policy.[|Run|](() => Fail("a")));""")]
    [InlineData("""retry.Run(() => { OnError.Continue.[|Run|](() => Fail("a")); });""")]
    [InlineData("""var mine = OnError.Handle(See); _ = retry.Get(() => mine.[|Try|](() => Fail("a")));""")]
    [InlineData("""_ = retry.Get(() => Result.[|Try|](() => Fail("a")));""")]
    [InlineData("""retry.Run(policy.[|Wrap|](() => See(1)));""")]
    [InlineData("""retry.Run(() => policy.[|RunAll|](() => Fail("a"), () => Fail("b")));""")]
    [InlineData("await retry.RunAsync(async token => await policy.[|RunAsync|](SaveAsync));")]
    [InlineData("_ = await retry.GetAsync(token => policy.[|TryAsync|](CountAsync));")]
    [InlineData("""retry.Run(() => policy.For<IOException>().Else(OnError.Continue).[|Run|](() => Fail("a")));""")]
    [InlineData("""new Retry { When = e => e is IOException }.Run(() => policy.For<IOException>().[|Run|](() => Fail("a")));""")]
    [InlineData(
        "retry.Run(() => OnError.LogFirst(1, Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance).[|Run|](() => See(1)));")]
    [InlineData("await retry.RunAsync(async () => await policy.[|RunAsync|](SaveAsync));")]
    public Task A_policy_that_leaves_nothing_to_retry_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("""policy.Run(() => retry.Run(() => Fail("a")));""")]
    [InlineData("""retry.Run(() => policy.ThenThrow().Run(() => Fail("a")));""")]
    [InlineData("""retry.Run(() => OnError.Handle(e => throw e).Run(() => Fail("a")));""")]
    [InlineData("""retry.Run(() => policy.For<FormatException>().Run(() => Fail("a")));""")]
    [InlineData("""retry.Run(() => policy.Except<IOException>().Run(() => Fail("a")));""")]
    [InlineData("""retry.Run(() => { policy.Run(() => See(1)); Fail("a"); });""")]
    [InlineData("""retry.Run(() => policy.Run(Open(), reader => reader.ReadLine()));""")]
    [InlineData("""retry.Run(() => policy.RunAll(() => Fail("a")).ThrowIfFailed());""")]
    [InlineData("""_ = retry.Get(() => policy.Try(() => Fail("a")).ValueOrThrow());""")]
    [InlineData("""_ = retry.Until(() => policy.Try(() => Fail("a")), result => result.IsSuccess);""")]
    [InlineData("""void Work(ErrorPolicy given) => retry.Run(() => given.Run(() => Fail("a")));""")]
    [InlineData("_ = retry.GetUntil(() => policy.Try(() => 1), result => result.IsSuccess);")]
    [InlineData("await (retry with { AttemptTimeout = TimeSpan.FromSeconds(1) }).RunAsync(async _ => await policy.RunAsync(SaveAsync));")]
    public Task A_retry_that_can_see_a_failure_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData(
        """retry.Run(() => policy.Run(() => { See(1); Fail("a"); }));""",
        """policy.Run(() => retry.Run(() => { See(1); Fail("a"); }));""",
        "1; 1; 1; handled a")]
    [InlineData(
        """See(retry.Get(() => Result.Try(() => { See(1); return Fail("a"); })).IsSuccess);""",
        """See(Result.Try(() => retry.Get(() => { See(1); return Fail("a"); })).IsSuccess);""",
        "1; 1; 1; False")]
    [InlineData(
        "await retry.RunAsync(async token => await policy.RunAsync(_ => { See(1); return SaveAsync(); }, token));",
        "await policy.RunAsync(async token => await retry.RunAsync(_ => { See(1); return SaveAsync(); }, token));",
        "1; 1; 1; handled late")]
    public async Task The_fix_puts_the_retry_inside(string before, string after, string seen) =>
        await Assert.IsType<UserCode>(await UserCode.Of(before, Analyzer).FixAsync(Fix)).AssertIsAsync(after, seen);

    [Theory]
    [InlineData("""retry.Run(() => policy.RunAll(() => See(1), () => Fail("a")));""")]
    [InlineData("retry.Run(policy.Wrap(() => See(1)));")]
    [InlineData("""retry.Run(() => policy.Run(() => Fail("a")), CancellationToken.None);""")]
    public async Task No_fix_is_offered_where_a_swap_would_repeat_steps_or_not_compile(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));
}
