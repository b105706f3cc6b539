namespace Unfazed.Tests.FaultInjection;

// The calls of the stages, and the handler.
internal sealed partial class Books
{
    /// <summary>Checks that the stage may be called for these values now, and returns the call's number.</summary>
    public int Begin(Stage stage, IReadOnlyList<Value> values)
    {
        lock (_gate)
        {
            var log = _stages[stage.Place];
            int call = log.Start(stage.Rate);
            int before = script.Stages.LastOrDefault(other => other.IsCall && other.Place < stage.Place)?.Place ?? -1;
            world.Expect(++log.Running <= stage.Concurrency, "Too many calls at once", stage);
            world.Expect(!stage.IsOfChunks || (values.Count > 0 && values.Count <= stage.Size), "A chunk has the wrong size", stage);
            world.Expect(values.Count == 1 || !(values.Sum(value => value.Weight) > stage.MaxWeight), "A chunk is too heavy", stage);
            foreach (var value in values)
            {
                world.Expect(!value.IsClosed && !value.IsInCall && value.Passed == before, "A value was sent twice, or too soon", value);
                world.Expect(stage.Splits || MayBeRepeated(value.History), "A failure was repeated that should not be", value);
                value.History ??= new(stage, call);
            }

            foreach (var value in stage.Place > script.PlaceOf(StageKind.Key) ? values : [])
            {
                CheckTurn(value, log);
            }

            foreach (var value in values)
            {
                value.IsInCall = true;
            }

            return call;
        }
    }

    /// <summary>Ends a call. It throws what fails the whole call, and otherwise gives what the stage passes on for each value.</summary>
    /// <param name="stage">Whose call it is.</param>
    /// <param name="values">What it was given.</param>
    /// <param name="call">Its number.</param>
    /// <param name="cancellation">What its wait has thrown, if anything.</param>
    public Result<Value[]>[] End(Stage stage, IReadOnlyList<Value> values, int call, Exception cancellation = null)
    {
        lock (_gate)
        {
            var log = _stages[stage.Place];
            log.Running--;
            var whole = cancellation ?? (stage.IsCall ? log.OutageOf(call) : null);
            if (stage.IsCall && stage.Kind is not (StageKind.Bind or StageKind.ChunkBind))
            {
                whole ??= values.Select(value => ErrorOf(value, stage)).FirstOrDefault(error => error is not null);
            }

            var answers = values.Select(value => (whole ?? (stage.IsCall ? ErrorOf(value, stage) : null)) is { } error
                ? Refuse(value, error, call)
                : Accept(value, stage, call)).ToArray();

            // A bulk answer that refuses an item for a reason of its own shows that the service is up.
            if (whole is null && stage.Kind == StageKind.ChunkBind && values.Any(IsRefusedForItself))
            {
                log.LastSuccess = Math.Max(log.LastSuccess, call);
            }

            // A stated limit: the exceptions that a split gets past are not reported.
            if (whole is not null && stage.Splits && values.Count > 1)
            {
                world.Caught(whole);
            }

            WakeWaiters();
            return whole is null ? answers : throw whole;
        }
    }

    /// <summary>For a value that has failed in the source, or in a lambda that is no call.</summary>
    public InjectedException FailOutsideCall(Value value, Stage stage)
    {
        lock (_gate)
        {
            var error = world.NewFault(Faults.Bad);
            value.History = new(stage, firstCall: -1) { LastError = error };
            return error;
        }
    }

    /// <summary>The failure handler. It writes to a service of its own.</summary>
    public void Handle(Failure failure)
    {
        lock (_gate)
        {
            var error = failure.Exception is TimeoutException timeout ? timeout.InnerException : failure.Exception;
            var failed = _values.FindAll(value => value.Item == failure.Index && !value.IsClosed && value.History?.LastError == error);

            // What a token's callback threw fails its item apart from the call, if that was cancelled.
            world.Expect(
                failed.Count > 0 || error.Message == Faults.Callback, "A failure was handled twice, or for another item", failure);
            failed.ForEach(value => CheckRejection(value, failure.Exception));
            world.Caught(failure.Exception);
            ThrowIfDown(_handler.OutageOf(_handler.Start(), mustWait: false));
            if (script.HasFatalFaults && script.Roll(10, failure.Index, question: 102) == 0)
            {
                throw world.NewFault(Faults.Fatal);
            }

            failed.ForEach(value => value.IsClosed = true);
            _failedItems.Add((int)failure.Index);
            _handled++;
            WakeWaiters();
        }
    }

    private static bool IsRefusedForItself(Value value) => value.History is { } history && !Faults.IsOutage(history.LastError);

