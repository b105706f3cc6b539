namespace Unfazed;

/// <summary>The one rule for exceptions that are no failure, and so pass every policy, Try and retry.</summary>
internal static class Interruption
{
    public static bool Is(Exception exception, CancellationToken token) =>
        IsCancellation(exception, token) || exception is OutOfMemoryException or ThreadInterruptedException;

    /// <summary>
    /// With a token, anything else is someone's inner timeout. Without one, only HttpClient's kind of timeout can be told apart.
    /// </summary>
    public static bool IsCancellation(Exception exception, CancellationToken token) =>
        exception is OperationCanceledException
        && (token.CanBeCanceled ? token.IsCancellationRequested : exception.InnerException is not TimeoutException);

    /// <summary>The real failures attached to a cancellation that will not be thrown, or to further cancellations attached to it.</summary>
    public static IEnumerable<Exception> FailuresOn(Exception cancellation)
    {
        var seen = new HashSet<Exception>(ReferenceEqualityComparer.Instance) { cancellation };
        for (var pending = new Queue<Exception>([cancellation]); pending.TryDequeue(out var carrier);)
        {
            foreach (var attached in carrier.GetSuppressed().Where(seen.Add))
            {
                if (IsCancellation(attached, default))
                {
                    pending.Enqueue(attached);
                }
                else
                {
                    yield return attached;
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
}
