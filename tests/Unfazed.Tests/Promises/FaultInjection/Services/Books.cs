using System.Diagnostics;

namespace Unfazed.Tests.FaultInjection;

/// <summary>
/// Follows every value of a <see cref="Scenario"/>, apart from the engine. This part has the source, the checkpoint and the reports.
/// </summary>
internal sealed partial class Books(World world, Script script, HastyClock clock)
{
    private readonly Lock _gate = new();
    private readonly List<Value> _values = [];
    private readonly SortedSet<int> _failedItems = [];
    private readonly SortedSet<int> _checkpointed = [];
    private readonly List<Activity> _spans = [];
    private readonly List<(Func<bool> Holds, TaskCompletionSource Signal)> _waiters = [];
    private readonly ServiceLog _source = new(world, script, clock, script.SourceDowntime);
    private readonly ServiceLog _handler = new(world, script, clock, script.HandlerDowntime);
    private readonly ServiceLog[] _stages = [.. script.Stages.Select(s => new ServiceLog(world, script, clock, s.Downtime, s.Concurrency))];
    private int _read;
    private int _handled;
    private int _saved = -1;
    private bool _hasLastSaveFailed;
    private long _shownResumeAt;
    private TimeSpan? _firstOutageAt;

    public int Read => _read;

    /// <summary>The source gives its next item.</summary>
    public Value Open()
    {
        lock (_gate)
        {
            _values.Add(new(_read, _read++ * Value.OrdersPerItem) { SetAmbientAt = script.SourceSetsAmbient ? -1 : null });
            return _values[^1];
        }
    }

    /// <summary>Throws if the source is down.</summary>
    public void AskSource()
    {
        lock (_gate)
        {
            ThrowIfDown(_source.OutageOf(_source.Start()));
        }
    }

    public int PassCheckpoint(Value value)
    {
        lock (_gate)
        {
            world.Expect(!(_checkpointed.Count > 0 && value.Item < _checkpointed.Max), "Values pass a checkpoint out of order", value);
            _checkpointed.Add(value.Item);
            return value.Item;
        }
    }

    public void Save(Stage stage, int key)
    {
        lock (_gate)
        {
            world.Expect(key < FirstOpenItem, "A checkpoint passed an unsettled item", key);
            world.Expect(key > _saved && _checkpointed.Contains(key), "A checkpoint did not move forward to a key", key);
            _hasLastSaveFailed = true;
            ThrowIfDown(_stages[stage.Place].OutageOf(_stages[stage.Place].Start(), mustWait: false));
            if (script.HasFatalFaults && script.Roll(10, key, question: 101) == 0)
            {
                throw world.NewFault(Faults.Fatal);
            }

            (_saved, _hasLastSaveFailed) = (key, false);
            WakeWaiters();
        }
    }

    public void NoteSpan(Activity span)
    {
        lock (_gate)
        {
            _spans.Add(span);
        }
    }

    public void CheckProgress(Report report)
    {
        lock (_gate)
        {
            world.Expect(report.ResumeAt <= FirstOpenItem, "ResumeAt passed an unsettled item", report.ResumeAt);
            world.Expect(report.ResumeAt >= _shownResumeAt, "ResumeAt went back", report.ResumeAt);
            world.Expect(report.Status != RunStatus.Paused || _firstOutageAt is not null, "Paused with no outage");
            _shownResumeAt = report.ResumeAt;
            WakeWaiters();
        }
    }

    /// <summary>Ends when all that was read is finished, saved and, where that is promised, shown.</summary>
    public Task CaughtUpAsync() => UntilAsync(() => FirstOpenItem == _read
        && (_checkpointed.Count == 0 || _saved == _checkpointed.Max)
        && (!script.ReportsWhileSilent || _shownResumeAt == _read));

    public Task OtherKeysFinishedAsync(int item) => UntilAsync(() => Enumerable.Range(0, script.Length)
        .All(other => script.KeyOf(other) == script.KeyOf(item) || (other < _read && _values[other].IsClosed)));

