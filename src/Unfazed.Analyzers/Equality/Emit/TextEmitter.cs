namespace Unfazed.Analyzers;

/// <summary>Writes ToString and PrintMembers. Classes share the records' protocol, so a plain derived record keeps a secret too.</summary>
internal sealed class TextEmitter(SourceWriter code, ValueTypeModel type, IEnumerable<MemberCode> members, string readOnly)
{
    // It lets a derived type in another assembly tell these members from ones that a user wrote.
    private const string Generated = "[global::System.Runtime.CompilerServices.CompilerGenerated]";

    private const string Printer = "(value, builder) => value.PrintMembers(builder)";

    public void Write()
    {
        if (type.WritesToString)
        {
            code.Line();
            code.Line("/// <inheritdoc/>");
            code.Line(Generated);
            code.Line($"public {readOnly}override string ToString() =>");
            code.Line($"    {type.Shell.Library}.ValueText.Describe(this, \"{type.Shell.Name}\", {Printer});");
        }

        if (type.WritesPrintMembers)
        {
            WritePrintMembers([.. members.Where(member => member.Model.Text is MemberText.Shown or MemberText.Redacted)]);
        }
    }

    private void WritePrintMembers(MemberCode[] printed)
    {
        bool isDerived = type.Inheritance.CallsParent;
        string modifiers = type.Inheritance.Parent is not null ? "protected override "
            : type.IsSealed ? "private " + readOnly
            : "protected virtual ";
        code.Line();
        code.Line("/// <summary>Appends the members' names and values, and says whether there were any.</summary>");
        code.Line(Generated);
        code.Open($"{modifiers}bool PrintMembers(global::System.Text.StringBuilder builder)");
        if (isDerived && printed.Length > 0)
        {
            code.Line("if (base.PrintMembers(builder)) builder.Append(\", \");");
        }

        for (int i = 0; i < printed.Length; i++)
        {
            code.Line(printed[i].Print(separator: i == 0 ? "" : ", "));
        }

        code.Line($"return {(printed.Length > 0 ? "true" : isDerived ? "base.PrintMembers(builder)" : "false")};");
        code.Close();
    }
}
