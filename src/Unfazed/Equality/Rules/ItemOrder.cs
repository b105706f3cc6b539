using System.ComponentModel;

namespace Unfazed;

/// <summary>For generated code: whether the order of a collection's items matters.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ItemOrder
{
    /// <summary>It matters.</summary>
    Fixed,

    /// <summary>It does not.</summary>
    Any,

    /// <summary>It matters unless the value is a set or a dictionary, which then equals no ordered collection.</summary>
    OfValue,
}
