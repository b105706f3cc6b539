namespace Unfazed;

/// <summary>A pipeline met one failure more than its <c>MaxFailures</c> allows. The inner exception is the first failure.</summary>
public sealed class TooManyFailuresException : Exception
{
    internal TooManyFailuresException(Report report)
        : base($"The run stopped at failure {report.Failed}: MaxFailures is {report.Failed - 1}.", report.Failures[0].Exception) =>
            Report = report;

    /// <summary>The run so far, with every failure, the last one included.</summary>
    public Report Report { get; }
}
