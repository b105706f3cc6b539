using Microsoft.Extensions.Logging;

namespace Unfazed.Tests.FaultInjection;

/// <summary>Where a fault was injected, for a stated limit: parallel work read ahead of an early end is discarded.</summary>
internal sealed class Region(Region parent)
{
    public bool IsDiscarded { get => field || parent?.IsDiscarded is true; set; }
}

/// <summary>The faults, resources and running lambdas of one case.</summary>
internal sealed class World(int seed, Findings findings) : ILogger, IDisposable
{
    private readonly CancellationTokenSource _caller = new();
    private readonly AsyncLocal<Region> _region = new();
    private readonly List<(InjectedException Fault, Region Region)> _injected = [];
    private readonly List<Exception> _reached = [];
    private readonly List<ReleaseCount> _releases = [];
    private readonly Random _random = new(seed);
    private readonly int _faultPercent = new[] { 1, 5, 20 }[seed % 3];
    private readonly int _cancelPercent = seed % 4 == 0 ? 2 : 0;
    private readonly InjectedException _shared = seed % 5 == 0 ? new("shared", seed) : null;
    private int _running;
    private volatile bool _hasEnded;

    public int Seed => seed;

    public CancellationToken Token => _caller.Token;

    public JumpingClock Clock { get; } = new();

    public int Injected => _injected.Count;

    /// <summary>Shown beside each finding.</summary>
    public object Scene { get; set; }

    public static bool IsCancellation(Exception exception) => exception is OperationCanceledException or ClientException;

    public int Next(int count)
    {
        lock (_random)
        {
            return _random.Next(count);
        }
    }

    public bool OneIn(int count) => Next(count) == 0;

    /// <summary>A point at which user code may throw, take long, cancel the run, or notice that it is cancelled.</summary>
    public void Point(string site, CancellationToken token = default)
    {
        Expect(!_hasEnded, "User code ran after the end", site);
        int roll = Next(100);
        if (roll < _faultPercent)
        {
            throw _shared is not null && OneIn(2) ? Inject(_shared) : NewFault(site);
        }

        if (roll >= 100 - _cancelPercent)
        {
            _caller.Cancel();
        }

        if (roll % 10 == 6)
        {
            Clock.Jump();
        }

        if (roll % 2 == 0)
        {
            token.ThrowIfCancellationRequested();
        }
    }

    /// <summary>A point that wraps cancellation. Only for code whose callers all have a token, since others cannot tell.</summary>
    public void ClientPoint(string site, CancellationToken token)
    {
        Point(site, CancellationToken.None);
        if (token.IsCancellationRequested && !OneIn(3))
        {
            throw OneIn(2) ? new ClientException(token) : new OperationCanceledException(token);
        }
    }

    /// <summary>An exception that must reach the user.</summary>
    public InjectedException NewFault(string site) => Inject(new(site, seed));

    public bool IsShared(Exception exception) => exception == _shared;

    /// <summary>The user was shown the exception as a failure, in a handler or a log.</summary>
    public void Saw(Exception failure)
    {
        Expect(!IsCancellation(failure), $"Cancellation was handled as a failure ({failure.GetType().Name})", failure);
        Expect(IsCancellation(failure) || IsExplained(failure), "Handled, but never injected", failure);
        Caught(failure);
    }

    /// <summary>The exception, and all that hangs on it, is accounted for.</summary>
    public void Caught(Exception exception) => Add(_reached, exception);

    /// <summary>Flows into workers and continuations with the execution context.</summary>
    public IDisposable EnterRegion(out Region region)
    {
        var outer = _region.Value;
        _region.Value = region = new(outer);
        return Resource.Defer(() => _region.Value = outer);
    }

    public IDisposable Running()
    {
        Interlocked.Increment(ref _running);
        return Resource.Defer(() => Interlocked.Decrement(ref _running));
    }

    /// <summary>Acquires something, and returns its release, which may fail.</summary>
    public Action Acquire(string site)
    {
        var count = new ReleaseCount(site);
        Add(_releases, count);
        return () =>
        {
            Interlocked.Increment(ref count.Value);
            Point($"release of {site}");
        };
    }

    public void Expect(bool holds, string otherwise, object detail = null)
    {
        if (!holds)
        {
            findings.Add(seed, otherwise, Scene is null ? detail : $"{detail}\n    in {Scene}");
        }
    }

    /// <summary>Checks what can be known only once the outermost call has returned or thrown.</summary>
    public void End(Exception thrown)
    {
        _hasEnded = true;
        Expect(_running == 0, "Work is still running");
        Expect(Clock.UndisposedTimers == 0, "A timer was not disposed");
        _releases.ForEach(count => Expect(count.Value == 1, "Not released exactly once", count));
        if (thrown is not null)
        {
            Expect(IsCancellation(thrown) ? Token.IsCancellationRequested : IsExplained(thrown), "Thrown, but never injected", thrown);
            Caught(thrown);
        }

        var reached = AllReached();
        _injected.ForEach(one => Expect(reached.Contains(one.Fault) || one.Region?.IsDiscarded is true, "Lost", one.Fault.Message));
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

    private static void Add<T>(List<T> list, T item)
    {
        lock (list)
        {
            list.Add(item);
        }
    }

    private bool IsExplained(Exception failure) =>
        failure is InjectedException or TooManyFailuresException or InvalidDataException
        || (failure is TimeoutException && Clock.GetTimestamp() > 0);

    private InjectedException Inject(InjectedException fault)
    {
        Add(_injected, (fault, _region.Value));
        return fault;
    }

    private HashSet<Exception> AllReached()
    {
        var reached = new HashSet<Exception>(ReferenceEqualityComparer.Instance);
        for (var pending = new Stack<Exception>(_reached); pending.TryPop(out var next);)
        {
            foreach (var linked in reached.Add(next) ? next.GetSuppressed().Concat(next.CausalChain()) : [])
            {
                pending.Push(linked);
            }
        }

        return reached;
    }

    private sealed class ReleaseCount(string site)
    {
        public int Value;

        public override string ToString() => $"{site}, {Value} times";
    }
}
