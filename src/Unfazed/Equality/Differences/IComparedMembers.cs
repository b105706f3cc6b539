using System.ComponentModel;

namespace Unfazed;

/// <summary>For generated code: a <see cref="ValueEqualityAttribute"/> type, which can say where two of its values differ.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IComparedMembers
{
    /// <summary>The most derived of the value's types that has the attribute.</summary>
    Type ListedType { get; }

    /// <summary>Shows the finder each member of this value and of another, which has the same runtime type.</summary>
    /// <returns>Whether those members are all that the listed type compares.</returns>
    bool CompareMembers(object other, DifferenceFinder finder);
}

/// <summary>For generated code: the members of <typeparamref name="T"/> and its bases, without those of a derived type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IComparedMembers<T> : IComparedMembers
{
    /// <inheritdoc cref="IComparedMembers.CompareMembers"/>
    bool CompareMembers(T other, DifferenceFinder finder);
}
