using System.ComponentModel;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Unfazed;

/// <summary>For generated code only: a guarded member's exception that the policy matches. It belongs to one call.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GuardedFailure
{
    private readonly PolicyCall _call;
    private readonly Reaction _reaction;
    private readonly string _member;
    private StoredException _error;

    internal GuardedFailure(PolicyCall call, Reaction reaction, Exception exception, string member)
    {
        _call = call;
        _reaction = reaction;
        _member = member;
        _error = StoredException.Given(exception);
    }

    /// <summary>Lets the policy react, which may throw. Call it first in the catch block.</summary>
    [StackTraceHidden]
    public void Handle() => _error = _call.React(_reaction, _error.Exception!, new FailureSite(Member: _member));

    /// <summary>Throws the failure with its original frames, for a member that has no honest value.</summary>
    [DoesNotReturn]
    [StackTraceHidden]
    public Exception Rethrow() => _error.Throw();

    /// <summary>The failure as a member's result.</summary>
    public Result<T> ToResult<T>() => new(_error);

    /// <summary>The outcome for an unconstrained <c>T?</c>, which is a plain <c>int</c> where <typeparamref name="T"/> is one.</summary>
    [StackTraceHidden]
    public T? NullOrRethrow<T>() => default(T) is null ? default : throw Rethrow();

    /// <summary>Always false: for a filter that suppresses the failure on what its fallback throws.</summary>
    public bool AttachTo(Exception fromFallback)
    {
        ArgumentNullException.ThrowIfNull(fromFallback);
        return ExceptionFilter.Attach(fromFallback, _error.Exception!);
    }

    /// <summary>Awaits a fallback's task, and suppresses the failure on what that throws.</summary>
    /// <exception cref="InvalidOperationException">The fallback returned no task.</exception>
    public Task<T> Follow<T>(Task<T>? fallback) =>
        Follow(GuardedCall.Returned(fallback, $"The fallback of {_member}").KeepingFaults()).AsTask();

    /// <inheritdoc cref="Follow{T}(Task{T})"/>
    public async ValueTask<T> Follow<T>(ValueTask<T> fallback)
    {
        try
        {
            return await fallback.ConfigureAwait(false);
        }
        catch (Exception e) when (AttachTo(e))
        {
            throw;
        }
    }
}
