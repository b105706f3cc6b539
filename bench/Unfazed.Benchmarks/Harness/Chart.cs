using System.Xml.Linq;

namespace Unfazed.Benchmarks;

/// <summary>Draws the manual's chart: the array pipeline with no failures, relative to the hand-written loop.</summary>
internal static class Chart
{
    private const int LabelWidth = 210;
    private const int BarsWidth = 380;
    private const int RowHeight = 26;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static void Write(IEnumerable<Figure> figures, string path)
    {
        var times = (from figure in figures
                     where figure.Case == $"{nameof(Pipelines.Source)}=Array&{nameof(Pipelines.FailingPercent)}=0"
                     orderby figure.Ratio
                     select (figure.Name, figure.Ratio)).ToList();
        var rows = times.SelectMany((time, row) =>
        {
            int y = (row + 1) * RowHeight, width = (int)(BarsWidth * time.Ratio / times[^1].Ratio);
            string colour = time.Name == nameof(Pipelines.Unfazed) ? "#1f6feb" : "#9aa4af";
            return new[]
            {
                Element("text", time.Name, ("x", LabelWidth - 8), ("y", y + 22), ("text-anchor", "end")),
                Element("rect", null, ("x", LabelWidth), ("y", y + 8), ("width", width), ("height", 18), ("fill", colour)),
                Element("text", FormattableString.Invariant($"{time.Ratio:0.00}×"), ("x", LabelWidth + width + 6), ("y", y + 22)),
            };
        });
        XElement[] parts =
        [
            Element("rect", null, ("width", "100%"), ("height", "100%"), ("fill", "white")),
            Element("text", "Time to parse, filter, map and fold an array, relative to a hand-written loop", ("x", 10), ("y", 20)),
            .. rows,
        ];
        var (wide, high) = (LabelWidth + BarsWidth + 60, (times.Count + 2) * RowHeight);
        Element("svg", parts, ("width", wide), ("height", high), ("font-family", "sans-serif"), ("font-size", 13)).Save(path);
    }

    private static XElement Element(string name, object? content, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);
}
