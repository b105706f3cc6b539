namespace Unfazed.Analyzers;

/// <summary>Writes a generated file around its members. All generated code keeps to C# 8.</summary>
internal static class ShellEmitter
{
    public static void Write(SourceWriter code, TypeShell shell, IEnumerable<string> interfaces, Action writeMembers)
    {
        if (shell.SilencedWarnings.Count > 0)
        {
            code.Line("#pragma warning disable " + string.Join(", ", shell.SilencedWarnings));
        }

        foreach (string alias in shell.Aliases)
        {
            code.Line($"extern alias {alias};");
        }

        code.Line();
        List<string> headers = shell.Namespace is null ? [.. shell.Declarations] : [$"namespace {shell.Namespace}", .. shell.Declarations];
        headers[headers.Count - 1] += " : " + string.Join(", ", interfaces);
        headers.ForEach(code.Open);
        writeMembers();
        headers.ForEach(_ => code.Close());
    }
}
