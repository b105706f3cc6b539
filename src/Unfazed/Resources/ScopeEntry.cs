using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>When a scope's entry runs.</summary>
internal enum Occasion
{
    Always,
    Success,
    Failure,
}

/// <summary>
/// One thing for a scope to do as it closes. It holds the user's own objects and a shared runner, so making one allocates nothing.
/// </summary>
internal readonly struct ScopeEntry
{
    private static readonly Runner AsyncDisposer =
        new(Occasion.Always, null, static (resource, _) => ((IAsyncDisposable)resource!).DisposeAsync());

    private static readonly Runner[] Callers = ForEachOccasion(static (_, action) => ((Action)action!)(), null);

    private static readonly Runner[] AsyncCallers = ForEachOccasion(
        null, static (_, action) => action is Func<Task> task ? task().KeepingFaults() : ((Func<ValueTask>)action!)());

    private static readonly Runner[] BoundRunners = ForEachOccasion(null, static (bound, _) => ((Bound)bound!).RunAsync());

    // Null for a plain IDisposable, the commonest entry, which so needs no delegate call.
    private readonly Runner? _runner;
    private readonly object? _resource;
    private readonly Delegate? _action;

    private ScopeEntry(Runner? runner, object? resource, Delegate? action) => (_runner, _resource, _action) = (runner, resource, action);

    public static ScopeEntry Dispose(IDisposable resource)
    {
        RefuseTask(resource);
        return new(null, resource, null);
    }

    /// <summary>A task is disposable, so a forgotten <c>await</c> compiles, and would leak what the task opens.</summary>
    public static void RefuseTask<T>(T resource)
    {
        if (resource is Task)
        {
            throw TaskRefusal(nameof(resource));
        }
    }

    /// <summary>Prefers <see cref="IAsyncDisposable"/>, as <c>await using</c> would.</summary>
    public static ScopeEntry DisposeEither(object resource) => resource switch
    {
        IAsyncDisposable => new(AsyncDisposer, resource, null),
        IDisposable disposable => Dispose(disposable),
        _ => throw new ArgumentException(
            $"{resource.GetType()} is neither IAsyncDisposable nor IDisposable. Give it a release action.", nameof(resource)),
    };

    public static ScopeEntry Release<T>(T resource, Action<T> release) => new(Releasers<T>.Sync, resource, release);

    public static ScopeEntry ReleaseAsync<T>(T resource, Func<T, ValueTask> release) => new(Releasers<T>.Async, resource, release);

    public static ScopeEntry Call(Action action, Occasion occasion)
    {
        ArgumentNullException.ThrowIfNull(action);
        return new(Callers[(int)occasion], null, action);
    }

    /// <param name="action">Returns a <see cref="Task"/> or a <see cref="ValueTask"/>.</param>
    /// <param name="occasion">When to call it.</param>
    public static ScopeEntry CallAsync(Delegate action, Occasion occasion)
    {
        ArgumentNullException.ThrowIfNull(action);
        return new(AsyncCallers[(int)occasion], null, action);
    }

    public bool RunsAfter(bool success) => _runner is null || _runner.Occasion != (success ? Occasion.Failure : Occasion.Success);

    /// <summary>An async entry that runs this one with the given ambient state, and lets no change to that state out.</summary>
    public ScopeEntry BoundTo(ExecutionContext context) =>
        new(BoundRunners[(int)(_runner?.Occasion ?? Occasion.Always)], new Bound(this, context), null);

    /// <summary>The same release in the caller's own flow, and without waiting where the resource offers that.</summary>
    public ScopeEntry PreferSync() => _resource switch
    {
        Bound bound => bound.Entry.PreferSync(),
        IDisposable disposable when _runner == AsyncDisposer => Dispose(disposable),
        _ => this,
    };

    /// <summary>Does nothing for an async entry.</summary>
    public void Run()
    {
        if (_runner is null)
        {
            Unsafe.As<IDisposable>(_resource)!.Dispose();
        }
        else
        {
            _runner.Sync?.Invoke(_resource, _action);
        }
    }

    public ValueTask RunAsync()
    {
        Run();
        return _runner?.Async is null ? default : _runner.Async(_resource, _action);
    }

    private static ArgumentException TaskRefusal(string parameter) => new("This is a task, not the resource. Await it first.", parameter);

    private static Runner[] ForEachOccasion(Action<object?, Delegate?>? sync, Func<object?, Delegate?, ValueTask>? async) =>
        Array.ConvertAll(Enum.GetValues<Occasion>(), occasion => new Runner(occasion, sync, async));

    private sealed class Runner(Occasion occasion, Action<object?, Delegate?>? sync, Func<object?, Delegate?, ValueTask>? async)
    {
        public Occasion Occasion => occasion;

        public Action<object?, Delegate?>? Sync => sync;

        public Func<object?, Delegate?, ValueTask>? Async => async;
    }

    private sealed class Bound(ScopeEntry entry, ExecutionContext context)
    {
        public ScopeEntry Entry => entry;

        public async ValueTask RunAsync()
        {
            ExecutionContext.Restore(context);
            await entry.RunAsync().ConfigureAwait(false);
        }
    }

    private static class Releasers<T>
    {
        public static readonly Runner Sync = new(Occasion.Always, static (resource, release) => ((Action<T>)release!)((T)resource!), null);

        public static readonly Runner Async =
            new(Occasion.Always, null, static (resource, release) => ((Func<T, ValueTask>)release!)((T)resource!));
    }
}
