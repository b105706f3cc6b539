using System.Collections.ObjectModel;

namespace Unfazed;

/// <summary>The failures that a report kept, and how many there were in all.</summary>
/// <param name="kept">In source order.</param>
/// <param name="total">How many there were, kept or not.</param>
/// <param name="causes">The tally of them all. A list that keeps every failure needs none, and counts when it is asked.</param>
internal sealed class FailureList(IList<Failure> kept, long total, CauseCount[]? causes = null) : ReadOnlyCollection<Failure>(kept)
{
    private long _uncounted = total - kept.Count;

    public long Total => total;

    public IEnumerable<CauseCount> Causes => causes ?? CauseTally.Of(this);

    private IEnumerable<Exception> Exceptions => this.Select(failure => failure.Exception);

    public void AttachTo(Exception ending) => SuppressedList.AttachSeen(ending, Exceptions, total - Count);

    public Exception ThrowFirst()
    {
        // Those that were not kept are counted on the first throw only.
        SuppressedList.AttachSeen(this[0].Exception, Exceptions, Interlocked.Exchange(ref _uncounted, 0));
        throw this[0].Error.Throw();
    }
}
