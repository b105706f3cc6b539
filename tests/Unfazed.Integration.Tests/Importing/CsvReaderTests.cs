using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using CsvHelper.TypeConversion;
using nietras.SeparatedValues;

namespace Unfazed.Tests.Importing;

public class CsvReaderTests
{
    private const string Text = "Id,Total\n1,9.50\n2,x\n3\n4,1\"0\n5,\"20\"\n";

    private static readonly Order[] Good = [new(1, 9.5m), new(5, 20)];

    [Fact]
    public void CsvHelper_loses_only_its_bad_rows()
    {
        using var text = new StringReader(Text);

        // begin-snippet: read-csvhelper
        using var csv = new CsvReader(text, new CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null });
        csv.Read();
        csv.ReadHeader();
        csv.ValidateHeader<Order>();   // a missing column fails here, and not in every row

        Batch<Order> orders = Failable
            .Read(csv.Read, csv.GetRecord<Order>, OnError.Continue.For<CsvHelperException>(),
                item: () => (csv.Parser.RawRow, csv.Parser.RawRecord))
            .ToBatch();
        // end-snippet

        Assert.Equal(Good, orders.Values);
        Assert.Equal([(3, "2,x\n"), (4, "3\n"), (5, "4,1\"0\n")], orders.Failures.Select(failure => ((int, string))failure.Item));
    }

    [Fact]
    public async Task CsvHelper_can_be_read_asynchronously_ahead_of_a_concurrent_stage()
    {
        using var csv = new CsvReader(new StringReader(Text), new CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null });
        await csv.ReadAsync();
        csv.ReadHeader();

        var orders = await Failable.ReadAsync(csv.ReadAsync, csv.GetRecord<Order>, OnError.Continue, item: () => csv.Parser.RawRow)
            .SelectAsync(
                async order =>
                {
                    await Task.Yield();
                    return order.Id == 1 ? throw new IOException() : order;
                },
                maxConcurrency: 4)
            .ToBatchAsync();

        Assert.Equal([Good[1]], orders.Values);
        Assert.Equal([2, 3, 4, 5], orders.Failures.Select(failure => (int)failure.Item));
    }

    [Fact]
    public void With_its_own_check_of_quotes_CsvHelper_fails_every_row_after_a_stray_one()
    {
        using var csv = new CsvReader(new StringReader("Id,Total\n1,1\"0\n2,9.50\n3,9.50\n"), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();

        var orders = Failable.Read(csv.Read, csv.GetRecord<Order>, OnError.Continue).ToBatch();

        Assert.Equal([typeof(BadDataException), typeof(ParserException), typeof(ParserException)], orders.Failures.Select(f => f.Exception.GetType()));
    }

    [Fact]
    public void GetRecords_ends_the_run_at_its_first_bad_row()
    {
        using var csv = new CsvReader(new StringReader(Text), CultureInfo.InvariantCulture);

#pragma warning disable UF0013 // The mistake is what is under test.
        Assert.Throws<TypeConverterException>(() => csv.GetRecords<Order>().AsFailable(OnError.Continue).ToBatch());
#pragma warning restore UF0013
    }

    [Fact]
    public void Sep_loses_only_its_bad_rows()
    {
        using var text = new StringReader(Text.Replace("1\"0", "1,0"));

        // begin-snippet: read-sep
        using var sep = Sep.Reader(options => options with { DisableColCountCheck = true, Unescape = true }).From(text);

        Batch<Order> orders = Failable
            .Read(sep.MoveNext, ParseOrder, OnError.Continue.For<FormatException>().For<OverflowException>(),
                item: () => (sep.Current.LineNumberFrom, sep.Current.ToString()))
            .ToBatch();

        Order ParseOrder() => sep.Current.ColCount == sep.Header.ColNames.Count
            ? new(sep.Current["Id"].Parse<int>(), sep.Current["Total"].Parse<decimal>())
            : throw new FormatException("The row has too few or too many cells.");
        // end-snippet

        Assert.Equal(Good, orders.Values);
        Assert.Equal([(3, "2,x"), (4, "3"), (5, "4,1,0")], orders.Failures.Select(failure => ((int, string))failure.Item));
    }

    [Fact]
    public void With_its_own_check_Sep_ends_the_run_at_a_short_row()
    {
        using var sep = Sep.Reader().FromText("Id,Total\n1\n2,9.50\n");

        Assert.Throws<InvalidDataException>(() => Failable.Read(sep.MoveNext, () => sep.Current["Id"].Parse<int>(), OnError.Continue).ToBatch());
    }
}
