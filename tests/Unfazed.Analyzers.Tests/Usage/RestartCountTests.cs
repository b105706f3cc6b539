using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Tests;

public class RestartCountTests
{
    private const string Saved = "long saved = args.Length; var all = rows.AsFailable(policy); ";

    private static readonly RestartCountAnalyzer Analyzer = new();

    [Theory]
    [InlineData("all.[|Skip|](1).StartAt(saved).ForEach(See);")]
    [InlineData("all.StartAt(saved).Select(int.Parse).[|Skip|](1).[|Take|](5).ToBatch();")]
    [InlineData("all.[|SkipWhile|](row => row.StartsWith('#')).StartAt(saved).StartAt(saved).ForEach(See);")]
    [InlineData("all.[|Where|]((row, index) => index > 0).StartAt(saved).ForEach(See);")]
    [InlineData("var body = all.[|Skip|](1); body.StartAt(saved).ForEach(See);")]
    [InlineData("C.Body.[|StartAt|](saved).ForEach(See);"
        + " class C { public static Failable<string> Body => rows.AsFailable(policy).Skip(1); }")]
    [InlineData("await all.StartAt(saved).SelectAsync(ParseAsync).[|Take|](2).ToBatchAsync();")]
    [InlineData("all.[|Skip|](1).WithCheckpoint(row => row, See).Run();")]
    [InlineData("all.WithCheckpoint(row => row, See).[|SkipWhile|](row => row.StartsWith('#')).InChunks(2).ForEach(See);")]
    [InlineData("await all.WithCheckpointAsync(row => row, (_, _) => SaveAsync())"
        + ".InChunks(2).Select(chunk => chunk).[|Take|](2).RunAsync();")]
    [InlineData("Failable.ReadPages(saved, after => rows, row => row.Length, policy).[|Skip|]((int)saved)"
        + " .WithCheckpoint(row => row, See).Run();")]
    public Task A_count_in_a_run_that_restarts_is_a_warning(string code) => UserCode.AssertFiresAsync(Saved + code, Analyzer);

    [Theory]
    [InlineData("all.Skip(1).Take(1).ForEach(See);")]
    [InlineData("rows.Skip(1).Take(2).AsFailable(policy).StartAt(saved).ForEach(See);")]
    [InlineData("all.Skip(1).AsEnumerable().AsFailable(policy).StartAt(saved).ForEach(See);")]
    [InlineData("See(all.StartAt(saved).ToList().Take(1));")]
    [InlineData("all.StartAt(saved).Where(row => row != rows[0]).TakeWhile(row => row.Length > 0).ForEach(See);")]
    [InlineData("all.StartAt(0).Skip(1).ForEach(See);")]
    [InlineData("all.StartAt(saved).Skip(0).ForEach(See);")]
    [InlineData("all.StartAt(saved * 10).Take(10).ForEach(See);")]
    [InlineData("all.Take(1).ForEach(See); all.StartAt(saved).ForEach(See);")]
    [InlineData("all.SkipWhile(row => row.Length <= saved).WithCheckpoint(row => row.Length, key => See(key)).Run();")]
    [InlineData("all.Skip((int)saved).WithCheckpoint(row => row, See).Run();")]
    [InlineData("all.Where(row => row != rows[0]).TakeWhile(row => row.Length > 0).WithCheckpoint(row => row, See).Run();")]
    public Task A_count_that_a_restart_leaves_as_it_is_is_left_alone(string code) => UserCode.AssertQuietAsync(Saved + code, Analyzer);

    [Fact]
    public async Task The_cure_that_the_message_names_loses_no_row()
    {
        var wrong = UserCode.Of("rows.AsFailable(policy).Skip(1).StartAt(2).ForEach(See);", Analyzer);
        var cured = UserCode.Of("rows.Skip(1).AsFailable(policy).StartAt(1).ForEach(See);", Analyzer);

        Assert.EndsWith("apply it to the source, in front of 'AsFailable'", await wrong.MessageAsync());
        Assert.Equal("", await wrong.RunAsync());
        Assert.Equal("3", await cured.RunAsync());
    }
}
