namespace Unfazed;

/// <summary>Defines equality, hash and text at run time, from one list of members.</summary>
public static class Meta
{
    /// <summary>Starts a list of the members of <typeparamref name="T"/>. Keep the finished list in a static field.</summary>
    public static Meta<T> For<T>() => new([], allowsSubclasses: false);
}
