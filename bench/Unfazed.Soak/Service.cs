namespace Unfazed.Soak;

internal sealed class DownException : Exception;

internal sealed class BusyException : Exception;

internal sealed class RefusedException : Exception;

/// <summary>Something that goes down for a while when it is first asked about certain items, or later ones.</summary>
internal sealed class Service(Queue<int> outages)
{
    private const int OutageMilliseconds = 300;

    private long _downUntil;

    public int OutagesMet { get; private set; }

    public int OutagesToCome => outages.Count;

    public int CallsTurnedAway { get; private set; }

    public void ThrowIfDown(long id)
    {
        lock (outages)
        {
            if (outages.TryPeek(out int next) && id >= next)
            {
                outages.Dequeue();
                OutagesMet++;
                _downUntil = Environment.TickCount64 + OutageMilliseconds;
            }

            if (Environment.TickCount64 < _downUntil)
            {
                CallsTurnedAway++;
                throw new DownException();
            }
        }
    }
}
