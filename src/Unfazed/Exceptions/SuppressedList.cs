using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Who has had a failure before it is attached to another.</summary>
internal enum SeenBy
{
    Nobody,
    Policy,

    /// <summary>A retry accepted it, and went on to wait for its next attempt.</summary>
    Retry,
}

/// <summary>The exceptions attached to one exception. It lives as long as its owner. No user code runs under its lock.</summary>
internal sealed class SuppressedList
{
    /// <summary>How many failures any open-ended record keeps, so that a cached exception or an endless run cannot fill memory.</summary>
    public const int Capacity = 1000;

    private static readonly ConditionalWeakTable<Exception, SuppressedList> Lists = [];

    private readonly List<Entry> _entries = [];
    private readonly Dictionary<Exception, Entry> _index = new(ReferenceEqualityComparer.Instance);
    private readonly DataSummary _summary = new();
    private long _version;
    private long _dropped;
    private Exception? _lastDropped;

    // The part of _dropped that a handler is told of: those since the last one that read the list.
    private long _droppedLately;
    private Showing? _droppedShown;

    /// <summary>
    /// Attaches failures that nobody has seen, and counts <paramref name="dropped"/> more that the caller did not keep.
    /// </summary>
    public static void Attach(Exception owner, IEnumerable<Exception> others, long dropped = 0) =>
        Attach(owner, others.Select(other => (other, SeenBy.Nobody)), dropped);

    /// <summary>Attaches failures that a policy has had. They give way to unseen ones when the list is full.</summary>
    public static void AttachSeen(Exception owner, IEnumerable<Exception> others, long dropped = 0) =>
        Attach(owner, others.Select(other => (other, SeenBy.Policy)), dropped);

    public static void Attach(Exception owner, IEnumerable<(Exception Failure, SeenBy SeenBy)> others, long dropped = 0)
    {
        Entry[] entries =
            [.. others.Where(other => !ReferenceEquals(other.Failure, owner)).Select(other => new Entry(other.Failure, other.SeenBy))];
        if (entries.Length > 0 || dropped > 0)
        {
            var list = Lists.GetValue(owner, static _ => new());
            list.Add(entries, dropped);
            list.Summarize(owner);
        }
    }

    /// <summary>What is attached. For a handler of the exception, that is less what belongs to earlier calls.</summary>
    public static (Exception[] Kept, long Dropped) Read(Exception owner)
    {
        if (!Lists.TryGetValue(owner, out var list))
        {
            return ([], 0);
        }

        var handler = HandlerScope.Of(owner);
        lock (list)
        {
            return handler is null ? ([.. list._entries.Select(entry => entry.Failure)], list._dropped) : list.ShowTo(handler);
        }
    }

    /// <summary>For a handler that leaves a failure out on purpose, so that what is attached does not turn up in a later entry.</summary>
    public static void PassOver(Exception handled)
    {
        foreach (var cause in handled.CausalChain())
        {
            Read(cause);
        }
    }

    public static (Exception Failure, SeenBy SeenBy)[] ReadAll(Exception owner)
    {
        if (!Lists.TryGetValue(owner, out var list))
        {
            return [];
        }

        lock (list)
        {
            return [.. list._entries.Select(entry => (entry.Failure, entry.SeenBy))];
        }
    }

    private void Add(Entry[] entries, long dropped)
    {
        lock (this)
        {
            var (lastBefore, droppedBefore) = (_entries.LastOrDefault(), _dropped);
            foreach (var entry in entries)
            {
                if (_index.TryAdd(entry.Failure, entry))
                {
                    _entries.Add(entry);
                }
                else
                {
                    _index[entry.Failure].Renew(entry.SeenBy);
                }
            }

            CountDropped(dropped + Trim());
            if (_entries.LastOrDefault() != lastBefore || _dropped != droppedBefore)
            {
                _version++;
            }
        }
    }

    /// <summary>Makes the entries fit, and returns how many went that no handler has read.</summary>
    private int Trim()
    {
        if (_entries.Count <= Capacity)
        {
            return 0;
        }

        var newestFirst = Enumerable.Reverse(_entries);
        Entry[] leaving =
        [
            .. _entries.Where(entry => entry.Shown is not null)
                .Concat(newestFirst.Where(entry => entry.Shown is null && entry.SeenBy != SeenBy.Nobody))
                .Concat(newestFirst.Where(entry => entry.Shown is null && entry.SeenBy == SeenBy.Nobody))
                .Take(_entries.Count - Capacity),
        ];
        Array.ForEach(leaving, entry => _index.Remove(entry.Failure));
        _entries.RemoveAll(entry => !_index.ContainsKey(entry.Failure));

        // The same overflow comes back each time that a cached task is awaited, or a report is thrown.
        bool isRepeat = ReferenceEquals(leaving[0].Failure, _lastDropped);
        _lastDropped = leaving[0].Failure;
        int shown = leaving.Count(entry => entry.Shown is not null);
        _dropped += shown;
        return isRepeat ? 0 : leaving.Length - shown;
    }

    private void CountDropped(long count)
    {
        if (count > 0)
        {
            _dropped += count;
            _droppedLately = count + (_droppedShown is null ? _droppedLately : 0);
            _droppedShown = null;
        }
    }

    private (Exception[] Kept, long Dropped) ShowTo(HandlerScope handler)
    {
        var own = _entries.FindAll(entry => !handler.ComesAfter(entry.Shown));
        own.ForEach(entry => entry.Shown = handler.Showing);
        Exception[] kept = [.. own.Select(entry => entry.Failure)];
        if (handler.ComesAfter(_droppedShown))
        {
            return (kept, 0);
        }

        _droppedShown = handler.Showing;
        return (kept, _droppedLately);
    }

    private void Summarize(Exception owner)
    {
        Exception[] first;
        long total, version;
        lock (this)
        {
            if (_entries.Count == 0 || _summary.IsAt(_version))
            {
                return;
            }

            first = [.. _entries.Take(DataSummary.Lines).Select(entry => entry.Failure)];
            total = _entries.Count + _dropped;
            version = _version;
        }

        _summary.Write(owner, first, total, version);
    }

    private sealed class Entry(Exception failure, SeenBy seenBy)
    {
        public Exception Failure => failure;

        public SeenBy SeenBy { get; private set; } = seenBy;

        public Showing? Shown { get; set; }

        /// <summary>Only held. With the table alone, the collector would make one pass over it for each link of a chain.</summary>
        public SuppressedList? OwnList { get; } = Lists.TryGetValue(failure, out var own) ? own : null;

        /// <summary>Attached again, so it belongs to the present call too.</summary>
        public void Renew(SeenBy by)
        {
            SeenBy = by;
            Shown = null;
        }
    }
}
