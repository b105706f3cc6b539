using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class EscapingSequenceTests
{
    private static readonly EscapingSequenceAnalyzer Analyzer = new();
    private static readonly ToListFix Fix = new();

    [Theory]
    [InlineData("_ = policy.Try(() => [|rows.Select(int.Parse)|]);")]
    [InlineData("_ = Result.Try(() => [|from row in rows select int.Parse(row)|]);")]
    [InlineData("_ = Result.Try(() => [|rows.Select(int.Parse).Skip(1)|]);")]
    [InlineData("_ = Result.Try(() => { var numbers = rows.Select(int.Parse); return [|numbers|]; });")]
    [InlineData("_ = Result.Try(() => rows.Length > 0 ? [|rows.Select(int.Parse)|] : []);")]
    [InlineData("""retry.Get(() => [|File.ReadLines("rows.csv")|]);""")]
    [InlineData("OnError.Throw.Get(() => [|Lines(Open())|]);")]
    [InlineData("_ = policy.Try(Open(), [|Lines|]);")]
    [InlineData("_ = await policy.TryAsync(async () => { await Task.Yield(); return [|rows.Select(int.Parse)|]; });")]
    [InlineData("Resource.Use(Open(), reader => [|Lines(reader)|]);")]
    [InlineData("Resource.Use(Open(), reader => [|rows.Select(row => row + reader.ReadLine())|]);")]
    [InlineData("var reader = Open(); Resource.Use(reader, _ => [|Lines(reader).Skip(1)|]);")]
    [InlineData("Resource.Use(Open(), reader => [|Lines(reader).AsFailable(policy)|]);")]
    [InlineData("ResourceScope.Get(scope => [|Lines(scope.Add(Open()))|]);")]
    [InlineData("ResourceScope.Get(scope => { var reader = scope.Add(Open()); return [|Lines(reader)|]; });")]
    [InlineData("ResourceScope.Get(scope => { var reader = Open(); scope.Defer(reader.Close); return [|Lines(reader)|]; });")]
    [InlineData("""ResourceScope.Get(scope => { scope.Defer(() => File.Delete("a")); return [|File.ReadLines("a")|]; });""")]
    [InlineData("IEnumerable<string> Read() { using var scope = new ResourceScope(); return [|Lines(scope.Add(Open()))|]; }")]
    [InlineData("IEnumerable<string> Read() { using (var scope = new ResourceScope()) return [|Lines(scope.Add(Open()))|]; }")]
    [InlineData("_ = await policy.TryAsync(token => Task.FromResult([|rows.Select(int.Parse)|]));")]
    [InlineData("_ = await policy.TryAsync(token => ValueTask.FromResult([|rows.Select(int.Parse)|]));")]
    [InlineData("_ = await policy.TryAsync(token => new ValueTask<IEnumerable<int>>([|rows.Select(int.Parse)|]));")]
    [InlineData("_ = await policy.TryAsync(token => Task.Run(() => [|rows.Select(int.Parse)|], token));")]
    [InlineData("_ = await policy.TryAsync(async token => await Task.FromResult([|rows.Select(int.Parse)|]));")]
    [InlineData("_ = policy.Try(() => (rows.Length, [|rows.Select(int.Parse)|]));")]
    [InlineData("_ = policy.Try(() => new { Numbers = [|rows.Select(int.Parse)|] });")]
    [InlineData("_ = policy.Try(() => Option.Some([|rows.Select(int.Parse)|]));")]
    [InlineData("var parse = () => [|rows.Select(int.Parse)|]; _ = policy.Try(parse);")]
    [InlineData("await AsyncResourceScope.GetAsync((scope, _) => Task.FromResult([|Lines(scope.Add(Open()))|]));")]
    public Task A_sequence_read_after_its_guard_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("_ = policy.Try(() => rows.Select(int.Parse).ToList());")]
    [InlineData("_ = policy.Try(() => rows.Select(int.Parse).Sum());")]
    [InlineData("_ = policy.Try<IEnumerable<int>>(() => [.. rows.Select(int.Parse)]);")]
    [InlineData("_ = policy.Try(() => rows.Select(int.Parse).ToList().AsEnumerable());")]
    [InlineData("_ = policy.Try(() => rows.Select(int.Parse).ToArray().Skip(1));")]
    [InlineData("_ = policy.Try(() => Enumerable.Range(0, 3).Concat(Enumerable.Empty<int>()));")]
    [InlineData("_ = policy.Try(() => Load()); IEnumerable<string> Load() => rows;")]
    [InlineData("_ = policy.Try(() => { var numbers = rows.Select(int.Parse); numbers = numbers.ToList(); return numbers; });")]
    [InlineData("_ = policy.Try(() => { Func<IEnumerable<int>> parse = () => rows.Select(int.Parse); return parse().Count(); });")]
    [InlineData("_ = policy.Try(() => rows.AsFailable(policy).Select(int.Parse).AsEnumerable());")]
    [InlineData("_ = Result.Success(rows).Map(all => all.Select(int.Parse));")]
    [InlineData("rows.AsFailable(policy).SelectMany(row => row.Select(char.ToUpper)).ToBatch();")]
    [InlineData("Resource.Use(Open(), reader => Lines(reader).ToList());")]
    [InlineData("""Resource.Use(Open(), reader => Lines(reader).ToList().Where(line => line != ""));""")]
    [InlineData("Resource.Use(Open(), reader => reader.ReadToEnd().Split(',').Select(int.Parse));")]
    [InlineData("Resource.Use(Open(), reader => { int first = reader.Read(); return rows.Select(row => row + first); });")]
    [InlineData("Failable.Read(() => false, () => rows.Select(int.Parse), policy).SelectMany(numbers => numbers).ToList();")]
    [InlineData("ResourceScope.Get(scope => { scope.Add(Open()); return rows.Select(int.Parse); });")]
    [InlineData("ResourceScope.Get(scope => { var reader = scope.Add(Open()); See(scope.Transfer()); return Lines(reader); });")]
    [InlineData("IEnumerable<string> Read(ResourceScope owner) { var scope = owner; return Lines(scope.Add(Open())); }")]
    [InlineData(
        "IEnumerable<string> Read() { using var scope = new ResourceScope(); yield return Lines(scope.Add(Open())).First(); }")]
    [InlineData("_ = await policy.TryAsync(token => Task.FromResult(rows.Select(int.Parse).ToList()));")]
    [InlineData("_ = await policy.TryAsync(token => Task.Run(() => rows.Select(int.Parse).Sum()));")]
    [InlineData("_ = policy.Try(() => (rows.Skip(1), rows.Select(int.Parse).Count()));")]
    [InlineData("_ = policy.Try(() => new List<int>(rows.Select(int.Parse)));")]
    [InlineData("_ = policy.Try(() => FromResult(rows.Select(int.Parse))); int FromResult(IEnumerable<int> all) => all.Sum();")]
    public Task A_sequence_that_needs_no_guard_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData(
        "See((await Result.TryAsync(() => Task.FromResult(rows.Select(int.Parse)))).IsSuccess);",
        "See((await Result.TryAsync(() => Task.FromResult(rows.Select(int.Parse).ToList()))).IsSuccess);",
        "False")]
    [InlineData(
        "See(Result.Try(() => rows.Select(int.Parse)).IsSuccess);",
        "See(Result.Try(() => rows.Select(int.Parse).ToList()).IsSuccess);",
        "False")]
    [InlineData(
        "See(Result.Try(() => from row in rows select int.Parse(row)).IsSuccess);",
        "See(Result.Try(() => (from row in rows select int.Parse(row)).ToList()).IsSuccess);",
        "False")]
    [InlineData(
        "Result<IEnumerable<int>> all = Result.Try(() => rows.Select(int.Parse)); See(all.IsSuccess);",
        "Result<IEnumerable<int>> all = Result.Try(() => rows.Select(int.Parse).ToList().AsEnumerable()); See(all.IsSuccess);",
        "False")]
    [InlineData(
        "See(Resource.Use(Open(), reader => Lines(reader)).Last());",
        "See(Resource.Use(Open(), reader => Lines(reader).ToList()).Last());",
        "b")]
    public async Task The_fix_reads_the_sequence_inside_the_guard(string before, string after, string seen) =>
        await Assert.IsType<UserCode>(await UserCode.Of(before, Analyzer).FixAsync(Fix)).AssertIsAsync(after, seen);

    [Theory]
    [InlineData("_ = policy.Try(Open(), Lines);")]
    [InlineData("""_ = policy.Try(() => File.ReadLinesAsync("rows.csv"));""")]
    [InlineData("Resource.Use(Open(), reader => Lines(reader).AsFailable(policy));")]
    public async Task No_fix_is_offered_for_what_is_not_a_plain_sequence(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));

    [Fact]
    public async Task Fix_all_reads_every_branch()
    {
        var code = UserCode.Of("See(Resource.Use(Open(), r => r.Peek() < 0 ? Lines(r) : Lines(r).Skip(1)).Single());", Analyzer);

        await (await code.FixAllAsync(Fix)).AssertIsAsync(
            "See(Resource.Use(Open(), r => r.Peek() < 0 ? Lines(r).ToList() : Lines(r).Skip(1).ToList()).Single());", "b");
    }

    [Fact]
    public async Task Fix_all_imports_linq_once_where_it_is_missing()
    {
        static string Twice(string call) =>
            string.Concat(Enumerable.Repeat($"_ = Unfazed.Result.Try(() => File.ReadLines(args[0]){call});", 2));
        var code = UserCode.Of("using System.IO;\n" + Twice(""), Analyzer).WithGlobalUsings("");

        Assert.Equal(
            "using System.IO;\nusing System.Linq;\n" + Twice(".ToList()"),
            await (await code.FixAllAsync(Fix)).TextAsync());
    }
}
