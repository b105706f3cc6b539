using System.Collections.ObjectModel;

namespace Unfazed;

/// <summary>The failures that a report kept, and how many there were in all.</summary>
internal sealed class FailureList(IList<Failure> kept, long total) : ReadOnlyCollection<Failure>(kept)
{
    private bool _attached;

    public long Total => total;

    public void AttachTo(Exception ending) => SuppressedList.Attach(ending, this.Select(failure => failure.Exception), total - Count);

    public Exception ThrowFirst()
    {
        lock (Items)
        {
            // Only once: those that are counted but not kept would be counted again.
            if (!_attached)
            {
                AttachTo(this[0].Exception);
                _attached = true;
            }
        }

        throw this[0].Error.Throw();
    }
}
