using System.Text;

namespace Unfazed;

/// <summary>Prints exceptions without the recursion of <see cref="Exception.ToString"/>, which a deep chain would overflow.</summary>
internal static class ExceptionText
{
    private const int MaxAggregateDepth = 16;

    /// <summary>Users' text on one line of bounded length.</summary>
    public static string OneLine(string text) => LogLine.Of(text);

    /// <summary>The full name, with no assembly versions in a generic type's.</summary>
    public static string TypeName(Exception exception) => exception.GetType().ToString();

    /// <summary>The type and the message, on one line of bounded length.</summary>
    public static string Headline(Exception exception) => $"{TypeName(exception)}: {Message(exception)}";

    /// <summary>The message, on one line of bounded length.</summary>
    public static string Message(Exception exception) => OneLine(WholeMessage(exception));

    public static string WholeMessage(Exception exception) =>
        // An aggregate's message recurses through the messages of its members.
        exception is AggregateException && exception.CausalChain().OfType<AggregateException>().Skip(MaxAggregateDepth).Any()
            ? "One or more errors occurred."
            : Read(exception, static e => e.Message);

    /// <summary>Everything, however long. A message keeps its lines, but none of them starts at the margin.</summary>
    public static string Full(Exception exception)
    {
        var text = new StringBuilder();
        foreach (var node in ExceptionTree.Whole(exception))
        {
            int depth = node.Depth;
            foreach (string line in Lines(node.Title(WholeMessage)))
            {
                AppendLine(text, LogLine.Of(line, int.MaxValue), depth);
                depth = Math.Max(depth, 1);
            }

            foreach (string frame in Frames(node))
            {
                AppendLine(text, LogLine.Of(frame, int.MaxValue), node.Depth);
            }
        }

        return text.ToString().TrimEnd();
    }

    /// <summary>The lines of the node's trace, if it is to be shown.</summary>
    public static string[] Frames(ExceptionTree.Node node) =>
        node.Kind is ExceptionTree.Kind.First ? Lines(Read(node.Exception!, static e => e.StackTrace)) : [];

    public static void AppendLine(StringBuilder text, string line, int depth)
    {
        const int MaxIndent = 16;
        text.Append(' ', 2 * Math.Min(depth, MaxIndent)).AppendLine(line);
    }

    /// <summary>Reads a virtual member, whose broken override must not replace the failure being described.</summary>
    public static string Read<T>(T source, Func<T, string?> member)
    {
        try
        {
            return member(source) ?? "";
        }
        catch (Exception broken)
        {
            return $"(unreadable: {broken.GetType()})";
        }
    }

    private static string[] Lines(string text) =>
        string.IsNullOrWhiteSpace(text) ? [] : text.TrimEnd().ReplaceLineEndings("\n").Split('\n');
}
