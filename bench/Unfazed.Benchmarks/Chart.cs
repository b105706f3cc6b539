using System.Xml.Linq;
using BenchmarkDotNet.Reports;

namespace Unfazed.Benchmarks;

/// <summary>Draws the manual's chart: the array pipeline with no failures, relative to the hand-written loop.</summary>
internal static class Chart
{
    private const int LabelWidth = 210;
    private const int BarsWidth = 380;
    private const int RowHeight = 26;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static void Write(IEnumerable<Summary> summaries, string path)
    {
        var times = (from summary in summaries
                     from report in summary.Reports
                     let run = report.BenchmarkCase
                     where report.Success && run.Descriptor.Type == typeof(Pipelines)
                     where run.Parameters.Items.All(p => p.Value is "Array" or 0)
                     orderby report.ResultStatistics!.Median
                     select (run.Descriptor.WorkloadMethod.Name, report.ResultStatistics!.Median)).ToList();
        if (times.Find(time => time.Name == nameof(Pipelines.HandLoop)).Median is not (> 0 and var hand))
        {
            return;
        }

        var rows = times.SelectMany((time, row) =>
        {
            int y = (row + 1) * RowHeight, width = (int)(BarsWidth * time.Median / times[^1].Median);
            string colour = time.Name == nameof(Pipelines.Unfazed) ? "#1f6feb" : "#9aa4af";
            return new[]
            {
                Element("text", time.Name, ("x", LabelWidth - 8), ("y", y + 22), ("text-anchor", "end")),
                Element("rect", null, ("x", LabelWidth), ("y", y + 8), ("width", width), ("height", 18), ("fill", colour)),
                Element("text", FormattableString.Invariant($"{time.Median / hand:0.0}×"), ("x", LabelWidth + width + 6), ("y", y + 22)),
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
