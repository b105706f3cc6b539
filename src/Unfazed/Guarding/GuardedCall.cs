using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>For generated code only: one call of a <see cref="GuardedAttribute">guarded</see> member. Create it before the call.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct GuardedCall
{
    // The only field: every successful call pays for what is stored here.
    private readonly PolicyCall _call;

    /// <summary>Starts a call. The token decides what counts as cancellation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GuardedCall(ErrorPolicy policy, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(policy);
        _call = new(policy, cancellationToken);
    }

    /// <summary>For an exception filter: the failure to handle, or null if the exception must go on untouched.</summary>
    public GuardedFailure? Match(Exception exception, string member)
    {
        ArgumentNullException.ThrowIfNull(exception);
        ArgumentNullException.ThrowIfNull(member);
        return _call.Match(exception) is { } reaction ? new(_call, reaction, exception, member) : null;
    }

    /// <summary>Puts the task's completion under the policy. A task that has already succeeded is returned as it is.</summary>
    /// <exception cref="InvalidOperationException">The member returned no task.</exception>
    public Task Complete(Task? task, string member)
    {
        ArgumentNullException.ThrowIfNull(member);
        return Returned(task, member).IsCompletedSuccessfully ? task! : CompleteAsync(task.KeepingFaults(), member).AsTask();
    }

    /// <inheritdoc cref="Complete(Task, string)"/>
    public ValueTask Complete(ValueTask task, string member)
    {
        ArgumentNullException.ThrowIfNull(member);
        return task.IsCompletedSuccessfully ? task : CompleteAsync(task, member);
    }

    /// <inheritdoc cref="Complete(Task, string)"/>
    /// <remarks><paramref name="recover"/> gives the outcome after a handled failure.</remarks>
    public Task<T> Complete<T, TState>(Task<T>? task, string member, TState state, Func<GuardedFailure, TState, Task<T>> recover)
    {
        ArgumentNullException.ThrowIfNull(member);
        ArgumentNullException.ThrowIfNull(recover);
        return Returned(task, member).IsCompletedSuccessfully
            ? task!
            : CompleteAsync(task.KeepingFaults(), member, (state, recover), static (failure, x) => new(x.recover(failure, x.state)))
                .AsTask();
    }

    /// <inheritdoc cref="Complete{T, TState}(Task{T}, string, TState, Func{GuardedFailure, TState, Task{T}})"/>
    public ValueTask<T> Complete<T, TState>(
        ValueTask<T> task, string member, TState state, Func<GuardedFailure, TState, ValueTask<T>> recover)
    {
        ArgumentNullException.ThrowIfNull(member);
        ArgumentNullException.ThrowIfNull(recover);
        return task.IsCompletedSuccessfully ? task : CompleteAsync(task, member, state, recover);
    }

    internal static TTask Returned<TTask>(TTask? task, string member)
        where TTask : Task => task ?? throw new InvalidOperationException($"{member} returned null instead of a task.");

    private async ValueTask CompleteAsync(ValueTask task, string member)
    {
        try
        {
            await task.ConfigureAwait(false);
        }
        catch (Exception e) when (Match(e, member) is { } failure)
        {
            failure.Handle();
        }
    }

    private async ValueTask<T> CompleteAsync<T, TState>(
        ValueTask<T> task, string member, TState state, Func<GuardedFailure, TState, ValueTask<T>> recover)
    {
        try
        {
            return await task.ConfigureAwait(false);
        }
        catch (Exception e) when (Match(e, member) is { } failure)
        {
            failure.Handle();
            return await recover(failure, state).ConfigureAwait(false);
        }
    }
}
