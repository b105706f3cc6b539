namespace Unfazed.Analyzers;

/// <summary>
/// All that the emitter needs to know of a [ValueEquality] type. It holds no symbol, so it stays equal across unrelated edits.
/// </summary>
internal sealed record ValueTypeModel(
    TypeShell Shell,
    bool IsStruct,
    bool IsRecord,
    bool IsSealed,
    InheritanceModel Inheritance,
    bool WritesOperators,
    bool WritesToString,
    bool WritesPrintMembers,
    EquatableArray<ValueMemberModel> Members) : GeneratedTypeModel(Shell);

/// <summary>What the base types contribute.</summary>
/// <param name="Parent">The record or generated class whose typed Equals, GetHashCode and PrintMembers are overridden.</param>
/// <param name="Part">Whose Equals and GetHashCode are called first.</param>
/// <param name="CanRecurse">Whether a base type's Equals, which has no guard of its own, can lead back to the type.</param>
/// <param name="MarkedBase">The nearest generated base type, which finds the differences in its own members.</param>
/// <param name="RecordMembers">The public members of plain base records, in which differences can be placed.</param>
internal sealed record InheritanceModel(
    string? Parent, BasePart Part, bool CanRecurse, string? MarkedBase, EquatableArray<string> RecordMembers)
{
    public bool CallsBase => Part != BasePart.None;

    public bool CallsParent => Part is BasePart.Generated or BasePart.PlainRecord;
}

internal enum BasePart
{
    /// <summary>No base type has an equality, or it is ignored.</summary>
    None,
    Generated,
    PlainRecord,
    HandWrittenEquals,
}