    /// <param name="report">The one that <c>OnEnd</c> got.</param>
    /// <param name="thrown">What the terminal threw, if anything.</param>
    /// <param name="wasDrained">Whether the token of <c>StopReadingOn</c> has fired.</param>
    public void CheckEnding(Report report, Exception thrown, bool wasDrained)
    {
        string totals = $"{report.Totals()}, {report.Status}, threw {thrown?.Message}";
        int done = Enumerable.Range(0, _read).Except(_failedItems).Except(OpenItems).Count();
        bool mayEndEarly = script.Has(StageKind.Take);

        // After an early end, an item counts if any step of it has finished, and the end of its sequence is one.
        bool mayWantPart = mayEndEarly && script.Has(StageKind.SelectMany);

        // A drain leaves the items that wait for an outage to end. None waits for the source's.
        bool mayLeaveItems = wasDrained && _stages.Append(_handler).Any(log => log.HasMetOutage);

        // A stated limit: a failure overtakes an open chunk, and if it is then left unsettled, it holds a later checkpoint back.
        bool mayLag = (mayLeaveItems || thrown is not null)
            && script.Stages.Any(stage => stage.IsOfChunks && stage.Place < script.PlaceOf(StageKind.Checkpoint));
        bool isSaved = !_checkpointed.Any(key => key > _saved && key < report.ResumeAt);
        world.Expect(report.Succeeded <= done || mayWantPart, "Succeeded counts unfinished items", totals);
        world.Expect(report.Failed >= _handled, "A handled failure is not in the report", totals);
        world.Expect(_spans.TrueForAll(span => span.IsStopped), "A span was left open");
        world.Expect(isSaved || _hasLastSaveFailed || mayLag, "The last checkpoint is behind", totals);
        if (thrown is not null)
        {
            var status = thrown is OperationCanceledException ? RunStatus.Cancelled : RunStatus.Failed;
            world.Expect(report.Status == status, "Status is wrong", totals);
            world.Expect(thrown is not TooManyFailuresException || IsOverBudget(report), "A budget ended the run too soon", totals);
            world.Expect(!Faults.IsOutage(thrown) || HasRunOutOfPatience(_firstOutageAt), "An outage ended the run too soon", totals);
            return;
        }

        world.Expect(!IsOverBudget(report) || report.Failed > _handled, "A budget was exceeded", totals);
        world.Expect(report.Status is RunStatus.Completed or RunStatus.Stopped, "Status is wrong", totals);
        world.Expect(report.Status == RunStatus.Stopped || (FirstOpenItem == script.Length), "Completed with items left", totals);
        if (!mayEndEarly && !mayLeaveItems)
        {
            world.Expect(wasDrained || report.Status == RunStatus.Completed, "Not completed", totals);
            world.Expect(FirstOpenItem == _read || (wasDrained && script.HoldsUnreadItems), "An item was left open", totals);
            world.Expect(report.Succeeded == done && report.Failed == _handled && report.Pending == 0, "The counts are wrong", totals);
            world.Expect(report.ResumeAt == FirstOpenItem, "ResumeAt is wrong", totals);
        }
    }

    public override string ToString()
    {
        lock (_gate)
        {
            return $"{script}\n    read {_read}, saved {_saved}, shown {_shownResumeAt}, "
                + $"open: {string.Join("; ", _values.Where(value => !value.IsClosed).Take(8))}";
        }
    }

    private IEnumerable<int> OpenItems => _values.Where(value => !value.IsClosed).Select(value => value.Item);

    private int FirstOpenItem => OpenItems.Append(_read).Min();

    private bool IsOverBudget(Report report)
    {
        long[] failed = [.. report.Failures.Select(failure => failure.Index).Distinct()];
        return script.Window is var (count, within) && failed.Any(first => failed.Count(i => i >= first && i < first + within) > count);
    }

    // It need not wait if the service asks for longer than is left.
    private bool HasRunOutOfPatience(TimeSpan? since) =>
        clock.Now - since >= script.GiveUpAfter - (script.AsksForDelay ? Script.AskedDelay : TimeSpan.Zero);

    private void ThrowIfDown(InjectedException outage)
    {
        if (outage is not null)
        {
            _firstOutageAt ??= clock.Now;
            throw outage;
        }
    }

    private Task UntilAsync(Func<bool> holds)
    {
        lock (_gate)
        {
            var signal = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _waiters.Add((holds, signal));
            WakeWaiters();
            return signal.Task;
        }
    }

    private void WakeWaiters() => _waiters.RemoveAll(waiter => waiter.Holds() && waiter.Signal.TrySetResult());
}
