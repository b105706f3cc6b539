using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Logging;

namespace Unfazed.Tests.FaultInjection;

/// <summary>Plays one <see cref="Script"/> against the <see cref="Books"/>. This part has the lambdas and the ending.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The token sources have no timer and no link.")]
internal sealed partial class Scenario : ILogger
{
    private readonly World _world;
    private readonly bool _isObserved;
    private readonly Script _script;
    private readonly Books _books;
    private readonly Overlaps _overlaps;
    private readonly Tenants _tenants;
    private readonly HastyClock _clock = new();
    private readonly CancellationTokenSource _drain = new();
    private readonly CancellationTokenSource _cancel = new();
    private readonly CancellationTokenSource _ended = new();
    private Report? _last;
    private int _steps;
    private int _openPauses;

    public Scenario(World world, bool isObserved)
    {
        (_world, _isObserved, _script) = (world, isObserved, new(world.Seed));
        (_books, _overlaps, _tenants) = (new(world, _script, _clock), new(world, _script), new(world, _script));
        world.Scene = _books;
    }

    public async Task RunAsync()
    {
        using var inRegion = _world.EnterRegion(out var region);
        var interfering = _script.Interference == Interference.None ? Task.CompletedTask : InterfereLaterAsync();
        var thrown = await Record.ExceptionAsync(RunPipelineAsync);
        _ended.Cancel();
        await interfering;

        region.IsDiscarded = _script.IsParallel && _script.Has(StageKind.Take) && thrown is null;
        _world.Expect(_clock.UndisposedTimers == 0, "A timer was not disposed");
        _world.Expect(_openPauses == 0, "A pause was not logged once at each end", _openPauses);
        _world.Expect(_last is not null, "OnEnd was not called", thrown);
        _world.Expect(IsExplained(thrown), "The run ended with the wrong exception", thrown);
        _books.CheckEnding(_last.GetValueOrDefault(), thrown, _drain.IsCancellationRequested);
        if (thrown is not null)
        {
            _world.Caught(thrown);
        }
    }

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter)
    {
        Interlocked.Add(ref _openPauses, eventId.Name switch { "Paused" => 1, "Resumed" or "EndedInPause" => -1, _ => 0 });
        if (exception is not null)
        {
            _world.Caught(exception);
        }
    }

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable BeginScope<TState>(TState state) => null;

    private bool IsExplained(Exception thrown) => thrown switch
    {
        null or TooManyFailuresException or InjectedException { Message: Faults.Fatal or Faults.Outage } => true,
        InjectedException { Message: Faults.Callback } => _script.Has(StageKind.Take),
        OperationCanceledException cancellation => _cancel.IsCancellationRequested && cancellation.CancellationToken == _cancel.Token,
        _ => false,
    };

    private async Task InterfereLaterAsync()
    {
        await Task.Delay(_script.InterferesAfter, _clock, _ended.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!_ended.IsCancellationRequested)
        {
            Interfere();
        }
    }

    private void Interfere()
    {
        try
        {
            (_script.Interference == Interference.Drain ? _drain : _cancel).Cancel();
        }
        catch (AggregateException fromCallbacks)
        {
            fromCallbacks.Flatten().InnerExceptions.ToList().ForEach(_world.Caught);
        }
    }

    private IDisposable Enter(Actor actor)
    {
        _clock.NoteWork();
        if (Interlocked.Increment(ref _steps) == _script.InterferesAtStep && _script.Interference != Interference.None)
        {
            Interfere();
        }

        return _overlaps.Enter(actor);
    }

    // Long enough for timers to fire meanwhile, and short of the timeout.
    private Task DawdleAsync() => _world.Next(8) switch
    {
        0 => Task.Delay(TimeSpan.FromMilliseconds(320), _clock),
        1 or 2 or 3 => Task.Run(_clock.NoteWork),
        _ => Task.CompletedTask,
    };

    private void Dawdle()
    {
        if (_world.OneIn(3))
        {
            DawdleAsync().Wait();
        }
    }

    private void Visit(Stage stage, IReadOnlyList<Value> values)
    {
        if (stage.IsOfChunks)
        {
            _tenants.VisitChunk(stage);
            return;
        }

        // A loop's body is the caller's own code.
        if (stage.Kind != StageKind.Loop)
        {
            _tenants.Visit(values[0], stage);
            CheckSpan(values[0]);
        }
    }

    private void CheckSpan(Value value)
    {
        if (_isObserved && value.Trace is { } trace)
        {
            _world.Expect(Activity.Current?.TraceId == trace, "A call is not in its item's span", value);
            _world.Expect(Activity.Current?.IsStopped is not true, "A span ended before its item", value);
            _books.NoteSpan(Activity.Current);
        }
    }

    private Result<Value[]>[] Call(Stage stage, IReadOnlyList<Value> values)
    {
        using var inside = Enter(Actor.Lambda);
        Visit(stage, values);
        int call = _books.Begin(stage, values);
        Dawdle();
        return _books.End(stage, values, call);
    }

    // No async method, so that the ambient state that it sets is left for the engine to deal with.
    private Task<T> CallAsync<T>(Stage stage, IReadOnlyList<Value> values, Func<Result<Value[]>[], T> read, CancellationToken token)
    {
        var inside = Enter(Actor.Lambda);
        Visit(stage, values);
        return FinishAsync(_books.Begin(stage, values));

        async Task<T> FinishAsync(int call)
        {
            using (inside)
            {
                OperationCanceledException cancellation = null;
                try
                {
                    await WaitForAnswerAsync(stage, values, token);
                }
                catch (OperationCanceledException)
                {
                    cancellation = new(token);
                }

                return read(_books.End(stage, values, call, cancellation));
            }
        }
    }

    private async Task WaitForAnswerAsync(Stage stage, IReadOnlyList<Value> values, CancellationToken token)
    {
        if (values[0].Item == _script.StuckItem && stage == _script.Stages[^1])
        {
            await Task.WhenAny(_books.OtherKeysFinishedAsync(values[0].Item), Task.Delay(Timeout.Infinite, _drain.Token)).WaitAsync(token);
        }
        else if (values.Any(value => _script.FateOf(value, stage) == Fate.Slow))
        {
            // Registered last, so that it runs first.
            var delay = Task.Delay(2 * Script.Timeout, _clock, token);
            using (_world.OneIn(2) ? RegisterThrowingCallback(stage, token) : default)
            {
                await delay.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            token.ThrowIfCancellationRequested();
        }
        else
        {
            await DawdleAsync();
        }
    }

    private CancellationTokenRegistration RegisterThrowingCallback(Stage stage, CancellationToken token)
    {
        // On a token that has fired, Register itself calls back, and that is no callback's failure.
        var registering = Thread.CurrentThread;
        var registration = token.Register(() =>
        {
            if (registering != Thread.CurrentThread)
            {
                // It is suppressed on a timeout, which a split or a retry may get past.
                throw stage.Splits || _script.MaxAttempts > 1
                    ? new InjectedException(Faults.Callback, _world.Seed)
                    : _world.NewFault(Faults.Callback);
            }
        });
        registering = null;
        return registration;
    }

    /// <summary>For the lambdas of <c>InOrderBy</c>, <c>WithCheckpoint</c> and <c>MaxWeight</c>, which the policy covers.</summary>
    private Value Inspect(Stage stage, Value value)
    {
        using var inside = Enter(Actor.Lambda);
        _tenants.Visit(value, stage with { Kind = StageKind.Key });
        return _script.Roll(25, value.Order, question: 130 + stage.Place) == 0 ? throw _books.FailOutsideCall(value, stage) : value;
    }

    private ActivityContext ParentOf(Value value) =>
        new((value.Trace = ActivityTraceId.CreateRandom()).Value, ActivitySpanId.CreateRandom(), ActivityTraceFlags.Recorded);

    private void Handle(Failure failure)
    {
        using var inside = Enter(Actor.Handler);
        _tenants.VisitHandler((int)failure.Index);
        Dawdle();
        _books.Handle(failure);
    }

    private async Task HandleAsync(Failure failure, CancellationToken token)
    {
        using var inside = Enter(Actor.Handler);
        _tenants.VisitHandler((int)failure.Index);
        await DawdleAsync();
        _books.Handle(failure);
    }

    private void Save(Stage stage, int key)
    {
        using var inside = Enter(Actor.Save);
        Dawdle();
        _books.Save(stage, key);
    }

    private async Task SaveAsync(Stage stage, int key, CancellationToken token)
    {
        using var inside = Enter(Actor.Save);
        await DawdleAsync();
        token.ThrowIfCancellationRequested();
        _books.Save(stage, key);
    }

    private void OnProgress(Report report)
    {
        using var inside = Enter(Actor.Progress);
        _books.CheckProgress(report);
    }

    private void OnEnd(Report report)
    {
        _overlaps.End();
        _books.CheckProgress(report);
        _last = report;
    }
}
