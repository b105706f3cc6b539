namespace Unfazed;

/// <summary>One place where two values differ. It prints as <c>Addresses["home"].Street: Elm → Oak</c>.</summary>
/// <remarks>
/// <see cref="Left"/> and <see cref="Right"/> can be whole objects, with their redacted members. System.Text.Json and Json.NET write such
/// an object as its text. Serilog's <c>{@Changes}</c> takes it apart, unless the logger is set up with
/// <c>Destructure.AsScalar&lt;MemberDifference&gt;()</c>.
/// </remarks>
public sealed partial class MemberDifference
{
    internal MemberDifference(string path, DifferenceSide left, DifferenceSide right)
    {
        Path = path;
        LeftSide = left;
        RightSide = right;
    }

    /// <summary>The members, indices and keys that lead to the place. It is empty where the two values differ as a whole.</summary>
    public string Path { get; }

    /// <summary>What the first value has there. It is null for a redacted member, and for an item that only the second value has.</summary>
    public object? Left => LeftSide.Value;

    /// <summary>What the second value has there. It is null for a redacted member, and for an item that only the first value has.</summary>
    public object? Right => RightSide.Value;

    internal DifferenceSide LeftSide { get; }

    internal DifferenceSide RightSide { get; }

    /// <summary>The path and both values. A redacted value prints as <c>***</c>, and a long one ends in <c>...</c>.</summary>
    public override string ToString()
    {
        var (left, right) = DifferenceText.Of(LeftSide, RightSide);
        return Path.Length == 0 ? $"{left} → {right}" : $"{Path}: {left} → {right}";
    }
}
