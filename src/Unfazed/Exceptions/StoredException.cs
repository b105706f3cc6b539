using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace Unfazed;

/// <summary>An exception kept for later, which can be thrown any number of times without its trace growing.</summary>
internal readonly struct StoredException
{
    // An ExceptionDispatchInfo or a bare Exception, in one field to keep Result small.
    private readonly object? _stored;

    private StoredException(object stored) => _stored = stored;

    /// <summary>Null only for <c>default</c>.</summary>
    public Exception? Exception => _stored is ExceptionDispatchInfo caught ? caught.SourceException : (Exception?)_stored;

    /// <summary>The same object for every copy of one catch, and null for an exception that was handed over.</summary>
    public object? Catch => _stored as ExceptionDispatchInfo;

    /// <summary>Keeps an exception that was just caught, with every frame up to the catch.</summary>
    public static StoredException Caught(Exception exception) => new(ExceptionDispatchInfo.Capture(exception));

    /// <summary>
    /// Keeps an exception that the user handed over, which may be shared and may never have been thrown. Allocates nothing.
    /// </summary>
    public static StoredException Given(Exception exception) => new(exception);

    [DoesNotReturn]
    [StackTraceHidden]
    public Exception Throw()
    {
        (_stored as ExceptionDispatchInfo)?.Throw();
        throw OriginalTrace.OfStored.Throw(Exception!);
    }
}
