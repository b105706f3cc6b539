using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace Unfazed;

/// <summary>An exception kept for later, which can be thrown any number of times without its trace growing.</summary>
internal readonly struct StoredException
{
    // An ExceptionDispatchInfo, a bare Exception, or either in a Handled: one field, to keep Result small.
    private readonly object? _stored;

    private StoredException(object stored) => _stored = stored;

    /// <summary>Null only for <c>default</c>.</summary>
    public Exception? Exception => Unmarked is ExceptionDispatchInfo caught ? caught.SourceException : (Exception?)Unmarked;

    /// <summary>Null unless the exception was caught.</summary>
    public ExceptionDispatchInfo? Captured => Unmarked as ExceptionDispatchInfo;

    private object? Unmarked => _stored is Handled handled ? handled.Stored : _stored;

    private object[] Policies => _stored is Handled handled ? handled.Policies : [];

    /// <summary>Keeps an exception that was just caught, with every frame up to the catch.</summary>
    public static StoredException Caught(Exception exception) => new(ExceptionDispatchInfo.Capture(exception));

    /// <summary>
    /// Keeps an exception that the user handed over, which may be shared and may never have been thrown. Allocates nothing.
    /// </summary>
    public static StoredException Given(Exception exception) => new(exception);

    public bool IsHandledBy(object policy) => Policies.Contains(policy);

    /// <summary>A copy that remembers that the policy has reacted to it. Other holders of the same failure are not affected.</summary>
    public StoredException HandledBy(object policy) => IsHandledBy(policy) ? this : new(new Handled(Unmarked!, [.. Policies, policy]));

    [DoesNotReturn]
    [StackTraceHidden]
    public Exception Throw()
    {
        Captured?.Throw();
        throw OriginalTrace.OfStored.Throw(Exception!);
    }

    private sealed record Handled(object Stored, object[] Policies);
}
