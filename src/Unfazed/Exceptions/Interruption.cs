namespace Unfazed;

/// <summary>The one rule for exceptions that are no failure, and so pass every policy, Try and retry.</summary>
internal static class Interruption
{
    public static bool Is(Exception exception, CancellationToken token) =>
        IsCancellation(exception, token) || exception is OutOfMemoryException or ThreadInterruptedException;

    /// <summary>
    /// A token that has fired makes cancellation of whatever that caused, since clients wrap it in their own types. Under one that has
    /// not, all is someone's inner timeout. Without a token, only HttpClient's kind of timeout can be told apart.
    /// </summary>
    public static bool IsCancellation(Exception exception, CancellationToken token) => token.CanBeCanceled
        ? token.IsCancellationRequested && IsCausedByCancellation(exception)
        : exception is OperationCanceledException { InnerException: not TimeoutException };

    /// <summary>
    /// The real failures attached to a cancellation that will not be thrown, to its causes, or to further cancellations attached to
    /// those. <c>WasRetried</c> says that a retry had accepted the failure, and was waiting for its next attempt.
    /// </summary>
    public static IEnumerable<(Exception Failure, bool WasRetried)> AttachedFailures(Exception cancellation)
    {
        var seen = new HashSet<Exception>(ReferenceEqualityComparer.Instance) { cancellation };
        for (var pending = new Queue<Exception>([cancellation]); pending.TryDequeue(out var carrier);)
        {
            foreach (var (attached, seenBy) in carrier.CausalChain().SelectMany(SuppressedList.ReadAll).Where(x => seen.Add(x.Failure)))
            {
                if (seenBy == SeenBy.Nobody && IsCausedByCancellation(attached) && attached.FindCause<TimeoutException>() is null)
                {
                    pending.Enqueue(attached);
                }
                else
                {
                    yield return (attached, seenBy == SeenBy.Retry);
                }
            }
        }
    }

    /// <summary>
    /// Whether naming <typeparamref name="TException"/> asks for interruptions on purpose, as naming a base type does not.
    /// </summary>
    public static bool IsNamedBy<TException>() =>
        typeof(TException).IsAssignableTo(typeof(OperationCanceledException))
        || typeof(TException).IsAssignableTo(typeof(OutOfMemoryException))
        || typeof(TException).IsAssignableTo(typeof(ThreadInterruptedException));

    // Every branch of the causes must lead to one: an aggregate with a real failure in it is a failure.
    private static bool IsCausedByCancellation(Exception exception)
    {
        if (exception is OperationCanceledException || exception.InnerException is null)
        {
            return exception is OperationCanceledException;
        }

        bool found = false;
        var seen = new HashSet<Exception>(ReferenceEqualityComparer.Instance) { exception };
        for (var pending = new Stack<Exception>([exception]); pending.TryPop(out var next);)
        {
            if (next is OperationCanceledException)
            {
                found = true;
                continue;
            }

            if (next.InnerException is null)
            {
                return false;
            }

            foreach (var cause in next.DirectCauses().Where(seen.Add))
            {
                pending.Push(cause);
            }
        }

        return found;
    }
}
