namespace Unfazed.Tests.FaultInjection;

/// <summary>
/// Keeps its own books on one pipeline run, and checks the run's reports against them. Each value is the index of its source item.
/// </summary>
internal sealed class RunAudit(World world, int length)
{
    private readonly Lock _gate = new();

    // For each item, its values that are still on their way and its failures whose handlers have not finished.
    private readonly int[] _open = [.. Enumerable.Repeat(1, length)];
    private readonly HashSet<long> _failed = [];
    private readonly HashSet<int> _saved = [];
    private readonly Dictionary<Exception, int> _thrownFor = [];
    private readonly List<Report> _lastReports = [];
    private readonly TaskCompletionSource _allFinished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _taken;
    private int _handled;
    private int _lambdasRunning;
    private int _handlersRunning;
    private long _resumeAt;

    public int StartAt { get; set; }

    public int? MaxFailures { get; set; }

    public (double Rate, int AfterItems)? MaxRate { get; set; }

    public CancellationToken StopReading { get; set; }

    public bool IsConcurrent { get; set; }

    /// <summary>With <c>maxWait</c>, the run goes on while the source waits.</summary>
    public bool SourceMayOverlap { get; set; }

    /// <summary>As a live queue does, until every item is finished. A run that misses a wake-up then hangs.</summary>
    public bool SourceFallsSilent { get; set; }

    public bool MayEndEarly { get; set; }

    public bool HasSeveralValuesPerItem { get; set; }

    public int Take(int index)
    {
        _taken = index + 1;
        return index;
    }

    public Task SilenceAsync(CancellationToken token) =>
        SourceFallsSilent && StartAt < length ? _allFinished.Task.WaitAsync(token) : Task.CompletedTask;

    public IDisposable InSource() => SourceMayOverlap ? world.Running() : Enter(index: null, isHandler: false);

    public IDisposable InLambda(int index) => Enter(index, isHandler: false);

    public IDisposable InHandler(long? index = null) => Enter(index, isHandler: true);

    /// <summary>A value of the item has been made (1), or has reached its end (-1).</summary>
    public int Count(int index, int change)
    {
        Interlocked.Add(ref _open[index], change);
        if (SourceFallsSilent && Indexes(length).All(item => Volatile.Read(ref _open[item]) == 0))
        {
            _allFinished.TrySetResult();
        }

        return index;
    }

    public void Save(int index)
    {
        lock (_gate)
        {
            world.Expect(_saved.Add(index) || HasSeveralValuesPerItem, "An item was saved twice", index);
            Count(index, -1);
        }
    }

    /// <summary>A filter, always false, for what an item's lambda throws.</summary>
    public bool NoteThrow(Exception exception, int index)
    {
        lock (_gate)
        {
            _thrownFor[exception] = index;
            return false;
        }
    }

    /// <summary>For the last handler, as its last step.</summary>
    public void NoteHandled(Failure failure)
    {
        lock (_gate)
        {
            _handled++;
            _failed.Add(failure.Index);
            Count((int)failure.Index, -1);
        }
    }

    public void CheckProgress(Report report)
    {
        lock (_gate)
        {
            Expect(report.ResumeAt >= Math.Max(_resumeAt, StartAt), "ResumeAt went back", report);
            Expect(report.ResumeAt <= Math.Max(_taken, StartAt), "ResumeAt passed an unread item", report);
            Expect(Indexes(report.ResumeAt).All(index => _open[index] == 0), "ResumeAt passed an unsettled item", report);
            Expect(report.Failures.SequenceEqual(report.Failures.OrderBy(failure => failure.Index)), "Failures are out of order", report);
            _resumeAt = report.ResumeAt;
        }
    }

    public void NoteEnd(Report report)
    {
        CheckProgress(report);
        _lastReports.Add(report);
    }

    /// <summary>Call when the terminal has returned, or has thrown <paramref name="thrown"/>.</summary>
    public void CheckEnding(Exception thrown)
    {
        world.Expect(_lambdasRunning + _handlersRunning == 0, "Work is still running");
        world.Expect(_lastReports.Count == 1, "OnEnd was not called exactly once", _lastReports.Count);
        if (_lastReports is not [var report])
        {
            return;
        }

        // The handlers of one more may have thrown.
        Expect(report.Failed == _handled || (thrown is not null && report.Failed == _handled + 1), "Failed is wrong", report);
        Expect(MayEndEarly || report.Succeeded <= Indexes(_taken).Count(IsDone), "Succeeded counts unfinished items", report);
        Expect(HasSeveralValuesPerItem || report.Succeeded >= _saved.Count, "Succeeded leaves out saved items", report);
        Expect(report.EndedBy is null || (thrown is not null && report.EndedBy.Index >= report.ResumeAt), "EndedBy is wrong", report);
        if (thrown is InjectedException && !world.IsShared(thrown) && _thrownFor.TryGetValue(thrown, out int index))
        {
            Expect(report.EndedBy?.Index == index && report.EndedBy.Exception == thrown, "EndedBy is not the item that threw", report);
        }

        // Such a failure that belongs to no item is the source's own.
        if (thrown is InjectedException { Message: "MoveNext" } && report.EndedBy is null && !MayEndEarly)
        {
            Expect(report.ResumeAt == Math.Max(StartAt, _taken), "The source's failure cut off an item that was read", report);
        }

        if (thrown is null)
        {
            CheckQuietEnding(report);
        }
    }

    private void CheckQuietEnding(Report report)
    {
        Expect(!(report.Failed > MaxFailures), "MaxFailures was exceeded", report);
        if (MayEndEarly)
        {
            return;
        }

        int read = Indexes(_taken).Count();
        Expect(_taken == length || StopReading.IsCancellationRequested, "The source was not read to its end", report);
        Expect(report.ResumeAt == StartAt + read, "An item that was read was not finished", report);
        Expect(report.Succeeded == read - _failed.Count, "Succeeded is wrong", report);
        Expect(MaxRate is not var (rate, after) || read < after || _failed.Count <= rate * read, "MaxFailureRate was exceeded", report);
    }

    private bool IsDone(int index) => _open[index] == 0 && !_failed.Contains(index);

    private IEnumerable<int> Indexes(long end) => Enumerable.Range(0, length).Where(index => index >= StartAt && index < end);

    private void Expect(bool holds, string otherwise, Report report)
    {
        if (!holds)
        {
            world.Expect(
                false,
                otherwise,
                $"{report.Totals()}, ended by {report.EndedBy?.Index}; read {StartAt}..{_taken}, open [{string.Join(' ', _open)}]");
        }
    }

    private IDisposable Enter(long? index, bool isHandler)
    {
        lock (_gate)
        {
            world.Expect(_lastReports.Count == 0, "User code ran after OnEnd");
            world.Expect(!(index < StartAt), "An item before StartAt met a lambda");
            world.Expect(!(index < _resumeAt), "An item before ResumeAt was still worked on");
            world.Expect(!isHandler || _handlersRunning == 0, "Handlers overlap");
            world.Expect(IsConcurrent || _lambdasRunning + _handlersRunning == 0, "Lambdas overlap without concurrency");
            Interlocked.Increment(ref isHandler ? ref _handlersRunning : ref _lambdasRunning);
        }

        return Resource.Defer(() => Interlocked.Decrement(ref isHandler ? ref _handlersRunning : ref _lambdasRunning));
    }
}
