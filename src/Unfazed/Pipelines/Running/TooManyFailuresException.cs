namespace Unfazed;

/// <summary>
/// A pipeline met more failures than its <c>MaxFailures</c> or <c>MaxFailureRate</c> allows. The inner exception is the first failure.
/// </summary>
public sealed class TooManyFailuresException : Exception
{
    internal TooManyFailuresException(string message, Report report)
        : base(message, report.Failures[0].Exception) => Report = report;

    /// <summary>The run so far, the last failure included. Under <c>MaxFailures(count)</c> it keeps up to 10,000 failures.</summary>
    public Report Report { get; }
}
