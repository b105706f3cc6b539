using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Unfazed;

/// <summary>Suppressed exceptions, causes and rethrowing. Every member is thread-safe, and ends on cyclic or very deep chains.</summary>
public static class ExceptionExtensions
{
    /// <summary>Attaches <paramref name="other"/>, a failure that cannot be thrown because this one is.</summary>
    /// <remarks>
    /// Attaching an exception to itself, or twice, does nothing. An exception keeps 1,000 and counts the rest.
    /// A summary is written to <see cref="Exception.Data"/> under the key <c>Unfazed.Suppressed</c>.
    /// </remarks>
    public static void AddSuppressed(this Exception exception, Exception other)
    {
        ArgumentNullException.ThrowIfNull(exception);
        ArgumentNullException.ThrowIfNull(other);
        SuppressedList.Attach(exception, [other]);
    }

    /// <summary>A snapshot of the attached exceptions, oldest first.</summary>
    /// <remarks>Inside a policy's handler, it leaves out those that the handler of an earlier call has read.</remarks>
    public static IReadOnlyList<Exception> GetSuppressed(this Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        return SuppressedList.Read(exception).Kept;
    }

    /// <summary>The exception with its causes and everything suppressed on any of them, each once and with its trace.</summary>
    public static string ToFullString(this Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        return ExceptionText.Full(exception);
    }

    /// <summary>The exception and its inner exceptions, lazily: outermost first, depth first through aggregates, each once.</summary>
    public static IEnumerable<Exception> CausalChain(this Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        return Walk(exception);

        static IEnumerable<Exception> Walk(Exception outermost)
        {
            var seen = new HashSet<Exception>(ReferenceEqualityComparer.Instance);
            var pending = new Stack<Exception>([outermost]);
            while (pending.TryPop(out var next))
            {
                if (seen.Add(next))
                {
                    yield return next;
                    foreach (var cause in next.DirectCauses().Reverse())
                    {
                        pending.Push(cause);
                    }
                }
            }
        }
    }

    /// <summary>The innermost exception, following the first member of each aggregate.</summary>
    public static Exception RootCause(this Exception exception) => Peel(exception, static _ => true);

    /// <summary>The first <typeparamref name="TException"/> in the <see cref="CausalChain"/>, or null.</summary>
    public static TException? FindCause<TException>(this Exception exception)
        where TException : Exception => exception.CausalChain().OfType<TException>().FirstOrDefault();

    /// <summary>The exception inside any <see cref="TargetInvocationException"/> and one-item <see cref="AggregateException"/>.</summary>
    public static Exception Unwrap(this Exception exception) =>
        Peel(exception, static outer => outer is TargetInvocationException or AggregateException { InnerExceptions.Count: 1 });

    /// <summary>
    /// Throws the exception with its original frames. Write <c>throw e.Rethrow();</c> so that the compiler sees the exit.
    /// </summary>
    /// <remarks>Each call starts again from the trace that the first one found, so the trace does not grow.</remarks>
    [DoesNotReturn]
    [StackTraceHidden]
    public static Exception Rethrow(this Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        throw OriginalTrace.OfRethrown.Throw(exception);
    }

    /// <summary>For an exception that takes another's place: suppresses the original on it, unless that would add nothing.</summary>
    internal static void KeepReachable(this Exception replacement, Exception original)
    {
        if (replacement.IsCausedBy(original))
        {
            return;
        }

        // A mere wrapper says nothing new, and each wait on a cached task would leave one more on its fault.
        var wrappers = original.CausalChain().TakeWhile(outer => !ReferenceEquals(outer, replacement));
        if (!ReferenceEquals(original.Unwrap(), replacement) || wrappers.Any(wrapper => SuppressedList.ReadAll(wrapper).Length > 0))
        {
            replacement.AddSuppressed(original);
        }
    }

    internal static bool IsCausedBy(this Exception exception, Exception cause) =>
        exception.InnerException is not null && exception.CausalChain().Contains(cause, ReferenceEqualityComparer.Instance);

    internal static IEnumerable<Exception> DirectCauses(this Exception exception) => exception switch
    {
        AggregateException aggregate => aggregate.InnerExceptions,
        { InnerException: { } inner } => [inner],
        _ => [],
    };

    private static Exception Peel(Exception exception, Func<Exception, bool> isWrapper)
    {
        ArgumentNullException.ThrowIfNull(exception);
        var seen = new HashSet<Exception>(ReferenceEqualityComparer.Instance) { exception };
        while (isWrapper(exception) && exception.InnerException is { } inner && seen.Add(inner))
        {
            exception = inner;
        }

        return exception;
    }
}
