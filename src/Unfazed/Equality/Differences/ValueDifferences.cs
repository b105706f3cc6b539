namespace Unfazed;

/// <summary>Says where two values of a <see cref="ValueEqualityAttribute"/> type differ.</summary>
public static class ValueDifferences
{
    /// <summary>The places where the values differ, in the order of the members. It is empty exactly when they are equal.</summary>
    /// <param name="left">The first value, such as the one before a change.</param>
    /// <param name="right">The second value.</param>
    /// <param name="maxCount">The most differences to return.</param>
    /// <remarks>It also ends on cyclic values, for which <c>Equals</c> throws.</remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="maxCount"/> is less than 1.</exception>
    public static IReadOnlyList<MemberDifference> DifferencesFrom<T>(this T left, T? right, int maxCount = DifferenceFinder.DefaultMaxCount)
        where T : IComparedMembers? => DifferenceFinder.Find(left, right, OwnRule<T>.Instance, maxCount);
}
