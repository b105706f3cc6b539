namespace Unfazed;

/// <summary>What one step of a cursor gave. A step reads at most one item, so that the run can react between any two.</summary>
internal enum Pull
{
    Value,

    /// <summary>Nothing this time, as when a filter dropped the item.</summary>
    Skip,

    /// <summary>The failure is in <see cref="Position.Fault"/>.</summary>
    Failed,

    End,

    /// <summary>An <see cref="Inlet{T}"/> needs its next item.</summary>
    Starved,
}
