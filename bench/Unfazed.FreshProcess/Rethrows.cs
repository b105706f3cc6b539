using Microsoft.Extensions.Logging;

namespace Unfazed.FreshProcess;

/// <summary>
/// Calls that fail, are logged and go on to the caller. So many in one process, because the cost to watch is the collector's.
/// </summary>
internal static partial class Rethrows
{
    private static readonly FormattingLogger Logger = new();

    public static long WithPolicy(int calls)
    {
        var policy = OnError.Log(Logger).ThenThrow();
        return CountFailures(calls, () => policy.Run(Fail));
    }

    public static long ByHand(int calls) => CountFailures(calls, () =>
    {
        try
        {
            Fail();
        }
        catch (Exception e)
        {
            LogFailure(Logger, e);
            throw;
        }
    });

    private static long CountFailures(int calls, Action call)
    {
        long failures = 0;
        for (int i = 0; i < calls; i++)
        {
            try
            {
                call();
            }
            catch (IOException)
            {
                failures++;
            }
        }

        return failures;
    }

    private static void Fail() => throw new IOException("The disk is full.");

    [LoggerMessage(LogLevel.Error, "The call failed.")]
    private static partial void LogFailure(ILogger logger, Exception exception);

    /// <summary>Formats the message and nothing else, so that the sink's cost does not hide the library's.</summary>
    private sealed class FormattingLogger : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            formatter(state, exception);
    }
}
