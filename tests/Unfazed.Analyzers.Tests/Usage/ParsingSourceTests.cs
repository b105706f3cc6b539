using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class ParsingSourceTests
{
    private const string Readers = """
        using System.Text.Json;
        using CsvHelper;
        using nietras.SeparatedValues;
        using var csv = new CsvReader(new StringReader("Id\n1\nx\n3"), System.Globalization.CultureInfo.InvariantCulture);
        using var sep = Sep.Reader().FromText("Id\n1\nx\n3");
        using var json = new MemoryStream("[1, \"x\", 3]"u8.ToArray());

        """;

    private const string Rows = " record Order(int Id); record RawOrder(string Id);";

    private static readonly ParsingSourceAnalyzer Analyzer = new();
    private static readonly MoveParseFix Fix = new();

    [Theory]
    [InlineData("rows.Select(int.Parse).[|AsFailable|](policy).ToList();")]
    [InlineData("rows.Select(row => new { Id = Guid.Parse(row.Trim()) }).Skip(1).[|AsFailable|](policy).ToList();")]
    [InlineData("rows.Select(row => Convert.ToInt32(row)).[|AsFailable|](policy).ToList();")]
    [InlineData("rows.Select(row => JsonSerializer.Deserialize<Order>(row)).[|AsFailable|](policy).ToList();")]
    [InlineData("(from row in rows select int.Parse(row)).[|AsFailable|](policy).ToList();")]
    [InlineData("var numbers = rows.Select(int.Parse); numbers.[|AsFailable|](policy.For<FormatException>()).ToList();")]
    [InlineData("void Import(ErrorPolicy given) => rows.Select(int.Parse).[|AsFailable|](given).ToList();")]
    [InlineData("await rows.ToAsyncEnumerable().Select(row => int.Parse(row)).[|AsFailable|](policy).ToListAsync();")]
    [InlineData("csv.GetRecords<Order>().[|AsFailable|](policy).ToList();")]
    [InlineData("await csv.GetRecordsAsync<Order>().[|AsFailable|](policy).ToListAsync();")]
    [InlineData("var orders = csv.GetRecords<Order>().Where(order => order.Id > 0); orders.[|AsFailable|](policy).ToList();")]
    [InlineData("""sep.Enumerate(row => row["Id"].Parse<int>()).[|AsFailable|](policy).ToList();""")]
    [InlineData("await JsonSerializer.DeserializeAsyncEnumerable<int>(json).[|AsFailable|](policy).ToListAsync();")]
    [InlineData("rows.Select(int.Parse).[|AsFailable|](policy, (n, e) => See(n)).ToList();")]
    public Task Parsing_before_the_policy_is_a_warning(string code) => UserCode.AssertFiresAsync(Readers + code + Rows, Analyzer);

    [Theory]
    [InlineData("rows.AsFailable(policy).Select(int.Parse).ToList();")]
    [InlineData("rows.Select(row => row.Trim()).AsFailable(policy).ToList();")]
    [InlineData("rows.Select(int.Parse).ToList().AsFailable(policy).ToList();")]
    [InlineData("rows.Where(row => int.TryParse(row, out _)).Select(int.Parse).AsFailable(policy).ToList();")]
    [InlineData("rows.Select(row => Result.Try(() => int.Parse(row))).AsFailable(policy).ToList();")]
    [InlineData("rows.Select(row => { try { return int.Parse(row); } catch (FormatException) { return 0; } }).AsFailable(policy).Any();")]
    [InlineData("""rows.Select(row => (row, TimeSpan.Parse("1:00"))).AsFailable(policy).ToList();""")]
    [InlineData("rows.Select(int.Parse).AsFailable(OnError.Throw).ToList();")]
    [InlineData("rows.Select(int.Parse).AsFailable(policy.For<IOException>()).ToList();")]
    [InlineData("rows.AsFailable(policy).Select(int.Parse).AsEnumerable().AsFailable(policy).ToList();")]
    [InlineData("csv.GetRecords<RawOrder>().AsFailable(policy).ToList();")]
    [InlineData("csv.GetRecords<dynamic>().AsFailable(policy).ToList();")]
    [InlineData("""sep.Enumerate(row => row["Id"].ToString()).AsFailable(policy).ToList();""")]
    [InlineData("await JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(json).AsFailable(policy).ToListAsync();")]
    [InlineData("""
        var skipping = new CsvHelper.Configuration.CsvConfiguration(csv.Configuration.CultureInfo);
        skipping.ReadingExceptionOccurred = _ => false;
        new CsvReader(Open(), skipping).GetRecords<Order>().AsFailable(policy).ToList();
        """)]
    public Task A_source_whose_bad_items_are_dealt_with_is_left_alone(string code) =>
        UserCode.AssertQuietAsync(Readers + code + Rows, Analyzer);

    [Theory]
    [InlineData("csv.GetRecords<Order>()", "use 'Failable.Read'")]
    [InlineData("""sep.Enumerate(row => row["Id"].Parse<int>())""", "use 'Failable.Read'")]
    [InlineData("csv.GetRecordsAsync<Order>()", "use 'Failable.ReadAsync'")]
    [InlineData("JsonSerializer.DeserializeAsyncEnumerable<int>(json)", "as a JsonElement, and deserialize it after 'AsFailable'")]
    [InlineData("rows.Select(int.Parse)", "move it after 'AsFailable'")]
    public async Task The_message_names_the_cure(string source, string advice) =>
        Assert.EndsWith(advice, await UserCode.Of($"{Readers}_ = {source}.AsFailable(policy);{Rows}", Analyzer).MessageAsync());

    [Theory]
    [InlineData("Failable.Read(csv.Read, csv.GetRecord<Order>, policy).Count()")]
    [InlineData("await Failable.ReadAsync(csv.ReadAsync, csv.GetRecord<Order>, policy).CountAsync()")]
    [InlineData("""Failable.Read(sep.MoveNext, () => sep.Current["Id"].Parse<int>(), policy).Count()""")]
    [InlineData(
        "await JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(json).AsFailable(policy)"
            + ".Select(item => item.Deserialize<int>()).CountAsync()")]
    public async Task The_cure_reads_past_a_bad_item(string count)
    {
        var code = UserCode.Of($"{Readers}var policy = OnError.Continue; See({count});{Rows}", Analyzer);

        Assert.Empty(await code.AnalyzeAsync());
        Assert.Equal("2", await code.RunAsync());
    }

    [Theory]
    [InlineData(
        "See(rows.Select(int.Parse).AsFailable(OnError.Continue).Count());",
        "See(rows.AsFailable(OnError.Continue).Select(int.Parse).Count());",
        "2")]
    [InlineData(
        "_ = rows.Skip(1)\n    .Select(int.Parse)\n    .Where(n => n > 0)\n    .AsFailable(OnError.Continue).ForEach(n => See(n));",
        "_ = rows.Skip(1)\n    .AsFailable(OnError.Continue)\n    .Select(int.Parse)\n    .Where(n => n > 0).ForEach(n => See(n));",
        "3")]
    public async Task The_fix_moves_the_parsing_into_the_pipeline(string before, string after, string seen) =>
        await Assert.IsType<UserCode>(await UserCode.Of(before, Analyzer).FixAsync(Fix)).AssertIsAsync(after, seen);

    [Theory]
    [InlineData("rows.Select(int.Parse).OrderBy(n => n).AsFailable(policy).ToList();")]
    [InlineData("var numbers = rows.Select(int.Parse); numbers.AsFailable(policy).ToList();")]
    [InlineData("(from row in rows select int.Parse(row)).AsFailable(policy).ToList();")]
    [InlineData("csv.GetRecords<Order>().AsFailable(policy).ToList();")]
    [InlineData("rows.Select(int.Parse).Skip(1).AsFailable(policy).ToList();")]
    [InlineData("rows.Select(int.Parse).Where((n, i) => i > 0).AsFailable(policy).ToList();")]
    [InlineData("rows.Select(int.Parse).AsFailable(policy, n => n).ToList();")]
    public async Task No_fix_is_offered_where_it_takes_more_than_a_move(string code) =>
        Assert.Null(await UserCode.Of(Readers + code + Rows, Analyzer).FixAsync(Fix));
}
