using System.Runtime.CompilerServices;
using System.Text;

namespace Unfazed;

/// <summary>
/// Equality, hash and text of <typeparamref name="T"/> from one list of members. Collections compare and print by content.
/// Immutable and thread-safe.
/// </summary>
public sealed partial class Meta<T> : IEqualityComparer<T>
{
    private static readonly string TypeName = ValueText.NameOf(typeof(T));

    private readonly Member[] _members;
    private readonly bool _allowsSubclasses;

    internal Meta(Member[] members, bool allowsSubclasses)
    {
        _members = members;
        _allowsSubclasses = allowsSubclasses;
    }

    /// <summary>A copy with one more member.</summary>
    /// <param name="member">Reads the member.</param>
    /// <param name="comparer">
    /// Compares the member as a whole, in place of its content or its own <c>Equals</c>. It is never given null.
    /// </param>
    /// <param name="name">The name to print. By default, it comes from the text of <paramref name="member"/>.</param>
    /// <exception cref="NotSupportedException">
    /// There is no comparer, and the member holds a collection whose content is out of reach.
    /// </exception>
    public Meta<T> With<TMember>(
        Func<T, TMember> member,
        IEqualityComparer<TMember>? comparer = null,
        [CallerArgumentExpression(nameof(member))] string? name = null) =>
        Add<TMember, TMember>(member, comparer, name, rule => rule);

    /// <summary>A copy in which the member added last prints as <c>***</c>. It is still compared.</summary>
    /// <remarks>A <see cref="RedactedAttribute"/> on the member does not do this, since a lambda does not show what it reads.</remarks>
    /// <exception cref="InvalidOperationException">No member has been added.</exception>
    public Meta<T> Redacted() => _members is [.. var others, var last]
        ? new([.. others, last with { IsRedacted = true }], _allowsSubclasses)
        : throw new InvalidOperationException("Redacted hides the member before it. Call With first.");

    /// <summary>A copy under which values of different runtime types are equal if their listed members are.</summary>
    public Meta<T> AllowSubclasses() => new(_members, allowsSubclasses: true);

    /// <summary>Whether both are null, or have the same runtime type and equal members.</summary>
    /// <exception cref="InsufficientExecutionStackException">The members lead into a cycle.</exception>
    public bool Equals(T? x, T? y)
    {
        if (x is null || y is null)
        {
            return x is null && y is null;
        }

        if (!typeof(T).IsValueType && ReferenceEquals(x, y))
        {
            return true;
        }

        if (!TypesMatch(x, y))
        {
            return false;
        }

        ValueMembers.GuardAgainstCycle(TypeName);
        foreach (Member member in _members)
        {
            if (!member.Rule.AreEqual(x, y))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The same comparison, for an override of <see cref="object.Equals(object)"/>.</summary>
    /// <exception cref="InsufficientExecutionStackException">The members lead into a cycle.</exception>
    public bool Equals(T self, object? other) => other is T typed ? Equals(x: self, y: typed) : other is null && self is null;

    /// <summary>A hash that equal values share; 0 for null. It differs from one process to the next.</summary>
    /// <exception cref="InsufficientExecutionStackException">The members lead into a cycle.</exception>
    public int GetHashCode(T? value)
    {
        if (value is null)
        {
            return 0;
        }

        ValueMembers.GuardAgainstCycle(TypeName);
        int hash = 0;
        foreach (Member member in _members)
        {
            hash = ValueMembers.Combine(hash, member.Rule.Hash(value));
        }

        return hash;
    }

    /// <summary>
    /// Text such as <c>Product { Id = 7, Tags = [a, b] }</c>. Long collections, deep nesting and cycles end in <c>...</c>.
    /// </summary>
    public string ToString(T? value) => value is null ? ValueText.Null : ValueText.Describe(value, TypeName, PrintMembers);

    private bool TypesMatch(T x, T y) => typeof(T).IsValueType || _allowsSubclasses || ValueMembers.SameType(x, y);

    private bool PrintMembers(T value, StringBuilder text)
    {
        for (int i = 0; i < _members.Length; i++)
        {
            text.Append(i == 0 ? "" : ", ").Append(_members[i].Name).Append(" = ");
            if (_members[i].IsRedacted)
            {
                text.Append(ValueText.Redacted);
            }
            else
            {
                _members[i].Rule.Print(text, value);
            }
        }

        return _members.Length > 0;
    }

    private Meta<T> Add<TMember, TItem>(
        Func<T, TMember?> member,
        IEqualityComparer<TMember>? comparer,
        string? text,
        Func<IContentRule<TItem>, IContentRule<TMember>> around)
    {
        ArgumentNullException.ThrowIfNull(member);
        string name = MemberName.From(text) ?? $"Member{_members.Length + 1}";
        IContentRule<TItem> item = ContentRules.For<TItem>();
        if (comparer is null && item is UnreachableRule<TItem> unreachable)
        {
            throw new NotSupportedException($"{TypeName}.{name}: {unreachable.Reason}");
        }

        IContentRule<TMember> rule = comparer is null ? around(item) : new ComparerRule<TMember>(comparer, around(item));
        return new([.. _members, new(name, ContentRules.Part(member, rule), IsRedacted: false)], _allowsSubclasses);
    }

    internal readonly record struct Member(string Name, IContentRule<T> Rule, bool IsRedacted);
}
