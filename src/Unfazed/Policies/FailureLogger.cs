using Microsoft.Extensions.Logging;

namespace Unfazed;

/// <summary>The handler of <see cref="OnError.Log"/>. The templates are fixed, so that users' text is only ever an argument.</summary>
internal sealed partial class FailureLogger(ILogger logger, LogLevel level, string operation)
{
    public void Write(Exception exception, FailureSite site)
    {
        if (!logger.IsEnabled(level))
        {
            return;
        }

        // Sinks print Exception.ToString(), which knows nothing of suppressed exceptions.
        string suppressed = ExceptionText.Suppressed(exception) is { Length: > 0 } text ? Environment.NewLine + text : "";
        if (site.Index is { } index)
        {
            ItemFailed(logger, level, exception, operation, index, suppressed);
        }
        else if (site.Member is { } member)
        {
            MemberFailed(logger, level, exception, operation, member, suppressed);
        }
        else
        {
            CallFailed(logger, level, exception, operation, suppressed);
        }
    }

    [LoggerMessage(EventId = 1, Message = "{Operation} failed.{Suppressed}", SkipEnabledCheck = true)]
    private static partial void CallFailed(ILogger logger, LogLevel level, Exception exception, string operation, string suppressed);

    [LoggerMessage(EventId = 2, Message = "{Operation} failed at index {Index}.{Suppressed}", SkipEnabledCheck = true)]
    private static partial void ItemFailed(
        ILogger logger, LogLevel level, Exception exception, string operation, long index, string suppressed);

    [LoggerMessage(EventId = 3, Message = "{Operation} failed in {Member}.{Suppressed}", SkipEnabledCheck = true)]
    private static partial void MemberFailed(
        ILogger logger, LogLevel level, Exception exception, string operation, string member, string suppressed);
}
