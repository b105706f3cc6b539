using Microsoft.Extensions.Logging;
using Unfazed;

namespace QueueWorker;

internal static partial class Log
{
    [LoggerMessage(101, LogLevel.Information, "Reading the queue {Queue}")]
    public static partial void Reading(this ILogger logger, string queue);

    [LoggerMessage(102, LogLevel.Debug, "Trying order {Id}")]
    public static partial void Trying(this ILogger logger, int id);

    [LoggerMessage(103, LogLevel.Debug, "Shipped order {Id}")]
    public static partial void Shipped(this ILogger logger, int id);

    [LoggerMessage(104, LogLevel.Warning, "Attempt {Number} failed: {Reason}")]
    public static partial void Retrying(this ILogger logger, int number, string? reason);

    [LoggerMessage(105, LogLevel.Information, "{Report}")]
    public static partial void Ended(this ILogger logger, Report report);
}
