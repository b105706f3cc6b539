namespace Unfazed.Analyzers;

/// <summary>Writes ToString and PrintMembers. Classes share the records' protocol, so a plain derived record keeps a secret too.</summary>
internal sealed class TextEmitter(SourceWriter code, ValueTypeModel type, IEnumerable<MemberCode> members, string readOnly)
{
    public void Write()
    {
        if (type.WritesToString)
        {
            code.Line();
            code.Line("/// <inheritdoc/>");
            code.Line($"public {readOnly}override string ToString() =>");
            code.Line(
                $"    global::Unfazed.ValueText.Describe(this, \"{type.Name}\", static (value, builder) => value.PrintMembers(builder));");
        }

        if (type.WritesPrintMembers)
        {
            WritePrintMembers([.. members.Where(member => member.Model.Text != MemberText.Inherited)]);
        }
    }

    private void WritePrintMembers(MemberCode[] printed)
    {
        bool isDerived = type.Inheritance.Parent is not null;
        string modifiers = isDerived ? "protected override " : type.IsSealed ? "private " + readOnly : "protected virtual ";
        code.Line();
        code.Line("/// <summary>Appends the members' names and values, and says whether there were any.</summary>");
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
