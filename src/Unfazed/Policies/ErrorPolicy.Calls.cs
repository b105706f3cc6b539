using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Unfazed;

public partial class ErrorPolicy
{
    /// <summary>Calls <paramref name="action"/> under the policy.</summary>
    /// <returns>False if it failed and the policy handled that.</returns>
    public bool Run(Action action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Run(action, static action => action());
    }

    /// <inheritdoc cref="Run(Action)"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    public bool Run<TState>(TState state, Action<TState> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        var call = new PolicyCall(this);
        Exception failure;
        Reaction? reaction;
        try
        {
            action(state);
            return true;
        }
        catch (Exception e) when ((reaction = call.Match(e)) is not null)
        {
            failure = e;
        }

        // Not in the handler, which a rethrow would have to unwind as well.
        call.React(reaction, failure);
        return false;
    }

    /// <summary>Calls <paramref name="action"/> under the policy.</summary>
    /// <returns>Its value, or the failure that the policy handled.</returns>
    public Result<T> Try<T>(Func<T> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return Try(action, static action => action());
    }

    /// <inheritdoc cref="Try{T}(Func{T})"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)] // Many callers share this code, so a profile would guess the wrong lambda.
    public Result<T> Try<TState, T>(TState state, Func<TState, T> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        long startedAt = Timeline.Now;
        Exception failure;
        Reaction? reaction;
        try
        {
            return new(action(state));
        }
        catch (Exception e) when ((reaction = MatchInTry(e, startedAt)) is not null)
        {
            failure = e;
        }

        // Not in the handler, whose results the JIT keeps in memory on every path.
        return new(ReactInTry(reaction, failure, startedAt));
    }

    // These two are kept out of line, or each successful Try would have to clear stack space for them.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Reaction? MatchInTry(Exception exception, long startedAt) =>
        new PolicyCall(this) { StartedAt = startedAt }.Match(exception);

    [MethodImpl(MethodImplOptions.NoInlining)]
    [StackTraceHidden]
    private StoredException ReactInTry(Reaction reaction, Exception exception, long startedAt) =>
        new PolicyCall(this) { StartedAt = startedAt }.React(reaction, exception);
}
