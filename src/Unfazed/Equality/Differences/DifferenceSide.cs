namespace Unfazed;

/// <summary>What one of two values has at a place where they differ. Its text is made only if it is asked for.</summary>
internal sealed record DifferenceSide(object? Value, Func<string> Text)
{
    public static readonly DifferenceSide Missing = new(null, () => "(missing)");

    public static readonly DifferenceSide Redacted = new(null, () => ValueText.Redacted);

    public static DifferenceSide Of<T>(T? value, IContentRule<T> rule) => new(value, () => ValueText.Excerpt(value, rule));
}
