namespace Unfazed.Analyzers;

/// <summary>
/// All that the emitter needs to know of a [ValueEquality] type. It holds no symbol, so it stays equal across unrelated edits.
/// </summary>
internal sealed record ValueTypeModel(
    string HintName,
    string? Namespace,
    EquatableArray<string> Declarations,
    string Name,
    string FullName,
    bool IsStruct,
    bool IsRecord,
    bool IsSealed,
    InheritanceModel Inheritance,
    bool WritesToString,
    bool WritesPrintMembers,
    EquatableArray<ValueMemberModel> Members,
    EquatableArray<string> SilencedWarnings);

/// <summary>What the base types contribute.</summary>
/// <param name="Parent">The record or generated class whose typed Equals, GetHashCode and PrintMembers are extended.</param>
/// <param name="CallsHandWrittenEquals">Whether a base class has an Equals(object) of its own to call first.</param>
/// <param name="CanRecurse">Whether a base type's Equals, which has no guard of its own, can lead back to the type.</param>
internal sealed record InheritanceModel(string? Parent, bool CallsHandWrittenEquals, bool CanRecurse);
