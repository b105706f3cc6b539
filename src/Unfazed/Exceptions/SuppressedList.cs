using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>The exceptions attached to one exception. It lives as long as its owner.</summary>
internal sealed class SuppressedList
{
    /// <summary>How many failures any open-ended record keeps, so that a cached exception or an endless run cannot fill memory.</summary>
    public const int Capacity = 1000;

    private const string DataKey = "Unfazed.Suppressed";
    private const int SummaryLines = 10;

    private static readonly ConditionalWeakTable<Exception, SuppressedList> Lists = [];

    // Each value is that exception's own list. The table alone would cost the collector one pass over it per link of a chain.
    private readonly OrderedDictionary<Exception, SuppressedList?> _kept = new(ReferenceEqualityComparer.Instance);
    private long _dropped;

    /// <summary>Attaches <paramref name="others"/>, and counts <paramref name="dropped"/> more that the caller did not keep.</summary>
    public static void Attach(Exception owner, IEnumerable<Exception> others, long dropped = 0)
    {
        var list = Lists.GetOrCreateValue(owner);
        lock (list)
        {
            list._dropped += dropped;
            foreach (var other in others)
            {
                if (!ReferenceEquals(other, owner))
                {
                    list.Add(other);
                }
            }

            list.Summarize(owner);
        }
    }

    public static (Exception[] Kept, long Dropped) Read(Exception owner)
    {
        if (!Lists.TryGetValue(owner, out var list))
        {
            return ([], 0);
        }

        lock (list)
        {
            return ([.. list._kept.Keys], list._dropped);
        }
    }

    private void Add(Exception other)
    {
        if (_kept.Count < Capacity)
        {
            _kept.TryAdd(other, Lists.TryGetValue(other, out var own) ? own : null);
        }
        else if (!_kept.ContainsKey(other))
        {
            _dropped++;
        }
    }

    private void Summarize(Exception owner)
    {
        if (_kept.Count == 0)
        {
            return;
        }

        string summary = string.Join('\n', _kept.Keys.Take(SummaryLines).Select(ExceptionText.Headline));
        long more = _kept.Count + _dropped - SummaryLines;
        try
        {
            owner.Data[DataKey] = more > 0 ? $"{summary}\nand {more} more" : summary;
        }
        catch (Exception)
        {
            // Data is virtual and may be read-only. The summary is only a copy, and must not replace the failure.
        }
    }
}
