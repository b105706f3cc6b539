using System.Collections;

namespace Unfazed;

/// <summary>Sequence operators for nulls, options and pairs. Each checks its arguments at the call and reads its source once.</summary>
/// <remarks>
/// If a lambda or the source throws and disposing the enumerator then throws too, the second is suppressed on the first.
/// A failure of a PLINQ source is thrown as itself, with the others suppressed.
/// </remarks>
public static partial class Sequence
{
    /// <summary>A sequence of the one value, or an empty one for null.</summary>
    public static IEnumerable<T> OfNullable<T>(T? value)
        where T : class => Option.FromNullable(value).AsEnumerable();

    /// <summary>A sequence of the one value, or an empty one for null.</summary>
    public static IEnumerable<T> OfNullable<T>(T? value)
        where T : struct => Option.FromNullable(value).AsEnumerable();

    /// <summary>The remaining elements of an enumerator, lazily. Reading the sequence disposes the enumerator.</summary>
    /// <remarks>Reading it a second time throws <see cref="InvalidOperationException"/>.</remarks>
    public static IEnumerable<T> Of<T>(IEnumerator<T> enumerator)
    {
        ArgumentNullException.ThrowIfNull(enumerator);
        var unread = enumerator;
        return new Opening<T>(() => Interlocked.Exchange(ref unread, null)
            ?? throw new InvalidOperationException("A sequence made of an enumerator can be read only once."));
    }

    /// <summary>A lazy sequence that calls <paramref name="source"/> each time it is read, and not before.</summary>
    /// <remarks>Reading it throws <see cref="InvalidOperationException"/> if <paramref name="source"/> returns null.</remarks>
    public static IEnumerable<T> Defer<T>(Func<IEnumerable<T>> source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return new Opening<T>(
            () => Reader.Open(source() ?? throw new InvalidOperationException("The lambda returned null instead of a sequence.")));
    }

    /// <summary>The source itself, or an empty sequence for null.</summary>
    public static IEnumerable<T> OrEmpty<T>(this IEnumerable<T>? source) => source ?? [];

    /// <summary>Calls <paramref name="action"/> on each element, or <paramref name="ifEmpty"/> once. Eager; does not buffer.</summary>
    public static void ForEachOrElse<T>(this IEnumerable<T> source, Action<T> action, Action ifEmpty)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(ifEmpty);
        var run = Read(source, (Action: action, Any: false), static (ref run, item) =>
        {
            run.Action(item);
            run.Any = true;
            return true;
        });
        if (!run.Any)
        {
            ifEmpty();
        }
    }

    private static TState Read<T, TState>(IEnumerable<T> source, TState state, Reader.Step<TState, T> step)
    {
        ArgumentNullException.ThrowIfNull(source);
        Reader.Read(source, ref state, step);
        return state;
    }

    private sealed class Opening<T>(Func<IEnumerator<T>> open) : IEnumerable<T>
    {
        public IEnumerator<T> GetEnumerator() => open();

        IEnumerator IEnumerable.GetEnumerator() => open();
    }
}
