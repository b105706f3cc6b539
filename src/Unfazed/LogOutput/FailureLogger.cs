using Microsoft.Extensions.Logging;

namespace Unfazed;

/// <summary>The entries that policies write. The templates are fixed, so that users' text is only ever an argument.</summary>
internal sealed partial class FailureLogger(ILogger logger, LogLevel level, string? operation)
{
    /// <summary>How each template ends whose entry shows what is suppressed.</summary>
    public const string SuppressedHole = "{Suppressed}";

    // A number, so that a program which never logs does not load the logging assembly to lay this class out.
    private readonly int _level = (int)level;

    public bool IsEnabled => logger.IsEnabled(Level);

    // A pause has lost nothing yet, so it is no error.
    private LogLevel PauseLevel => Level is LogLevel.Error or LogLevel.Critical ? LogLevel.Warning : Level;

    private LogLevel Level => (LogLevel)_level;

    public string OperationAt(FailureSite site) => ExceptionText.OneLine(operation ?? site.Operation ?? "Operation");

    public void Write(Exception exception, FailureSite site)
    {
        if (!IsEnabled)
        {
            return;
        }

        string name = OperationAt(site);
        string suppressed = BoundedText.Suppressed(exception);
        switch (site)
        {
            case { Index: { } index, Label: { } label }:
                // The logging generator of .NET 8 would write a decimal in the current culture.
                object shown = (LabelText.IsNumber(label) && label is not decimal) || label is Guid ? label : LabelText.OneLine(label);
                LabelledItemFailed(logger, Level, exception, name, shown, index, suppressed);
                break;
            case { Index: { } index }:
                ItemFailed(logger, Level, exception, name, index, suppressed);
                break;
            case { Member: { } member }:
                MemberFailed(logger, Level, exception, name, member, suppressed);
                break;
            default:
                CallFailed(logger, Level, exception, name, suppressed);
                break;
        }
    }

    public void WriteOmitted(string name, long omitted, string exceptionType) =>
        FailuresOmitted(logger, Level, name, omitted, exceptionType);

    public void WritePaused(Exception cause, string? pipeline)
    {
        string name = OperationAt(new(Operation: pipeline));
        Paused(logger, PauseLevel, cause, name);
    }

    public void WritePauseEnded(TimeSpan pause, string? pipeline, bool hasResumed)
    {
        var (name, milliseconds) = (OperationAt(new(Operation: pipeline)), (long)pause.TotalMilliseconds);
        if (hasResumed)
        {
            Resumed(logger, PauseLevel, name, milliseconds);
        }
        else
        {
            EndedInPause(logger, PauseLevel, name, milliseconds);
        }
    }

    [LoggerMessage(EventId = 1, Message = "{Operation} failed." + SuppressedHole, SkipEnabledCheck = true)]
    private static partial void CallFailed(ILogger logger, LogLevel level, Exception exception, string operation, string suppressed);

    [LoggerMessage(EventId = 2, Message = "{Operation} failed at index {Index}." + SuppressedHole, SkipEnabledCheck = true)]
    private static partial void ItemFailed(
        ILogger logger, LogLevel level, Exception exception, string operation, long index, string suppressed);

    [LoggerMessage(EventId = 3, Message = "{Operation} failed in {Member}." + SuppressedHole, SkipEnabledCheck = true)]
    private static partial void MemberFailed(
        ILogger logger, LogLevel level, Exception exception, string operation, string member, string suppressed);

    [LoggerMessage(EventId = 4, Message = "{Operation} failed for {Label} at index {Index}." + SuppressedHole, SkipEnabledCheck = true)]
    private static partial void LabelledItemFailed(
        ILogger logger, LogLevel level, Exception exception, string operation, object label, long index, string suppressed);

    [LoggerMessage(EventId = 5, Message = "{Operation} failed {Omitted} more times with {ExceptionType}.")]
    private static partial void FailuresOmitted(ILogger logger, LogLevel level, string operation, long omitted, string exceptionType);

    [LoggerMessage(EventId = 6, Message = "{Operation} is paused for an outage.")]
    private static partial void Paused(ILogger logger, LogLevel level, Exception exception, string operation);

    [LoggerMessage(EventId = 7, Message = "{Operation} goes on after a pause of {PausedMilliseconds} ms.")]
    private static partial void Resumed(ILogger logger, LogLevel level, string operation, long pausedMilliseconds);

    [LoggerMessage(EventId = 8, Message = "{Operation} ended in an outage, after a pause of {PausedMilliseconds} ms.")]
    private static partial void EndedInPause(ILogger logger, LogLevel level, string operation, long pausedMilliseconds);
}
