using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Unfazed.Tests.Observing;

public class CrashTests
{
    private const string CrashVariable = "UNFAZED_TEST_CRASH";

    [Fact]
    public async Task One_line_makes_a_crash_show_what_is_suppressed()
    {
        var start = new ProcessStartInfo(Environment.ProcessPath) { RedirectStandardError = true, Environment = { [CrashVariable] = "1" } };
        using var process = Process.Start(start);

        string error = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();

        Assert.NotEqual(0, process.ExitCode);
        Assert.Matches("(?s)System.IO.IOException: first.*Suppressed: System.FormatException: second", error);
    }

    [Fact]
    public void One_line_makes_a_failed_test_show_what_is_suppressed()
    {
        var failure = Throwing.Caught(() =>
        {
            // begin-snippet: observing-test
            OnError.Handle(e => Assert.Fail(e.ToFullString())).Run(CodeUnderTest);
            // end-snippet
        });

        Assert.Contains("Suppressed: System.FormatException: second", failure.Message);
    }

    /// <summary>Makes the process that the test starts crash before it runs any test.</summary>
    [ModuleInitializer]
    internal static void CrashIfAsked()
    {
        if (Environment.GetEnvironmentVariable(CrashVariable) is not null)
        {
            // begin-snippet: observing-crash
            AppDomain.CurrentDomain.UnhandledException += (_, e) =>
                Console.Error.WriteLine((e.ExceptionObject as Exception)?.ToFullString());
            // end-snippet
            CodeUnderTest();
        }
    }

    private static void CodeUnderTest() =>
        OnError.Continue.RunAll(() => throw new IOException("first"), () => throw new FormatException("second")).ThrowIfFailed();
}
