using Microsoft.Extensions.Logging;

namespace Unfazed;

/// <summary>The app's own factory, with loggers that show suppressed exceptions.</summary>
internal sealed class ShowingLoggerFactory(ILoggerFactory inner) : ILoggerFactory
{
    // By name, since the package does not depend on Microsoft.Extensions.Telemetry.
    private readonly bool _redacts = inner.GetType().FullName == "Microsoft.Extensions.Logging.ExtendedLoggerFactory";

    public static ShowingLoggerFactory Around(ILoggerFactory factory) => factory as ShowingLoggerFactory ?? new(factory);

    public ILogger CreateLogger(string categoryName) => new ShowingLogger(inner.CreateLogger(categoryName), _redacts);

    public void AddProvider(ILoggerProvider provider) => inner.AddProvider(provider);

    public void Dispose() => inner.Dispose();
}
