namespace Unfazed;

/// <summary>A rule that can take two values apart, to find where they differ.</summary>
internal interface IHasParts<in T>
{
    /// <summary>Shows the finder the parts of two values, neither of which is null.</summary>
    /// <returns>Whether the values are equal if those parts are.</returns>
    bool CompareParts(T x, T y, DifferenceFinder finder);
}
