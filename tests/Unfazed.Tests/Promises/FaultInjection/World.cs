using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Unfazed.Tests.FaultInjection;

internal sealed class InjectedException(string site, Region region) : Exception(site)
{
    public Region Region => region;
}

/// <summary>Where a fault was injected, for the one stated limit: parallel work read ahead of an early end is discarded.</summary>
internal sealed class Region(Region parent)
{
    public bool IsDiscarded { get => field || parent?.IsDiscarded is true; set; }
}

/// <summary>The faults, resources and running lambdas of one case.</summary>
internal sealed class World(int seed) : ILogger, IDisposable
{
    private readonly CancellationTokenSource _caller = new();
    private readonly ConcurrentQueue<InjectedException> _injected = [];
    private readonly ConcurrentQueue<Exception> _seen = [];
    private readonly ConcurrentQueue<StrongCount> _releases = [];
    private readonly Random _random = new(seed);
    private readonly int _faultPercent = new[] { 1, 5, 20 }[seed % 3];
    private readonly int _cancelPercent = seed % 4 == 0 ? 2 : 0;
    private int _running;
    private int _calls;

    public CancellationToken Token => _caller.Token;

    /// <summary>Flows into workers and continuations with the execution context.</summary>
    public AsyncLocal<Region> Region { get; } = new();

    public int Calls => Volatile.Read(ref _calls);

    public int Injected => _injected.Count;

    public int Next(int count)
    {
        lock (_random)
        {
            return _random.Next(count);
        }
    }

    /// <summary>A point at which user code may throw, cancel the run, or notice that it is cancelled.</summary>
    public void Point(string site, CancellationToken token = default)
    {
        Interlocked.Increment(ref _calls);
        int roll = Next(100);
        if (roll < _faultPercent)
        {
            var fault = new InjectedException(site, Region.Value);
            _injected.Enqueue(fault);
            throw fault;
        }

        if (roll >= 100 - _cancelPercent)
        {
            _caller.Cancel();
        }

        if (roll % 2 == 0)
        {
            token.ThrowIfCancellationRequested();
        }
    }

    /// <summary>The exception has reached the user: in a handler, a log, a result, or by being thrown.</summary>
    public void Saw(Exception exception) => _seen.Enqueue(exception);

    public IDisposable Running()
    {
        Interlocked.Increment(ref _running);
        return Resource.Defer(() => Interlocked.Decrement(ref _running));
    }

    /// <summary>Acquires something, and returns its release, which may fail.</summary>
    public Action Acquire(string site)
    {
        var count = new StrongCount(site);
        _releases.Enqueue(count);
        return () =>
        {
            Interlocked.Increment(ref count.Value);
            Point($"release of {site}");
        };
    }

    public IEnumerable<string> BrokenPromises(Exception thrown)
    {
        var reached = new HashSet<Exception>(ReferenceEqualityComparer.Instance);
        for (var pending = new Stack<Exception>(_seen.Append(thrown).OfType<Exception>()); pending.TryPop(out var next);)
        {
            foreach (var linked in reached.Add(next) ? next.GetSuppressed().Concat(next.CausalChain()) : [])
            {
                pending.Push(linked);
            }
        }

        bool IsExpected(Exception e) => e is InjectedException or TooManyFailuresException or InvalidDataException
            || (e is OperationCanceledException && Token.IsCancellationRequested);

        return _injected.Where(fault => !reached.Contains(fault) && fault.Region?.IsDiscarded is not true).Select(fault => $"Lost: {fault.Message}")
            .Concat(thrown is null || IsExpected(thrown) ? [] : [$"Thrown, but never injected: {thrown}"])
            .Concat(_seen.Where(e => !IsExpected(e) || e is OperationCanceledException).Select(e => $"Handled as a failure: {e}"))
            .Concat(_releases.Where(count => count.Value != 1).Select(count => $"Released {count.Value} times: {count.Site}"))
            .Concat(_running == 0 ? [] : ["Work is still running."]);
    }

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter)
    {
        Point("logger");
        Saw(exception);
    }

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable BeginScope<TState>(TState state) => null;

    public void Dispose() => _caller.Dispose();

    private sealed class StrongCount(string site)
    {
        public int Value;

        public string Site => site;
    }
}
