using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace ImportOrders;

/// <summary>A cursor over the rows below the header. Moving never fails on a bad row; parsing it does.</summary>
internal sealed class OrderFile : IDisposable
{
    private const int MostTitleLines = 20;

    private static readonly string[] Columns = ["Id", "Customer", "Date", "Total"];
    private static readonly string[] Separators = [",", ";", "\t", "|"];

    private readonly CsvParser _csv;
    private readonly int _titleLines;
    private readonly string _blanks;
    private readonly int _width;
    private readonly int[] _places;
    private bool _hasStrayQuote;

    /// <exception cref="InvalidDataException">A column is missing, or is there twice.</exception>
    public OrderFile(TextFile text)
    {
        (_titleLines, string separator) = FindHeader(text);
        _blanks = separator + " \t\u00A0\"";
        var reader = text.Read();
        for (int i = 0; i < _titleLines; i++)
        {
            reader.ReadLine();
        }

        _csv = new(reader, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,

            // Throwing from here would leave the parser unable to read any later row.
            BadDataFound = _ => _hasStrayQuote = true,
        });
        string[] header = _csv.Read() ? _csv.Record! : throw new InvalidDataException("It is empty.");
        _width = header.Length;
        _places = [.. Columns.Select(column => PlaceOf(column, header))];
    }

    public Row Row { get; private set; } = new(0, "");

    public Cells Cells { get; set; } = new(culture: null);

    public bool IsAtEnd { get; private set; }

    private long LastLine => _titleLines + _csv.RawRow;

    /// <summary>Passes over empty rows.</summary>
    public bool MoveNext()
    {
        for (long line = LastLine + 1; _csv.Read(); line = LastLine + 1)
        {
            string text = _csv.RawRecord.Trim('\r', '\n');
            if (text.AsSpan().ContainsAnyExcept(_blanks.AsSpan()))
            {
                Row = new(line, text);
                return true;
            }
        }

        IsAtEnd = true;
        return false;
    }

    /// <exception cref="FormatException">The row is not an order.</exception>
    public Order ParseOrder()
    {
        _hasStrayQuote = false;
        string[] cells = _csv.Record!;
        if (_hasStrayQuote)
        {
            int lines = Row.Text.ReplaceLineEndings("\n").AsSpan().Count('\n') + 1;
            throw new FormatException(lines == 1 ? "A quote is out of place." : $"An open quote joins {lines} lines into this row.");
        }

        // Otherwise 1,249.50 with no quotes would be read as 1.
        if (cells.Length != _width)
        {
            throw new FormatException($"The row has {cells.Length} cells, and the header has {_width}.");
        }

        return new(Row.Line, Cells.Id(Cell(0)), Cells.Customer(Cell(1)), Cells.Date(Cell(2)), Cells.Cents(Cell(3)));

        string Cell(int column) => Cells.Clean(cells[_places[column]], Columns[column]);
    }

    public void Dispose() => _csv.Dispose();

    // The header is the line that names the most columns, under the separator that shows them.
    private static (int TitleLines, string Separator) FindHeader(TextFile text)
    {
        using var reader = text.Read();
        var best = (TitleLines: 0, Separator: Separators[0], Found: 0);
        for (int i = 0; i <= MostTitleLines && reader.ReadLine() is { } line; i++)
        {
            foreach (string separator in Separators)
            {
                int found = Columns.Count(column => line.Split(separator).Any(cell => Names(cell, column)));
                best = found > best.Found ? (i, separator, found) : best;
            }
        }

        return (best.TitleLines, best.Separator);
    }

    private static int PlaceOf(string column, string[] header) => header.Count(cell => Names(cell, column)) switch
    {
        0 => throw new InvalidDataException($"It has no column '{column}'. The header must name {string.Join(", ", Columns)}."),
        1 => Array.FindIndex(header, cell => Names(cell, column)),
        _ => throw new InvalidDataException($"It has more than one column '{column}'."),
    };

    private static bool Names(string cell, string column) =>
        cell.Trim().Trim('"').Trim().Equals(column, StringComparison.OrdinalIgnoreCase);
}
