using Microsoft.Extensions.Logging;

namespace Unfazed;

/// <summary>The app's own factory, with loggers that show suppressed exceptions.</summary>
/// <param name="inner">The app's own factory.</param>
/// <param name="owner">The container, if that built <paramref name="inner"/>, and so disposes it as well as this.</param>
internal sealed class ShowingLoggerFactory(ILoggerFactory inner, IServiceProvider? owner) : ILoggerFactory, IAsyncDisposable
{
    // By name, since the package does not depend on Microsoft.Extensions.Telemetry.
    private readonly bool _redacts = inner.GetType().FullName == "Microsoft.Extensions.Logging.ExtendedLoggerFactory";

    public static ShowingLoggerFactory Around(ILoggerFactory factory, IServiceProvider? owner = null) =>
        factory as ShowingLoggerFactory ?? new(factory, owner);

    public ILogger CreateLogger(string categoryName) => new ShowingLogger(inner.CreateLogger(categoryName), _redacts);

    public void AddProvider(ILoggerProvider provider) => inner.AddProvider(provider);

    public void Dispose()
    {
        if (!IsOwnerDisposing())
        {
            inner.Dispose();
        }
    }

    public ValueTask DisposeAsync()
    {
        if (inner is IAsyncDisposable later && !IsOwnerDisposing())
        {
            return later.DisposeAsync();
        }

        Dispose();
        return default;
    }

    // An app may dispose its factory to flush the log, and that call must get through. A container has no other way to say which it is.
    private bool IsOwnerDisposing()
    {
        try
        {
            owner?.GetService(typeof(IServiceProvider));
            return false;
        }
        catch (ObjectDisposedException)
        {
            return true;
        }
    }
}
