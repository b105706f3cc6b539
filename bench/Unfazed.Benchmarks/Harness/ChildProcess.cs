using System.Diagnostics;
using System.Text.Json;

namespace Unfazed.Benchmarks;

/// <summary>Runs this program again, for work that needs a JIT and a heap of its own.</summary>
internal static class ChildProcess
{
    public static T Ask<T>(params string[] arguments)
    {
        using var child = Process.Start(new ProcessStartInfo(Environment.ProcessPath!, arguments) { RedirectStandardOutput = true })!;
        string answer = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode == 0
            ? JsonSerializer.Deserialize<T>(answer)!
            : throw new InvalidOperationException($"'{string.Join(' ', arguments)}' ended with code {child.ExitCode}.");
    }

    public static void Answer<T>(T answer) => Console.WriteLine(JsonSerializer.Serialize(answer));
}
