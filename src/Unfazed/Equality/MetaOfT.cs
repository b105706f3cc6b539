using System.Runtime.CompilerServices;
using System.Text;

namespace Unfazed;

/// <summary>
/// Equality, hash and text of <typeparamref name="T"/> from one list of members. Collections compare and print by content.
/// Immutable and thread-safe.
/// </summary>
public sealed partial class Meta<T> : IEqualityComparer<T>
{
    private static readonly string TypeName = typeof(T).Name.Split('`')[0];

    private readonly (string Name, IContentRule<T> Rule)[] _members;
    private readonly bool _allowsSubclasses;

    internal Meta((string Name, IContentRule<T> Rule)[] members, bool allowsSubclasses)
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

        if (!typeof(T).IsValueType && !_allowsSubclasses && !ValueMembers.SameType(x, y))
        {
            return false;
        }

        ValueMembers.GuardAgainstCycle(TypeName);
        foreach ((_, IContentRule<T> rule) in _members)
        {
            if (!rule.AreEqual(x, y))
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
        foreach ((_, IContentRule<T> rule) in _members)
        {
            hash = ValueMembers.Combine(hash, rule.Hash(value));
        }

        return hash;
    }

    /// <summary>
    /// Text such as <c>Product { Id = 7, Tags = [a, b] }</c>. Long collections, deep nesting and cycles end in <c>...</c>.
    /// </summary>
    public string ToString(T? value) => value is null ? ValueText.Null : ValueText.Describe(value, TypeName, PrintMembers);

    private bool PrintMembers(T value, StringBuilder text)
    {
        for (int i = 0; i < _members.Length; i++)
        {
            _members[i].Rule.Print(text.Append(i == 0 ? "" : ", ").Append(_members[i].Name).Append(" = "), value);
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
        return new([.. _members, (name, ContentRules.Part(member, rule))], _allowsSubclasses);
    }
}
