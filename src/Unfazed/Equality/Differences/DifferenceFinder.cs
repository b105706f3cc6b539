using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>For generated code: walks two values side by side, and collects the places where they differ.</summary>
/// <remarks>
/// At each place the rule's own equality is asked first, so the two cannot disagree, and a value whose parts do not explain its answer is
/// reported whole. Once a cycle has made equality throw, the parts are asked first, and each pair of objects is entered once.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DifferenceFinder
{
    internal const int DefaultMaxCount = 100;

    // Equality is asked again at each level, so the depth multiplies the time.
    private const int MaxDepth = 64;

    // Each fills the stack and unwinds it, which is slow.
    private const int MaxOverflows = 8;

    private readonly List<MemberDifference> _found = [];
    private readonly List<PathStep> _path = [];
    private readonly HashSet<Visit> _visited = [];
    private readonly int _maxCount;
    private int _overflows;

    // How often an unequal pair was met again. That explains why its holder is unequal, as a difference does.
    private int _revisits;

    private DifferenceFinder(int maxCount) => _maxCount = maxCount;

    private enum Verdict
    {
        Equal,
        Unequal,
        Unknown,
    }

    internal bool IsDone => _found.Count == _maxCount || (_found.Count > 0 && _overflows >= MaxOverflows);

    /// <summary>Compares a member: by its rule, or else by its own <c>Equals</c>.</summary>
    public void Member<T>(string name, T? x, T? y, IContentRule<T>? rule = null) =>
        Compare(PathStep.Member(name), x, y, rule ?? OwnRule<T>.Instance);

    /// <summary>Compares a member whose values must not be shown.</summary>
    public void RedactedMember<T>(string name, T? x, T? y, IContentRule<T>? rule = null)
    {
        if (!IsDone && Judge(x, y, rule ?? OwnRule<T>.Instance) != Verdict.Equal)
        {
            Add(PathStep.Member(name), DifferenceSide.Redacted, DifferenceSide.Redacted);
        }
    }

    /// <summary>Compares the members that <typeparamref name="T"/> lists, and says whether they are all that it compares.</summary>
    public bool MembersOf<T>(T x, T y) => x is IComparedMembers<T> members && members.CompareMembers(y, this);

    /// <summary>Reports two values whole, where a base type's own <c>Equals</c> says that they differ.</summary>
    public void Whole<T>(T x, T y) => Add(null, DifferenceSide.Of(x, OwnRule<T>.Instance), DifferenceSide.Of(y, OwnRule<T>.Instance));

    internal static IReadOnlyList<MemberDifference> Find<T>(T? x, T? y, IContentRule<T> rule, int maxCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxCount);
        var finder = new DifferenceFinder(maxCount);
        finder.Compare(x, y, rule);

        // The only explanation was a way back to a pair that has none.
        if (finder._found.Count == 0 && finder._revisits > 0)
        {
            finder.Add(null, DifferenceSide.Of(x, rule), DifferenceSide.Of(y, rule));
        }

        return finder._found;
    }

    internal void Compare<T>(PathStep step, T? x, T? y, IContentRule<T> rule)
    {
        _path.Add(step);
        try
        {
            Compare(x, y, rule);
        }
        finally
        {
            _path.RemoveAt(_path.Count - 1);
        }
    }

    internal void Compare<T>(T? x, T? y, IContentRule<T> rule)
    {
        if (IsDone || (!typeof(T).IsValueType && ReferenceEquals(x, y)))
        {
            return;
        }

        Verdict verdict = _overflows == 0 ? Judge(x, y, rule) : Verdict.Unknown;
        if (verdict == Verdict.Equal)
        {
            return;
        }

        int explained = _found.Count + _revisits;
        bool sawAll = x is not null && y is not null && Enter(x, y, rule, verdict);
        if (_found.Count + _revisits > explained || IsDone)
        {
            return;
        }

        if (verdict == Verdict.Unequal || (!sawAll && Judge(x, y, rule) != Verdict.Equal))
        {
            Add(null, DifferenceSide.Of(x, rule), DifferenceSide.Of(y, rule));
        }
    }

    internal void Add(PathStep? last, DifferenceSide left, DifferenceSide right)
    {
        if (!IsDone)
        {
            _found.Add(new(PathStep.Join(last is { } step ? [.. _path, step] : _path), left, right));
        }
    }

    private Verdict Judge<T>(T? x, T? y, IContentRule<T> rule)
    {
        try
        {
            return rule.AreEqual(x, y) ? Verdict.Equal : Verdict.Unequal;
        }
        catch (InsufficientExecutionStackException)
        {
            _overflows++;
            return Verdict.Unknown;
        }
    }

    /// <summary>Compares the parts, if there are any, and says whether the values are equal if those are.</summary>
    private bool Enter<T>(T x, T y, IContentRule<T> rule, Verdict verdict)
    {
        IComparedMembers? members = rule is OwnRule<T> && x is IComparedMembers own && ValueMembers.SameType(x, y) ? own : null;
        var parts = rule as IHasParts<T>;
        bool isTooDeep = (verdict == Verdict.Unequal && _path.Count >= MaxDepth) || !RuntimeHelpers.TryEnsureSufficientExecutionStack();
        if ((members is null && parts is null) || isTooDeep)
        {
            return false;
        }

        Visit? visit = typeof(T).IsValueType ? null : new(x!, y!, parts);
        if (visit is not null && !_visited.Add(visit))
        {
            _revisits += verdict == Verdict.Unequal ? 1 : 0;
            return true;
        }

        int revisits = _revisits;
        try
        {
            return parts?.CompareParts(x, y, this) ?? (members!.CompareMembers(y!, this) && members.ListedType == members.GetType());
        }
        catch (InsufficientExecutionStackException)
        {
            // Matching the items of sets, or the keys of dictionaries, hashes them.
            _overflows++;
            return false;
        }
        finally
        {
            // A pair that is shared, and in no cycle, differs at each place that holds it.
            if (visit is not null && _overflows == 0 && _revisits == revisits)
            {
                _visited.Remove(visit);
            }
        }
    }

    private sealed record Visit(object X, object Y, object? Rule)
    {
        public bool Equals(Visit? other) => other is not null && X == other.X && Y == other.Y && Rule == other.Rule;

        public override int GetHashCode() => HashCode.Combine(RuntimeHelpers.GetHashCode(X), RuntimeHelpers.GetHashCode(Y));
    }
}
