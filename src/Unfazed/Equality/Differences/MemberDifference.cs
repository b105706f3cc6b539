namespace Unfazed;

/// <summary>One place where two values differ. It prints as <c>Addresses["home"].Street: Elm → Oak</c>.</summary>
public sealed class MemberDifference
{
    private readonly DifferenceSide _left;
    private readonly DifferenceSide _right;

    internal MemberDifference(string path, DifferenceSide left, DifferenceSide right)
    {
        Path = path;
        _left = left;
        _right = right;
    }

    /// <summary>The members, indices and keys that lead to the place. It is empty where the two values differ as a whole.</summary>
    public string Path { get; }

    /// <summary>What the first value has there. It is null for a redacted member, and for an item that only the second value has.</summary>
    public object? Left => _left.Value;

    /// <summary>What the second value has there. It is null for a redacted member, and for an item that only the first value has.</summary>
    public object? Right => _right.Value;

    /// <summary>The path and both values. A redacted value prints as <c>***</c>, and a long one ends in <c>...</c>.</summary>
    public override string ToString()
    {
        string place = Path.Length == 0 ? "" : Path + ": ";
        string left = _left.Text();
        string right = _right.Text();

        // A set and a list of the same items print alike, as do 1 and 1L.
        return left == right && Left is not null && Right is not null && Left.GetType() != Right.GetType()
            ? $"{place}{left} ({ValueText.NameOf(Left.GetType())}) → {right} ({ValueText.NameOf(Right.GetType())})"
            : $"{place}{left} → {right}";
    }
}
