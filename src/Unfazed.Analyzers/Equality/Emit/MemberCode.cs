namespace Unfazed.Analyzers;

/// <summary>The code that compares, hashes and prints one member.</summary>
internal sealed class MemberCode(ValueTypeModel type, int index)
{
    public ValueMemberModel Model { get; } = type.Members[index];

    /// <summary>Numbered where members share a name, as a hidden or explicitly implemented one can.</summary>
    public string? RuleField =>
        Model.Rule is null ? null : $"{Model.Name}Rule{(type.Members.Count(member => member.Name == Model.Name) > 1 ? index : null)}";

    public string Equal => Model.Comparison switch
    {
        MemberComparison.Operator => $"{Mine} == {Theirs}",
        MemberComparison.Default => $"{DefaultComparer}.Equals({Mine}, {Theirs})",
        MemberComparison.Span => $"{Library}.ValueMembers.SameItems({Mine}, {Theirs})",
        _ => $"{Rule}.AreEqual({Mine}, {Theirs})",
    };

    public string Hash => Rule is null ? $"{DefaultComparer}.GetHashCode({Mine}!)" : $"{Rule}.Hash({Mine})";

    public string FindDifferences =>
        $"finder.{(Model.HidesValues ? "Redacted" : "")}Member(\"{Model.Name}\", {Mine}, {Theirs}{RuleArgument});";

    private string Library => type.Shell.Library;

    private string Shown => Model.Access.Shown.Replace("{0}", "this");

    private string RuleArgument => Rule is null ? "" : ", " + Rule;

    private string Mine => Model.Access.Stored.Replace("{0}", "this");

    private string Theirs => Model.Access.Stored.Replace("{0}", "other");

    private string DefaultComparer => $"global::System.Collections.Generic.EqualityComparer<{Model.Type}>.Default";

    private string? Rule => Model.Comparison == MemberComparison.Inferred ? $"{Library}.ContentRules.For({Mine})"
        : RuleField is null ? null
        : $"{RulesClass(type)}.{RuleField}";

    /// <summary>Named after the type, or it would hide that of a base class in which the type is nested.</summary>
    public static string RulesClass(ValueTypeModel type) => $"__{type.Shell.Name}Rules";

    public string Print(string separator) => Model.Text == MemberText.Redacted
        ? $"builder.Append(\"{separator}{Model.Name} = ***\");"
        : $"{Library}.ValueText.Append(builder.Append(\"{separator}{Model.Name} = \"), {Shown}{RuleArgument});";
}