    private bool MayBeRepeated(History history) => history is null || Faults.IsOutage(history.LastError)
        || (history.Failures < script.MaxAttempts && history.LastError.Message is not (Faults.Bad or Faults.Fatal));

    private void CheckTurn(Value value, ServiceLog log)
    {
        int? key = script.KeyOf(value.Item);
        world.Expect(
            !_values.Exists(other => other.IsInCall && other.History.Stage == value.History.Stage && script.KeyOf(other.Item) == key),
            "Calls for one key overlap",
            value);
        world.Expect(!IsOvertaken(value), "A key's values are out of order", value);
        if (value.Order >= log.Furthest.GetValueOrDefault(key ?? 0).Order)
        {
            log.Furthest[key ?? 0] = (value.Order, value.History.FirstCall);
        }
    }

    // The values of one chunk have no order among themselves.
    private bool IsOvertaken(Value value) =>
        _stages[value.History.Stage.Place].Furthest.TryGetValue(script.KeyOf(value.Item) ?? 0, out var furthest)
        && furthest.Order > value.Order && furthest.FirstCall != value.History.FirstCall;

    private void CheckRejection(Value value, Exception exception)
    {
        var history = value.History;
        if (history.FirstCall < 0)
        {
            return;
        }

        var stage = history.Stage;
        if (Faults.IsOutage(exception))
        {
            // With calls in flight, their numbers do not tell which began first.
            var (call, time) = history.FirstOutage.Value;
            bool hasOtherSucceeded = _stages[stage.Place].LastSuccess >= (stage.Concurrency == 1 ? call : 0);
            world.Expect(hasOtherSucceeded && HasRunOutOfPatience(time), "A good item was rejected in an outage", value);
        }
        else if (Faults.IsTransient(exception))
        {
            world.Expect(history.Failures >= script.MaxAttempts || stage.IsOfChunks, "An item was rejected with attempts left", value);
        }

        bool failsAlone = stage.Splits || (stage.Kind == StageKind.ChunkBind && exception is InjectedException) || !stage.IsOfChunks;
        world.Expect(
            !failsAlone || Faults.IsOutage(exception) || exception is TimeoutException || script.FateOf(value, stage) != Fate.Good,
            "A good item failed with another",
            value);
        world.Expect(
            !(stage.Concurrency > 1 || script.IsSequential) || !IsOvertaken(value), "A key went on before its handler had finished", value);
    }

    private InjectedException ErrorOf(Value value, Stage stage) => script.FateOf(value, stage) switch
    {
        Fate.Bad => world.NewFault(Faults.Bad),
        Fate.Fatal => world.NewFault(Faults.Fatal),
        Fate.Poison => new(Faults.Outage, world.Seed),

        // A stated limit: the attempts that a retry gets past are not reported, and an early end cuts a retry short.
        Fate.Flaky when value.History.Failures <= script.Roll(2, value.Order, question: 103) =>
            script.MaxAttempts > 1 ? new(Faults.Flaky, world.Seed) : world.NewFault(Faults.Flaky),
        _ => null,
    };

    private Result<Value[]> Refuse(Value value, Exception error, int call)
    {
        (value.IsInCall, value.History.LastError) = (false, error);
        if (Faults.IsOutage(error))
        {
            _firstOutageAt ??= clock.Now;
            _stages[value.History.Stage.Place].HasMetOutage = true;
            value.History.FirstOutage ??= (call, clock.Now);
        }
        else
        {
            value.History.Failures++;
        }

        return Result.Failure<Value[]>(error);
    }

    private Result<Value[]> Accept(Value value, Stage stage, int call)
    {
        _stages[stage.Place].LastSuccess = Math.Max(_stages[stage.Place].LastSuccess, call);
        (value.IsInCall, value.History, value.Passed) = (false, null, stage.Place);
        int roll = script.Roll(4, value.Order, question: 110 + stage.Place);
        value.IsClosed = stage == script.Stages[^1] || stage.Kind == StageKind.SelectMany || (stage.Kind == StageKind.Where && roll == 0);
        if (stage.Kind != StageKind.SelectMany)
        {
            return Result.Success<Value[]>([value]);
        }

        long step = (long)Math.Pow(10, 5 - stage.Place);
        Value[] parts = [.. Enumerable.Range(1, roll).Select(part => new Value(value.Item, value.Order + (part * step))
        {
            Passed = stage.Place,
            SetAmbientAt = value.SetAmbientAt,
            Trace = value.Trace,
        })];
        _values.AddRange(parts);
        return Result.Success(parts);
    }
}
