using System.Text;
using static Unfazed.Samples.Tests.ImportFolder;

namespace Unfazed.Samples.Tests;

/// <summary>Files as people and spreadsheets save them give the clean file's result, or a cause.</summary>
public sealed class FileVariantTests : IDisposable
{
    private const string Clean = Header + "1,Café Müller,2026-03-02,1249.50\n2,Größe’s €,2026-03-14,89.00\n";

    private static readonly string[] CleanOrders = ["1|Café Müller|2026-03-02|124950", "2|Größe’s €|2026-03-14|8900"];

    private static readonly Dictionary<string, Encoding> Encodings = new()
    {
        ["UTF-8"] = new UTF8Encoding(false),
        ["UTF-8 with a mark"] = Encoding.UTF8,
        ["UTF-16"] = Encoding.Unicode,
        ["UTF-16, big-endian"] = Encoding.BigEndianUnicode,
        ["UTF-16 with no mark"] = new UnicodeEncoding(false, false),
        ["UTF-16, big-endian, with no mark"] = new UnicodeEncoding(true, false),
        ["UTF-32"] = Encoding.UTF32,
        ["Windows-1252"] = CodePage(1252),
    };

    private static readonly Dictionary<string, string> Layouts = new()
    {
        ["Windows line ends"] = Clean.Replace("\n", "\r\n"),
        ["old Mac line ends"] = Clean.Replace('\n', '\r'),
        ["no last line end"] = Clean.TrimEnd(),
        ["semicolons"] = Clean.Replace(',', ';'),
        ["semicolons and decimal commas"] = Clean.Replace(',', ';').Replace('.', ','),
        ["tabs"] = Clean.Replace(',', '\t'),
        ["spaces around cells"] = Clean.Replace(",", " , "),
        ["every cell in quotes"] = EachLine(line => $"\"{line.Replace(",", "\",\"")}\""),
        ["header case"] = Clean.Replace(Header, "ID,customer,DATE,total\n"),
        ["column order"] = EachLine(line => string.Join(',', Enumerable.Reverse(line.Split(',')))),
        ["another column"] = EachLine(line => $"\"Note, if any\",{line}"),
        ["a separator at each line's end"] = EachLine(line => $"{line},"),
        ["empty rows"] = EachLine(line => $"\n{line}\n   \n,,,\n\"\",\"\",\"\",\"\""),
        ["a title row"] = "Orders, by date,,\n,,,\n" + Clean,
        ["a title with an open quote"] = "\"March orders\n" + Clean,
        ["a line that names the separator"] = "sep=;\n" + Clean.Replace(',', ';'),
        ["accents apart from their letters"] = Clean.Replace("é", "e\u0301"),
        ["no-break spaces"] = Clean.Replace(' ', '\u00A0'),
        ["whole numbers with a point"] = Clean.Replace("\n1,", "\n1.0,"),
    };

    private readonly ImportFolder _folder = new();

    public static TheoryData<string> EncodingNames => [.. Encodings.Keys];

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(EncodingNames))]
    public void An_encoding_gives_the_clean_result(string name) => AssertClean(_folder.Import(Clean, Encodings[name]));

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void A_layout_gives_the_clean_result(string name) => AssertClean(_folder.Import(Layouts[name]));

    [Fact]
    public void Windows_1252_is_noticed_in_the_last_row_and_said()
    {
        var outcome = _folder.Import(Header + Rows(1, 5000) + "5001,Léon,2026-03-02,1\n", CodePage(1252));

        Assert.Equal("5001|Léon|2026-03-02|100", _folder.Orders[^1]);
        Assert.Equal(["orders.csv is not UTF-8, so it is read as Windows-1252."], outcome.Errors);
    }

    [Theory]
    [InlineData(1251, "Книги")]
    [InlineData(932, "東京書店")]
    [InlineData(936, "北京书店")]
    [InlineData(949, "서울서점")]
    public void Another_code_page_is_not_misread(int codePage, string customer)
    {
        var outcome = _folder.Import($"{Header}1,{customer},2026-03-02,1\n", CodePage(codePage));

        Assert.Contains(outcome.Output.Concat(outcome.Errors), line => line.EndsWith("as UTF-8.", StringComparison.Ordinal));
        Assert.True(outcome.ExitCode == 2 || _folder.Orders is []);
    }

    [Fact]
    public void A_stray_byte_in_UTF_8_costs_only_its_row()
    {
        string path = _folder.Write(Clean);
        File.AppendAllText(path, "3,Léon,2026-03-02,1\n", Encoding.Latin1);

        Run(path, _folder.Database);

        Assert.Equal(CleanOrders, _folder.Orders);
        Assert.EndsWith("has a damaged character. Save the whole file as UTF-8.", Assert.Single(_folder.Rejected));
    }

    [Theory]
    [InlineData("1249.5", 124950)]
    [InlineData("1249,5", 124950)]
    [InlineData("1,249.50", 124950)]
    [InlineData("1.249,50", 124950)]
    [InlineData("1\u00A0249,50", 124950)]
    [InlineData("1'249.50", 124950)]
    [InlineData("1249.5000", 124950)]
    [InlineData("1.2495E+03", 124950)]
    [InlineData("1.250.000", 125000000)]
    [InlineData("0.500", 50)]
    public void An_amount_with_one_meaning_is_read(string total, long cents)
    {
        _folder.Import($"{Header}1,Acme,2026-03-02,\"{total}\"\n");

        Assert.Equal([$"1|Acme|2026-03-02|{cents}"], _folder.Orders);
    }

    [Theory]
    [InlineData("2026/03/14", "2026-03-14")]
    [InlineData("14/03/2026", "2026-03-14")]
    [InlineData("3/14/2026", "2026-03-14")]
    [InlineData("03/03/2026", "2026-03-03")]
    [InlineData("02.03.2026", "2026-03-02")]
    [InlineData("2 Mar 2026", "2026-03-02")]
    public void A_date_with_one_meaning_is_read(string date, string expected)
    {
        _folder.Import($"{Header}1,Acme,{date},1\n");

        Assert.Equal([$"1|Acme|{expected}|100"], _folder.Orders);
    }

    [Theory]
    [InlineData(
        "9,Acme,2026-03-02,\"1,250\"", "Total '1,250' could be 1250 or 1.250. Say which with --culture, such as en-US or de-DE.")]
    [InlineData("9,Acme,2026-03-02,1.250", "Total '1.250' could be 1250 or 1.250. Say which with --culture, such as en-US or de-DE.")]
    [InlineData("9,Acme,2026-03-02,\"1,2,3\"", "Total '1,2,3' is not an amount such as 1249.50.")]
    [InlineData("9,Acme,2026-03-02,NaN", "Total 'NaN' is not an amount such as 1249.50.")]
    [InlineData("9,Acme,2026-03-02,1E28", "Total '1E28' is not an amount such as 1249.50.")]
    [InlineData("9,Acme,2026-03-02,0.125", "Total '0.125' has a part of a cent.")]
    [InlineData("9,Acme,2026-03-02,1,249.50", "The row has 5 cells, and the header has 4.")]
    [InlineData("9,Acme", "The row has 2 cells, and the header has 4.")]
    [InlineData("9,,2026-03-02,1", "Customer is empty.")]
    [InlineData(
        "9,Acme,03/04/2026,1", "Date '03/04/2026' could be 2026-04-03 or 2026-03-04. Say which with --culture, such as en-GB or en-US.")]
    [InlineData("9,Acme,14/03/26,1", "Date '14/03/26' is not a date such as 2026-01-31.")]
    [InlineData("9,Acme,03/04/05,1", "Date '03/04/05' is not a date such as 2026-01-31.")]
    [InlineData("9,Acme,2026-02-30,1", "Date '2026-02-30' is not a date such as 2026-01-31.")]
    [InlineData("9,Acme,46083,1", "Date '46083' is not a date such as 2026-01-31.")]
    [InlineData("9.000,Acme,2026-03-02,1", "Id '9.000' is not a whole number.")]
    [InlineData("9,The \"Best\" Shop,2026-03-02,1", "A quote is out of place.")]
    public void A_bad_row_is_kept_with_its_line_text_and_cause(string row, string cause)
    {
        _folder.Import(Clean.Replace("\n2,", $"\n{row}\n2,"));

        Assert.Equal([$"3|{row}|{cause}"], _folder.Rejected);
        Assert.Equal(CleanOrders, _folder.Orders);
    }

    [Fact]
    public void An_open_quote_keeps_the_lines_that_it_swallows()
    {
        _folder.Import(Clean + "3,\"Acme,2026-03-02,1\n4,Acme,2026-03-02,1\n");

        Assert.Equal(["4|3,\"Acme,2026-03-02,1\n4,Acme,2026-03-02,1|An open quote joins 2 lines into this row."], _folder.Rejected);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Lines_are_counted_as_an_editor_does(string lineEnd)
    {
        string text = $"Title\n\n{Header}\n1,\"Two\nlines\",2026-03-02,1\n\n\n{Rows(2, 1000)}";

        _folder.Import(text.Replace("\n", lineEnd));

        Assert.Equal(Enumerable.Range(9, 1000).Prepend(5).Select(line => $"{line}"), _folder.Query("SELECT line FROM orders ORDER BY id"));
    }

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number);

    private static string EachLine(Func<string, string> change) =>
        string.Concat(Clean.TrimEnd().Split('\n').Select(line => change(line) + "\n"));

    private void AssertClean(Outcome outcome)
    {
        Assert.Equal((0, "2 saved, 0 rejected"), (outcome.ExitCode, outcome.Output.LastOrDefault()));
        Assert.Equal(CleanOrders, _folder.Orders);
    }
}
