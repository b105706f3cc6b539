using Microsoft.Extensions.Logging;

namespace Unfazed;

/// <summary>Adds suppressed exceptions to the entries that have some, and passes the others on as they are.</summary>
/// <param name="inner">The app's own logger.</param>
/// <param name="redacts">Whether it is the one of <c>EnableRedaction</c>, which knows its entries by the type of their state.</param>
internal sealed class ShowingLogger(ILogger inner, bool redacts) : ILogger
{
    private const string RedactableState = "Microsoft.Extensions.Logging.LoggerMessageState";

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => inner.BeginScope(state);

    public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (exception is not null && IsEnabled(logLevel) && ExceptionTree.HasSuppressed(exception) && !ShownEntry.IsShownIn(state))
        {
            Show(logLevel, eventId, state, exception, formatter);
        }
        else
        {
            inner.Log(logLevel, eventId, state, exception, formatter);
        }
    }

    private void Show<TState>(LogLevel level, EventId id, TState state, Exception exception, Func<TState, Exception?, string> formatter)
    {
        string suppressed = BoundedText.Suppressed(exception);
        if (redacts && typeof(TState).FullName == RedactableState)
        {
            // Another state would lose the classified properties, so a scope carries ours.
            using var scope = inner.BeginScope(new ShownEntry(state: null, suppressed, message: _ => ShownEntry.Property));
            inner.Log(level, id, state, exception, (same, error) => formatter(same, error) + suppressed);
        }
        else
        {
            var entry = new ShownEntry(state, suppressed, message: error => formatter(state, error) + suppressed);
            inner.Log(level, id, entry, exception, static (entry, error) => entry.Message(error));
        }
    }
}

/// <summary>Shows suppressed exceptions even if the app has since registered another factory.</summary>
internal sealed class ShowingLogger<T>(ILoggerFactory factory) : Logger<T>(ShowingLoggerFactory.Around(factory));
