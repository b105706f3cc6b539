namespace Unfazed;

/// <summary>What one of two values has at a place where they differ. Its text is made only if it is asked for.</summary>
internal sealed record DifferenceSide(object? Value, Func<string> WholeText)
{
    public static readonly DifferenceSide Missing = new(null, () => "(missing)");

    public static readonly DifferenceSide Redacted = new(null, () => ValueText.Redacted);

    public string Text => ValueText.Excerpt(WholeText());

    /// <summary>What a serializer may have: the value if it has no members, and otherwise its text, which hides redacted ones.</summary>
    public object? Storable => Value switch
    {
        double number when !double.IsFinite(number) => Text,
        float number when !float.IsFinite(number) => Text,
        null or string or bool or char or Enum or Guid or Uri or DateTime or DateTimeOffset or DateOnly or TimeOnly or TimeSpan => Value,
        sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal => Value,
        _ => Text,
    };

    public static DifferenceSide Of<T>(T? value, IContentRule<T> rule) => new(value, () => ValueText.Exact(value, rule));
}
