using System.Globalization;

namespace Unfazed;

/// <summary>How a label is shown. It is never taken apart, so a sink or a serializer sees no more than its text.</summary>
internal static class LabelText
{
    /// <summary>The same in every culture, with dates and times in ISO 8601.</summary>
    public static string Whole(object label) => ExceptionText.Read(label, static label => label switch
    {
        DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)label).ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(label, CultureInfo.InvariantCulture),
    });

    public static string OneLine(object label) => ExceptionText.OneLine(Whole(label));

    /// <summary>Whether the label keeps its type in logs and JSON, so that it can be compared as a number.</summary>
    public static bool IsNumber(object label) => label is sbyte or byte or short or ushort or int or uint or long or ulong or decimal;
}
