namespace Unfazed;

/// <summary>Paces one progress listener. It is polled between items, so no timer outlives the run.</summary>
internal sealed class ProgressTicker(IProgress<Report> listener, TimeProvider clock)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private long _last = clock.GetTimestamp();

    public bool IsDue => clock.GetElapsedTime(_last) >= Interval;

    public void Report(Report report)
    {
        listener.Report(report);
        _last = clock.GetTimestamp();
    }
}
