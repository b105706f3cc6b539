using System.Threading.Tasks.Sources;

namespace Unfazed;

/// <summary>
/// Gives the caller the <see cref="AmbientChange"/> of a scope's cleanups. Call it from no async method, which would undo that again.
/// </summary>
internal static class ScopeClosing
{
    public static ValueTask<T> WithResult<T>(AsyncResourceScope scope, ValueTask<T> closing)
    {
        if (!closing.IsCompleted)
        {
            return new(new Pending<T>(scope, closing.AsTask()), 0);
        }

        scope.AmbientChange?.Repeat();
        return closing;
    }

    public static ValueTask WithoutResult(AsyncResourceScope scope, ValueTask<bool> closing)
    {
        if (!closing.IsCompleted)
        {
            return new(new Pending<bool>(scope, closing.AsTask()), 0);
        }

        scope.AmbientChange?.Repeat();
        return closing.IsCompletedSuccessfully ? default : new(closing.AsTask());
    }

    /// <summary>A view of a task that runs whether or not it is awaited. Only <c>GetResult</c> is called in the awaiter's flow.</summary>
    private sealed class Pending<T>(AsyncResourceScope scope, Task<T> closing) : IValueTaskSource<T>, IValueTaskSource
    {
        public ValueTaskSourceStatus GetStatus(short token) => closing.Status switch
        {
            TaskStatus.RanToCompletion => ValueTaskSourceStatus.Succeeded,
            TaskStatus.Faulted => ValueTaskSourceStatus.Faulted,
            TaskStatus.Canceled => ValueTaskSourceStatus.Canceled,
            _ => ValueTaskSourceStatus.Pending,
        };

        public void OnCompleted(Action<object?> continuation, object? state, short token, ValueTaskSourceOnCompletedFlags flags)
        {
            var awaiter = closing.ConfigureAwait(flags.HasFlag(ValueTaskSourceOnCompletedFlags.UseSchedulingContext)).GetAwaiter();
            if (flags.HasFlag(ValueTaskSourceOnCompletedFlags.FlowExecutionContext))
            {
                awaiter.OnCompleted(() => continuation(state));
            }
            else
            {
                awaiter.UnsafeOnCompleted(() => continuation(state));
            }
        }

        public T GetResult(short token)
        {
            try
            {
                return closing.GetAwaiter().GetResult();
            }
            finally
            {
                scope.AmbientChange?.Repeat();
            }
        }

        void IValueTaskSource.GetResult(short token) => GetResult(token);
    }
}
