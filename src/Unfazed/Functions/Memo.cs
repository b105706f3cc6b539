using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A least-recently-used cache in front of a function, which never runs under the lock.</summary>
internal sealed class Memo<T, TResult>
{
    private readonly Func<T, TResult> _function;
    private readonly int _capacity;
    private readonly Lock _gate = new();

    // The tuple lets a key be null. Running calls are kept apart from the results, so that eviction cannot make a key run twice at once.
    private readonly Dictionary<ValueTuple<T>, Call> _running = [];
    private readonly Dictionary<ValueTuple<T>, LinkedListNode<(T Key, TResult Value)>> _kept = [];
    private readonly LinkedList<(T Key, TResult Value)> _newestFirst = [];

    public Memo(Func<T, TResult> function, int capacity)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(capacity);
        (_function, _capacity) = (function, capacity);
    }

    public TResult Get(T key) => Get(key, out _);

    /// <param name="key">The function's argument.</param>
    /// <param name="isShared">Whether the result comes from another caller's call of the function.</param>
    public TResult Get(T key, out bool isShared)
    {
        isShared = true;
        while (true)
        {
            Call? call;
            bool isMine = false;
            lock (_gate)
            {
                if (Recall(key).TryGetValue(out var value))
                {
                    return value;
                }

                // An ended call is still here only if the function changed its key's hash code.
                if (!_running.TryGetValue(new(key), out call) || call.HasEnded)
                {
                    _running[new(key)] = call = new();
                    isMine = true;
                }
            }

            if (isMine)
            {
                isShared = false;
                return Run(key, call);
            }

            if (!call.TryWait())
            {
                // Recursion that never ends gets an exception rather than ending the process.
                RuntimeHelpers.EnsureSufficientExecutionStack();
                isShared = false;
                return _function(key);
            }

            if (call.Outcome.IsSuccess || !SharedCall.WasInterrupted(call.Outcome.Error))
            {
                return call.Outcome.ValueOrThrow();
            }
        }
    }

    private Option<TResult> Recall(T key)
    {
        if (!_kept.TryGetValue(new(key), out var node))
        {
            return default;
        }

        if (node.Value.Value is Task { IsCompleted: true, IsCompletedSuccessfully: false })
        {
            Forget(node);
            return default;
        }

        _newestFirst.Remove(node);
        _newestFirst.AddFirst(node);
        return Option.Some(node.Value.Value);
    }

    private TResult Run(T key, Call call)
    {
        try
        {
            var value = _function(key);
            call.Outcome = Result.Success(value);
            return value;
        }
        catch (Exception e) when (call.NoteFailure(e))
        {
            throw;
        }
        finally
        {
            try
            {
                Store(key, call.Outcome.ToOption());
            }
            finally
            {
                call.End();
            }
        }
    }

    private void Store(T key, Option<TResult> outcome)
    {
        lock (_gate)
        {
            _running.Remove(new(key));
            if (outcome.TryGetValue(out var value))
            {
                if (_newestFirst.Count == _capacity)
                {
                    Forget(_newestFirst.Last!);
                }

                _kept[new(key)] = _newestFirst.AddFirst((key, value));
            }
        }
    }

    private void Forget(LinkedListNode<(T Key, TResult Value)> node)
    {
        _kept.Remove(new(node.Value.Key));
        _newestFirst.Remove(node);
    }

    private sealed class Call : SharedCall
    {
        public Result<TResult> Outcome { get; set; }

        /// <summary>Always false. Catching and rethrowing at each level of a deep recursion could overflow the stack.</summary>
        public bool NoteFailure(Exception exception)
        {
            Outcome = new(StoredException.Caught(exception));
            return false;
        }
    }
}
