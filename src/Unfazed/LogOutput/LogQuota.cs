namespace Unfazed;

/// <summary>
/// Logs the first failures of one exception type in each minute, and counts the rest. A minute starts with its first failure.
/// The logger is never called under the lock, since it may be slow, or fail under this very policy.
/// </summary>
internal sealed class LogQuota(string exceptionType, int count, FailureLogger log, TimeProvider time)
{
    // Many short runs would otherwise flood the log with their counts. Later ones wait for the end of the minute.
    private const int MaxFlushesInMinute = 100;

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, long> _omittedByOperation = [];
    private long _minuteStart = time.GetTimestamp();
    private long _failuresInMinute;
    private int _flushesInMinute;
    private ITimer? _endOfMinute;

    public void Write(Exception exception, FailureSite site)
    {
        if (Admit(site, out var overdue))
        {
            WriteOmitted(overdue);
            log.Write(exception, site);
        }
        else
        {
            SuppressedList.PassOver(exception);
        }
    }

    public void Flush(bool isAsked)
    {
        KeyValuePair<string, long>[] omitted = [];
        lock (_omittedByOperation)
        {
            if (_omittedByOperation.Count > 0 && (isAsked || _flushesInMinute < MaxFlushesInMinute))
            {
                _flushesInMinute++;
                omitted = TakeOmitted();
            }
        }

        WriteOmitted(omitted);
    }

    /// <summary>Counts the failure as omitted if it is over the quota. One that starts a minute gets the last minute's counts.</summary>
    private bool Admit(FailureSite site, out KeyValuePair<string, long>[] overdue)
    {
        overdue = [];
        lock (_omittedByOperation)
        {
            var left = Minute - time.GetElapsedTime(_minuteStart);
            if (left <= TimeSpan.Zero)
            {
                overdue = TakeOmitted();
                _minuteStart = time.GetTimestamp();
                _failuresInMinute = 0;
                _flushesInMinute = 0;
            }

            if (++_failuresInMinute <= count)
            {
                return true;
            }

            AddOmitted(log.OperationAt(site), 1);
            _endOfMinute ??= StartTimer(left);
            return false;
        }
    }

    // The count covers many calls, so it must not carry the log scopes of the one that happened to start the timer.
    private ITimer StartTimer(TimeSpan left)
    {
        using AsyncFlowControl? flow = ExecutionContext.IsFlowSuppressed() ? null : ExecutionContext.SuppressFlow();
        return time.CreateTimer(_ => WriteUnasked(), null, left, Timeout.InfiniteTimeSpan);
    }

    private void OnProcessEnd(object? sender, EventArgs e) => WriteUnasked();

    private void WriteUnasked()
    {
        KeyValuePair<string, long>[] omitted;
        lock (_omittedByOperation)
        {
            omitted = TakeOmitted();
        }

        try
        {
            WriteOmitted(omitted);
        }
        catch (Exception)
        {
            // Nobody called, so a throw would end the process. The counts are kept, and the next call meets the broken logger.
        }
    }

    // The process holds on to the quota only while that has counts to write.
    private void AddOmitted(string operation, long omitted)
    {
        if (_omittedByOperation.Count == 0)
        {
            AppDomain.CurrentDomain.ProcessExit += OnProcessEnd;
            AppDomain.CurrentDomain.UnhandledException += OnProcessEnd;
        }

        _omittedByOperation[operation] = _omittedByOperation.GetValueOrDefault(operation) + omitted;
    }

    private KeyValuePair<string, long>[] TakeOmitted()
    {
        KeyValuePair<string, long>[] omitted = [.. _omittedByOperation];
        _omittedByOperation.Clear();
        AppDomain.CurrentDomain.ProcessExit -= OnProcessEnd;
        AppDomain.CurrentDomain.UnhandledException -= OnProcessEnd;
        _endOfMinute?.Dispose();
        _endOfMinute = null;
        return omitted;
    }

    /// <summary>If the logger throws, puts back what it has not written.</summary>
    private void WriteOmitted(KeyValuePair<string, long>[] omitted)
    {
        int written = 0;
        try
        {
            for (; written < omitted.Length; written++)
            {
                log.WriteOmitted(omitted[written].Key, omitted[written].Value, exceptionType);
            }
        }
        finally
        {
            foreach (var (operation, unwritten) in omitted.AsSpan(written))
            {
                lock (_omittedByOperation)
                {
                    AddOmitted(operation, unwritten);
                }
            }
        }
    }
}
