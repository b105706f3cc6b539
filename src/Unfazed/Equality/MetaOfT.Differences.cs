using System.Text;

namespace Unfazed;

public sealed partial class Meta<T>
{
    /// <summary>The places where the values differ, in the order of the members. It is empty exactly when they are equal.</summary>
    /// <param name="x">The first value, such as the one before a change.</param>
    /// <param name="y">The second value.</param>
    /// <param name="maxCount">The most differences to return.</param>
    /// <remarks>It also ends on cyclic values, for which <c>Equals</c> throws.</remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="maxCount"/> is less than 1.</exception>
    public IReadOnlyList<MemberDifference> Differences(T? x, T? y, int maxCount = DifferenceFinder.DefaultMaxCount) =>
        DifferenceFinder.Find(x, y, new MembersRule(this), maxCount);

    private sealed class MembersRule(Meta<T> meta) : IContentRule<T>, IHasParts<T>
    {
        public bool AreEqual(T? x, T? y) => meta.Equals(x: x, y: y);

        public int Hash(T? value) => meta.GetHashCode(value);

        public void Print(StringBuilder text, T? value) => text.Append(meta.ToString(value));

        public bool CompareParts(T x, T y, DifferenceFinder finder)
        {
            if (!meta.TypesMatch(x, y))
            {
                return false;
            }

            foreach (Member member in meta._members)
            {
                if (member.IsRedacted)
                {
                    finder.RedactedMember(member.Name, x, y, member.Rule);
                }
                else
                {
                    finder.Member(member.Name, x, y, member.Rule);
                }
            }

            return true;
        }
    }
}
