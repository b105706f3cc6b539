namespace Unfazed.Tests.Docs;

public class ExceptionExamples
{
    [Fact]
    public void The_failure_that_mattered_is_thrown_and_carries_the_other()
    {
        static void Write() => throw new IOException("Write failed.");
        static void Close() => throw new InvalidOperationException("Close failed.");
        var log = new StringWriter();

        // begin-snippet: two-failures
        try
        {
            Resource.TryFinally(Write, Close);   // both throw
        }
        catch (IOException e)                    // the one from Write
        {
            IReadOnlyList<Exception> others = e.GetSuppressed();   // the one from Close
            log.WriteLine($"{others.Count + 1} failures: {e.ToFullString()}");
        }
        // end-snippet

        Assert.Matches("(?s)^2 failures: System.IO.IOException: Write failed.*Suppressed: .*Close failed", log.ToString());
    }
}
