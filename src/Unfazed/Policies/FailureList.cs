using System.Collections.ObjectModel;

namespace Unfazed;

/// <summary>The failures that a report kept, and how many there were in all.</summary>
internal sealed class FailureList(IList<Failure> kept, long total) : ReadOnlyCollection<Failure>(kept)
{
    private long _uncounted = total - kept.Count;

    public long Total => total;

    private IEnumerable<Exception> Exceptions => this.Select(failure => failure.Exception);

    public void AttachTo(Exception ending) => SuppressedList.AttachSeen(ending, Exceptions, total - Count);

    public Exception ThrowFirst()
    {
        // Those that were not kept are counted on the first throw only.
        SuppressedList.AttachSeen(this[0].Exception, Exceptions, Interlocked.Exchange(ref _uncounted, 0));
        throw this[0].Error.Throw();
    }
}
