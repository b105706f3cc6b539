using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Tests;

public class TracelessFailureTests
{
    private static readonly TracelessFailureAnalyzer Analyzer = new();

    [Theory]
    [InlineData("OnError.Continue.[|Run|](() => See(1));")]
    [InlineData("var quiet = OnError.Continue; await quiet.[|RunAsync|](SaveAsync);")]
    [InlineData("var numbers = rows.AsFailable(OnError.Continue).Select(int.Parse).[|ToList|]();")]
    [InlineData("var numbers = rows.AsFailable(OnError.Continue).Select(int.Parse); See(numbers.[|Count|]());")]
    [InlineData("_ = await rows.AsFailable(OnError.Continue).SelectAsync((row, _) => ParseAsync(row)).[|ToArrayAsync|]();")]
    [InlineData("_ = Failable.Read(() => false, () => 1, OnError.Continue).[|ToList|]();")]
    public Task Ignoring_every_failure_gets_a_suggestion(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("policy.Run(() => See(1));")]
    [InlineData("if (!OnError.Continue.Run(() => See(1))) See(0);")]
    [InlineData("_ = OnError.Continue.Run(() => See(1));")]
    [InlineData("OnError.Continue.For<IOException>().Run(() => See(1));")]
    [InlineData("var batch = rows.AsFailable(OnError.Continue).Select(int.Parse).ToBatch();")]
    [InlineData("var results = rows.AsFailable(OnError.Continue).Select(int.Parse).AsResults();")]
    [InlineData("var numbers = rows.AsFailable(OnError.Continue).Select(int.Parse).OnFailure(See).ToList();")]
    [InlineData("_ = rows.AsFailable(OnError.Continue, (row, e) => See(e)).Select(int.Parse).ToList();")]
    public Task A_failure_that_is_named_or_leaves_a_trace_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);
}
