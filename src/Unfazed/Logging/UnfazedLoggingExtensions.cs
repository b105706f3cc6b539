using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Unfazed;

/// <summary>Makes an app's log show suppressed exceptions.</summary>
public static class UnfazedLoggingExtensions
{
    /// <summary>
    /// Adds what is suppressed on an entry's exception, or on its causes, to the entry's message and as the property
    /// <c>SuppressedExceptions</c>. It covers every provider, whenever that is added, and the host's own entries too.
    /// </summary>
    /// <remarks>
    /// Call it after anything that replaces the <see cref="ILoggerFactory"/>, as <c>UseSerilog</c> does. Called before, it reaches
    /// only the entries of an <see cref="ILogger{TCategoryName}"/>.
    /// </remarks>
    /// <exception cref="InvalidOperationException">The builder's services have no <see cref="ILoggerFactory"/>.</exception>
    public static ILoggingBuilder ShowSuppressedExceptions(this ILoggingBuilder logging)
    {
        ArgumentNullException.ThrowIfNull(logging);
        var services = logging.Services;

        // Wrapping the providers would miss later ones, and would hide their types from the filters that name them.
        var factory = InEffect(services, typeof(ILoggerFactory))
            ?? throw new InvalidOperationException("There is no ILoggerFactory to extend. Call this inside AddLogging.");
        services[services.IndexOf(factory)] = Wrap(factory, services);

        if (InEffect(services, typeof(ILogger<>)) is { } typed && typed.ImplementationType == typeof(Logger<>))
        {
            services[services.IndexOf(typed)] = new(typeof(ILogger<>), typeof(ShowingLogger<>), typed.Lifetime);
        }

        return logging;
    }

    private static ServiceDescriptor? InEffect(IServiceCollection services, Type type) =>
        services.LastOrDefault(service => service.ServiceType == type && !service.IsKeyedService);

    private static ServiceDescriptor Wrap(ServiceDescriptor factory, IServiceCollection services)
    {
        // An instance stays one, since the container must not dispose what it was handed.
        if (factory.ImplementationInstance is ILoggerFactory instance)
        {
            return ServiceDescriptor.Singleton<ILoggerFactory>(ShowingLoggerFactory.Around(instance));
        }

        if (factory.ImplementationType is { } type)
        {
            // The container goes on building it, and so chooses the same constructor as before.
            services.Add(new(type, type, factory.Lifetime));
            return Showing(provider => ShowingLoggerFactory.Around((ILoggerFactory)provider.GetRequiredService(type), owner: provider));
        }

        return Showing(provider => ShowingLoggerFactory.Around((ILoggerFactory)factory.ImplementationFactory!(provider)));

        ServiceDescriptor Showing(Func<IServiceProvider, object> create) => new(typeof(ILoggerFactory), create, factory.Lifetime);
    }
}
