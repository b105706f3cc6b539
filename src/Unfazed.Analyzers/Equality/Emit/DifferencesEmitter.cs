namespace Unfazed.Analyzers;

/// <summary>Writes what DifferencesFrom calls. Explicit implementations take no name that a user's type may have.</summary>
internal sealed class DifferencesEmitter(SourceWriter code, ValueTypeModel type, IEnumerable<MemberCode> compared)
{
    public static string Interface(TypeShell shell) => $"{shell.Library}.IComparedMembers<{shell.FullName}>";

    public void Write()
    {
        TypeShell shell = type.Shell;
        InheritanceModel bases = type.Inheritance;
        string finder = $"{shell.Library}.DifferenceFinder finder";
        code.Line();
        code.Line($"global::System.Type {shell.Library}.IComparedMembers.ListedType => typeof({shell.FullName});");
        code.Line();
        code.Line($"bool {shell.Library}.IComparedMembers.CompareMembers(object other, {finder}) =>");
        code.Line($"    finder.MembersOf(this, ({shell.FullName})other);");
        code.Line();
        code.Open($"bool {Interface(shell)}.CompareMembers({shell.FullName} other, {finder})");
        if (bases.MarkedBase is not null)
        {
            code.Line($"{(bases.Part == BasePart.Generated ? "bool sawAll = " : "")}finder.MembersOf<{bases.MarkedBase}>(this, other);");
        }

        if (bases.Part == BasePart.HandWrittenEquals)
        {
            code.Line("if (!base.Equals((object)other)) finder.Whole(this, other);");
        }

        foreach (string name in bases.RecordMembers)
        {
            code.Line($"finder.Member(\"{name}\", this.{SymbolText.Identifier(name)}, other.{SymbolText.Identifier(name)});");
        }

        foreach (MemberCode member in compared)
        {
            code.Line(member.FindDifferences);
        }

        code.Line($"return {bases.Part switch { BasePart.Generated => "sawAll", BasePart.PlainRecord => "false", _ => "true" }};");
        code.Close();
    }
}
