using Microsoft.Extensions.Logging;

namespace Unfazed;

/// <summary>
/// Where every policy starts. Each matches all failures until <see cref="ErrorPolicy.For"/> narrows it; none matches cancellation.
/// </summary>
public static class OnError
{
    /// <summary>Goes on. The failure is in the returned <see cref="Result{T}"/>, <see cref="Report"/> or <see cref="Batch{T}"/>.</summary>
    public static ErrorPolicy Continue { get; } = new(new Rule(Reaction.GoOn));

    /// <summary>Lets the failure end the call or the run.</summary>
    public static ThrowingPolicy Throw { get; } = Continue.ThenThrow();

    /// <summary>
    /// Calls <paramref name="handler"/>, then goes on. If the handler throws, its exception wins, with the failure suppressed.
    /// </summary>
    public static ErrorPolicy Handle(Action<Exception> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return new(new Rule(new Reaction { Handler = (exception, _) => handler(exception) }));
    }

    /// <summary>
    /// Logs the failure with what is suppressed on it, then goes on. An item's index and label are logged, never the item.
    /// </summary>
    /// <param name="logger">Where to write.</param>
    /// <param name="level">The level of each entry.</param>
    /// <param name="operation">What the entry says has failed, such as "Import". Without it, the pipeline's name is used.</param>
    public static ErrorPolicy Log(ILogger logger, LogLevel level = LogLevel.Error, string? operation = null)
    {
        var log = LoggerFor(logger, level, operation);
        return new(new Rule(new Reaction { Handler = log.Write, Logger = log, Operation = operation }));
    }

    /// <summary>
    /// As <see cref="Log"/>, for the first <paramref name="count"/> failures of each exception type in each minute. How many it
    /// left out is logged when the minute, the run or the process ends, and on <see cref="ErrorPolicy.FlushLog"/>.
    /// </summary>
    /// <remarks>The counts belong to the policy and to those made from it, so create it once.</remarks>
    /// <param name="count">At least 1.</param>
    /// <param name="logger">Where to write.</param>
    /// <param name="level">The level of each entry.</param>
    /// <param name="operation">What the entry says has failed, such as "Import". Without it, the pipeline's name is used.</param>
    /// <param name="timeProvider">The clock; by default the system's.</param>
    public static ErrorPolicy LogFirst(
        int count, ILogger logger, LogLevel level = LogLevel.Error, string? operation = null, TimeProvider? timeProvider = null)
    {
        var log = LoggerFor(logger, level, operation);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        var quotas = new LogQuotas(count, log, timeProvider ?? TimeProvider.System);
        return new(new Rule(new Reaction { Handler = quotas.Write, Flush = quotas.Flush, Logger = log, Operation = operation }));
    }

    /// <summary>
    /// Throws what <paramref name="translate"/> returns. The original stays reachable: as a cause if it is one, else suppressed.
    /// </summary>
    public static ThrowingPolicy Translate(Func<Exception, Exception> translate)
    {
        ArgumentNullException.ThrowIfNull(translate);
        return new(new Rule(new Reaction { Translate = translate, Throws = true }));
    }

    private static FailureLogger LoggerFor(ILogger logger, LogLevel level, string? operation)
    {
        ArgumentNullException.ThrowIfNull(logger);
        return Enum.IsDefined(level)
            ? new(logger, level, operation)
            : throw new ArgumentOutOfRangeException(nameof(level), level, "This is not a log level.");
    }
}
