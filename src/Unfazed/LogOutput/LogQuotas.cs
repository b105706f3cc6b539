using System.Collections.Concurrent;

namespace Unfazed;

/// <summary>The handler of <see cref="OnError.LogFirst"/>: a quota for each exception type, so that a common one hides no other.</summary>
internal sealed class LogQuotas(int count, FailureLogger log, TimeProvider time)
{
    private readonly ConcurrentDictionary<Type, LogQuota> _byType = [];

    public void Write(Exception exception, FailureSite site)
    {
        if (log.IsEnabled)
        {
            _byType.GetOrAdd(exception.GetType(), _ => new(ExceptionText.TypeName(exception), count, log, time)).Write(exception, site);
        }
    }

    public void Flush(bool isAsked)
    {
        foreach (var (_, quota) in _byType)
        {
            quota.Flush(isAsked);
        }
    }
}
