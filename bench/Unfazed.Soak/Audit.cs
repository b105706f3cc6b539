using System.Collections;
using System.Collections.Concurrent;

namespace Unfazed.Soak;

/// <summary>Holds the run against the services' own records, and watches the heap.</summary>
internal sealed class Audit
{
    private const int HeapSamples = 20;

    // The report keeps its first 1,000 failures, which a short run is still collecting.
    private const long AllowedGrowth = 2_000_000;

    private readonly Workload _workload;
    private readonly BitArray _deadLetters;
    private readonly ConcurrentDictionary<string, long> _faults = [];
    private readonly List<long> _heap = new(HeapSamples);
    private int _checkpoint = -1;
    private int _saves;
    private int _read;
    private int _readAtLastLook = -1;

    public Audit(Workload workload) =>
        (_workload, _deadLetters, Lookups, Stores) = (workload, new(workload.Items), new(workload, this), new(workload, this));

    public CallLog Lookups { get; }

    public CallLog Stores { get; }

    public void Expect(bool holds, string otherwise, long at)
    {
        if (!holds)
        {
            _faults.TryAdd(otherwise, at);
        }
    }

    public void NoteRead(int items)
    {
        Volatile.Write(ref _read, items);
        if (items >= (long)_workload.Items * (_heap.Count + 1) / HeapSamples)
        {
            _heap.Add(GC.GetTotalMemory(forceFullCollection: true));
        }
    }

    public void NoteDeadLetter(int id)
    {
        Expect(_workload.IsBad(id), "A good item was rejected", id);
        Expect(!_deadLetters[id], "An item was rejected twice", id);
        _deadLetters[id] = true;
    }

    public void NoteCheckpoint(int id)
    {
        Expect(id > _checkpoint, "A checkpoint did not move forward", id);
        for (_saves++; _checkpoint < id; _checkpoint++)
        {
            Expect(IsSettled(_checkpoint + 1), "A checkpoint passed an unsettled item", _checkpoint + 1);
        }
    }

    public void CheckProgress(Report report) =>
        Expect(report.ResumeAt <= _workload.Stuck || IsSettled(_workload.Stuck), "ResumeAt passed the stuck item", report.ResumeAt);

    public void ExitIfStalled()
    {
        int read = Volatile.Read(ref _read);
        if (Interlocked.Exchange(ref _readAtLastLook, read) == read)
        {
            Console.WriteLine($"FAILED: The run hangs after reading {read} items.");
            Environment.Exit(1);
        }
    }

    /// <summary>Prints the outcome. False if anything was wrong.</summary>
    public bool Conclude(Report report, Service[] services)
    {
        var ids = Enumerable.Range(0, _workload.Items);
        int bad = ids.Count(_workload.IsBad);
        int wrong = ids.Count(id => _deadLetters[id] != _workload.IsBad(id) || Stores.HasAccepted(id) == _workload.IsBad(id));
        Expect(wrong == 0, "Items were not stored or rejected as they should be", wrong);
        Expect(report.Succeeded == _workload.Items - bad, "Succeeded is wrong", report.Succeeded);
        Expect(report.Failed == bad, "Failed is wrong", report.Failed);
        Expect(report is { Status: RunStatus.Completed, Pending: 0 }, "The run is not complete", report.Pending);
        Expect(report.ResumeAt == _workload.Items, "ResumeAt is wrong", report.ResumeAt);
        Expect(_checkpoint == _workload.Items - 1, "The last checkpoint is wrong", _checkpoint);
        Expect(services.All(service => service.OutagesToCome == 0), "An outage never came", services.Sum(s => s.OutagesToCome));
        Expect(_heap.Max() - _heap[0] <= AllowedGrowth, "The heap grew", _heap.Max() - _heap[0]);

        Console.WriteLine($"{report.Succeeded:N0} stored and {report.Failed:N0} rejected in {report.Elapsed.TotalSeconds:F1} s");
        Console.WriteLine($"{Lookups.BusyAnswers + Stores.BusyAnswers:N0} retries, {_saves:N0} checkpoints");
        Console.WriteLine($"{services.Sum(s => s.OutagesMet)} outages turned {services.Sum(s => s.CallsTurnedAway)} calls away");
        Console.WriteLine($"Heap in MB, at each twentieth: {string.Join(' ', _heap.Select(bytes => $"{bytes / 1e6:F1}"))}");
        foreach (var (fault, at) in _faults)
        {
            Console.WriteLine($"FAILED: {fault} ({at}).");
        }

        return _faults.IsEmpty;
    }

    private bool IsSettled(int id) => Stores.HasAccepted(id) || _deadLetters[id];
}
