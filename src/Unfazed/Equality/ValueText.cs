using System.ComponentModel;
using System.Globalization;
using System.Text;

namespace Unfazed;

/// <summary>For generated code: writes values as text of bounded length.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ValueText
{
    internal const string Null = "null";
    internal const string Cut = "...";
    internal const string Redacted = "***";

    private const int MaxItems = 32;
    private const int MaxExcerptLength = 500;

    /// <summary>Gives <c>Name { members }</c>, or <c>Name { ... }</c> for a value that this thread is already describing.</summary>
    public static string Describe<T>(T value, string name, Func<T, StringBuilder, bool> printMembers)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(printMembers);
        using TextLevel level = TextLevel.Enter(typeof(T).IsValueType ? null : value, printMembers.Target);
        var text = new StringBuilder(name).Append(" { ");
        if (!level.IsOpen)
        {
            return text.Append(Cut).Append(" }").ToString();
        }

        return text.Append(printMembers(value, text) ? " }" : "}").ToString();
    }

    /// <summary>Appends a member's value: by its rule, or else by its own <c>ToString</c>.</summary>
    public static void Append<T>(StringBuilder text, T? value, IContentRule<T>? rule = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        (rule ?? OwnRule<T>.Instance).Print(text, value);
    }

    internal static string NameOf(Type type) => type.Name.Split('`')[0];

    /// <summary>A value's text for a difference, where a time also shows the parts that its usual text drops.</summary>
    internal static string Exact<T>(T? value, IContentRule<T> rule)
    {
        string? format = value switch
        {
            DateTime => "MM/dd/yyyy HH:mm:ss.FFFFFFF",
            DateTimeOffset => "MM/dd/yyyy HH:mm:ss.FFFFFFF zzz",
            TimeOnly time when time.Ticks % TimeSpan.TicksPerMinute != 0 => "HH:mm:ss.FFFFFFF",
            _ => null,
        };
        if (format is not null)
        {
            return ((IFormattable)value!).ToString(format, CultureInfo.InvariantCulture);
        }

        var text = new StringBuilder();
        rule.Print(text, value);
        return text.ToString();
    }

    /// <summary>The start of a value's text.</summary>
    internal static string Excerpt<T>(T? value, IContentRule<T> rule) => Excerpt(Exact(value, rule));

    internal static string Excerpt(string text) => text.Length <= MaxExcerptLength
        ? text
        : text[..(MaxExcerptLength - (char.IsLowSurrogate(text[MaxExcerptLength]) ? 1 : 0))] + Cut;

    /// <summary>Appends the first items, and reads only one more, so that the sequence may be endless.</summary>
    internal static void AppendItems<T>(StringBuilder text, IEnumerable<T> items, Action<StringBuilder, T> print)
    {
        using TextLevel level = TextLevel.Enter();
        text.Append('[');
        int count = 0;
        foreach (T item in items)
        {
            text.Append(count == 0 ? "" : ", ");
            if (!level.IsOpen || count++ == MaxItems)
            {
                text.Append(Cut);
                break;
            }

            print(text, item);
        }

        text.Append(']');
    }
}
