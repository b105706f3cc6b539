using System.Text;

namespace Unfazed;

/// <summary>Prints exceptions without the recursion of <see cref="Exception.ToString"/>, which a deep chain would overflow.</summary>
internal static class ExceptionText
{
    private const int MaxIndent = 16;

    /// <summary>Users' text on one line of bounded length.</summary>
    public static string OneLine(string text) => LogLine.Of(text);

    /// <summary>The full name, with no assembly versions in a generic type's.</summary>
    public static string TypeName(Exception exception) => exception.GetType().ToString();

    public static string Bounded(Exception exception) => Full(exception);

    public static string Headline(Exception exception) => $"{exception.GetType()}: {Message(exception)}";

    public static string Message(Exception exception) =>
        // An aggregate's message recurses through the messages of its members.
        exception is AggregateException && exception.CausalChain().OfType<AggregateException>().Skip(MaxIndent).Any()
            ? "One or more errors occurred."
            : Read(exception, static e => e.Message);

    public static string Full(Exception exception) => Print([new("", exception, 0)], []);

    /// <summary>
    /// Only what <see cref="Exception.ToString"/> leaves out; empty if nothing is suppressed on the exception or its causes.
    /// </summary>
    public static string Suppressed(Exception exception)
    {
        Exception[] chain = [.. exception.CausalChain()];
        return Print(chain.SelectMany(cause => SuppressedEntries(cause, 0)), chain);
    }

    private static string Print(IEnumerable<Entry> roots, Exception[] alreadyShown)
    {
        var text = new StringBuilder();
        var shown = new HashSet<Exception>(alreadyShown, ReferenceEqualityComparer.Instance);
        var pending = new Stack<Entry>(roots.Reverse());
        while (pending.TryPop(out var entry))
        {
            if (entry.Exception is not { } exception)
            {
                AppendLines(text, entry.Label, entry.Depth);
            }
            else if (!shown.Add(exception))
            {
                AppendLines(text, $"{entry.Label}{Headline(exception)} (shown above)", entry.Depth);
            }
            else
            {
                AppendLines(text, $"{entry.Label}{Headline(exception)}\n{Read(exception, static e => e.StackTrace)}", entry.Depth);
                var causes = exception.DirectCauses().Select(cause => new Entry("Caused by: ", cause, entry.Depth));
                foreach (var next in SuppressedEntries(exception, entry.Depth + 1).Concat(causes).Reverse())
                {
                    pending.Push(next);
                }
            }
        }

        return text.ToString().TrimEnd();
    }

    private static IEnumerable<Entry> SuppressedEntries(Exception owner, int depth)
    {
        var (kept, dropped) = SuppressedList.Read(owner);
        var entries = kept.Select(other => new Entry("Suppressed: ", other, depth));
        return dropped > 0 ? entries.Append(new($"Suppressed: {dropped} more, not kept", null, depth)) : entries;
    }

    private static void AppendLines(StringBuilder text, string lines, int depth)
    {
        foreach (var line in lines.AsSpan().TrimEnd().EnumerateLines())
        {
            text.Append(' ', 2 * Math.Min(depth, MaxIndent)).Append(line).AppendLine();
        }
    }

    // Message and StackTrace are virtual: a broken override must not replace the failure being described.
    private static string Read(Exception exception, Func<Exception, string?> property)
    {
        try
        {
            return property(exception) ?? "";
        }
        catch (Exception broken)
        {
            return $"(unreadable: {broken.GetType()})";
        }
    }

    private readonly record struct Entry(string Label, Exception? Exception, int Depth);
}
