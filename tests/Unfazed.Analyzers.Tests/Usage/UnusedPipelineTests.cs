using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Tests;

public class UnusedPipelineTests
{
    private static readonly UnusedPipelineAnalyzer Analyzer = new();

    [Theory]
    [InlineData("[|rows.AsFailable(policy)|];")]
    [InlineData("[|rows.AsFailable(policy).Select(int.Parse)|];")]
    [InlineData("[|rows?.AsFailable(policy).Peek(See)|];")]
    [InlineData("[|rows.AsFailable(policy).SelectAsync((row, _) => ParseAsync(row))|];")]
    [InlineData("[|rows.AsFailable(policy).AsResults()|];")]
    [InlineData("var numbers = rows.AsFailable(policy); [|numbers.Take(1)|]; numbers.ForEach(See);")]
    [InlineData("var [|numbers|] = rows.AsFailable(policy).Select(int.Parse);")]
    [InlineData("var [|numbers|] = from row in rows.AsFailable(policy) select int.Parse(row);")]
    [InlineData("var [|numbers|] = rows.AsFailable(policy); numbers = numbers.Take(1).Peek(See);")]
    [InlineData("policy.Run(() => [|rows.AsFailable(policy).Peek(See)|]);")]
    public Task A_pipeline_that_never_runs_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("rows.AsFailable(policy).Select(int.Parse).ToBatch();")]
    [InlineData("rows.AsFailable(policy).Aggregate(Enumerable.Empty<string>(), Enumerable.Append);")]
    [InlineData("_ = rows.AsFailable(policy).Take(1);")]
    [InlineData("var _ = rows.AsFailable(policy);")]
    [InlineData("var numbers = rows.AsFailable(policy); numbers = numbers.Take(1); numbers.ForEach(See);")]
    [InlineData("var numbers = rows.AsFailable(policy); See(numbers);")]
    [InlineData("var numbers = rows.AsFailable(policy); Action later = () => numbers.ForEach(See);")]
    [InlineData("var numbers = rows.AsFailable(policy); (numbers = numbers.Take(1)).ToBatch();")]
    [InlineData("foreach (var row in rows.AsFailable(policy).AsEnumerable()) See(row);")]
    [InlineData("Build(); Failable<string> Build() { var numbers = rows.AsFailable(policy); return numbers; }")]
    [InlineData("Throws(() => rows.AsFailable(policy).Take(-1)); void Throws(Action code) { }")]
    [InlineData("rows.Select(int.Parse);")]
    public Task A_pipeline_that_may_run_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);
}
