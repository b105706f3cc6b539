using System.ComponentModel;
using System.Text;

namespace Unfazed;

/// <summary>For generated code: how the values of one declared type compare, hash and print.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IContentRule<in T>
{
    /// <summary>Whether the values are equal. Null equals only null.</summary>
    bool AreEqual(T? x, T? y);

    /// <summary>A hash that equal values share.</summary>
    int Hash(T? value);

    /// <summary>Appends the value's text.</summary>
    void Print(StringBuilder text, T? value);
}
