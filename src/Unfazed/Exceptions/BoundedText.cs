using System.Text;

namespace Unfazed;

/// <summary>Prints exceptions for a log entry or a span: as many as fit, each message on one line, then a count of the rest.</summary>
internal static class BoundedText
{
    // With the count, an operation and a label, an entry stays under 16,000 characters.
    private const int MaxLength = 12_000;
    private const int MaxTraceLength = 3000;
    private const int MaxTypesCounted = 10;

    public static string Whole(Exception exception) => Print(ExceptionTree.Whole(exception));

    /// <summary>
    /// The end of a log message: a new line, the exception's headline, and under it what is suppressed. Empty if nothing is.
    /// </summary>
    /// <remarks>Sinks print the exception after the message, so without the headline a reader would meet a suppressed one first.</remarks>
    public static string Suppressed(Exception exception) =>
        ExceptionTree.HasSuppressed(exception) ? Environment.NewLine + Print(ExceptionTree.SuppressedOn(exception)) : "";

    private static string Print(IEnumerable<ExceptionTree.Node> nodes)
    {
        var text = new StringBuilder();
        List<ExceptionTree.Node> leftOut = [];
        foreach (var node in nodes)
        {
            if (leftOut.Count > 0 || !TryAppend(text, node))
            {
                leftOut.Add(node);
            }
        }

        AppendCount(text, leftOut);
        return text.ToString().TrimEnd();
    }

    private static bool TryAppend(StringBuilder text, ExceptionTree.Node node)
    {
        int start = text.Length;
        ExceptionText.AppendLine(text, node.Title(ExceptionText.Message), node.Depth);

        string[] frames = ExceptionText.Frames(node);
        int shown = 0;
        for (int end = text.Length + MaxTraceLength; shown < frames.Length && text.Length < end; shown++)
        {
            ExceptionText.AppendLine(text, LogLine.Of(frames[shown]), node.Depth);
        }

        if (shown < frames.Length)
        {
            ExceptionText.AppendLine(text, $"   ... {frames.Length - shown} more lines", node.Depth);
        }

        bool fits = text.Length <= MaxLength;
        text.Length = fits ? text.Length : start;
        return fits;
    }

    // By type, so that one rare failure among thousands is still named.
    private static void AppendCount(StringBuilder text, List<ExceptionTree.Node> leftOut)
    {
        var exceptions = leftOut.Where(node => node.Kind is ExceptionTree.Kind.First).Select(node => node.Exception!).ToList();
        long notKept = leftOut.Sum(node => node.NotKept);
        if (exceptions.Count + notKept == 0)
        {
            return;
        }

        var types = exceptions.GroupBy(exception => exception.GetType()).OrderByDescending(group => group.Count()).ToList();
        List<string> parts = [.. types.Take(MaxTypesCounted).Select(group => $"{group.Count()} x {group.Key.Name}")];
        if (types.Count > MaxTypesCounted)
        {
            parts.Add($"{types.Skip(MaxTypesCounted).Sum(group => group.Count())} of other types");
        }

        if (notKept > 0)
        {
            parts.Add($"{notKept} not kept");
        }

        ExceptionText.AppendLine(text, LogLine.Of($"... {exceptions.Count + notKept} more left out: {string.Join(", ", parts)}"), depth: 1);
    }
}
