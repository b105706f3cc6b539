using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class LazyValueTests
{
    private static readonly LazyValueAnalyzer Analyzer = new();

    [Theory]
    [InlineData("Failable.Read(() => false, () => [|rows.Select(int.Parse)|], policy).ToList();")]
    [InlineData("var cells = (string row) => [|rows.Select(int.Parse)|]; rows.AsFailable(policy).Select(cells).ToList();")]
    [InlineData("rows.AsFailable(policy).Select(row => [|row.Split(',').Select(int.Parse)|]).ToList();")]
    [InlineData("rows.AsFailable(policy).Select(path => [|File.ReadLines(path)|]).Take(2).ToBatch();")]
    [InlineData("rows.AsFailable(policy).Select(row => [|Lines(new StringReader(row))|]).OnFailure(See).ToArray();")]
    [InlineData("_ = rows.AsFailable(policy).Select(row => { return [|from cell in rows select int.Parse(cell)|]; }).AsEnumerable();")]
    [InlineData("await rows.AsFailable(policy).SelectAsync(async (row, _) => [|rows.Select(int.Parse)|]).ToListAsync();")]
    public Task A_lazy_value_that_leaves_unread_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("rows.AsFailable(policy).Select(row => row.Split(',').Select(int.Parse).ToList()).ToList();")]
    [InlineData("rows.AsFailable(policy).SelectMany(row => row.Split(',').Select(int.Parse)).ToList();")]
    [InlineData("rows.AsFailable(policy).Select(row => row.Split(',').Skip(1)).ToList();")]
    [InlineData("rows.AsFailable(policy).Select(row => row.Split(',').Select(int.Parse)).Select(cells => cells.Sum()).ToList();")]
    [InlineData("rows.AsFailable(policy).Select(row => row.Split(',').Select(int.Parse)).ForEach(cells => See(cells.Sum()));")]
    [InlineData("var lists = rows.AsFailable(policy).Select(row => row.Split(',').Select(int.Parse));")]
    [InlineData("rows.AsFailable(policy).Select(row => rows.AsFailable(policy).Select(int.Parse).AsEnumerable()).ToList();")]
    [InlineData("rows.AsFailable(policy).Select(row => rows.Select(int.Parse)).ForEachChunk(2, chunk => See(chunk[0].Sum()));")]
    public Task A_value_that_is_read_under_the_policy_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Fact]
    public async Task The_fix_reads_it_in_the_stage()
    {
        var code = UserCode.Of("See(rows.AsFailable(OnError.Continue).Select(row => row.Split(',').Select(int.Parse)).Count());", Analyzer);

        Assert.Equal("3", await code.RunAsync());
        await (await code.FixAllAsync(new ToListFix())).AssertIsAsync(
            "See(rows.AsFailable(OnError.Continue).Select(row => row.Split(',').Select(int.Parse).ToList()).Count());", "2");
    }
}
