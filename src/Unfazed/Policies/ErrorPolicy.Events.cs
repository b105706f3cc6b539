using System.Runtime.CompilerServices;

namespace Unfazed;

public partial class ErrorPolicy
{
    /// <summary>Calls each subscriber in order under the policy. Null means that there are none.</summary>
    /// <remarks>A failure that the policy does not handle stops the run and is thrown, with the earlier ones suppressed.</remarks>
    public Report Raise(Action? handlers) => Notify(handlers, 0, static (handler, _) => handler());

    /// <inheritdoc cref="Raise(Action)"/>
    public Report Raise<T>(Action<T>? handlers, T argument) => Notify(handlers, argument, static (handler, argument) => handler(argument));

    /// <inheritdoc cref="Raise(Action)"/>
    public Report Raise(EventHandler? handlers, object? sender, EventArgs args) =>
        Notify(handlers, (sender, args), static (handler, s) => handler(s.sender, s.args));

    /// <inheritdoc cref="Raise(Action)"/>
    public Report Raise<TArgs>(EventHandler<TArgs>? handlers, object? sender, TArgs args) =>
        Notify(handlers, (sender, args), static (handler, s) => handler(s.sender, s.args));

    /// <summary>Passes each subscriber of any delegate type to <paramref name="invoke"/>, in order, under the policy.</summary>
    /// <inheritdoc cref="Raise(Action)"/>
    public Report RaiseEach<TDelegate>(TDelegate? handlers, Action<TDelegate> invoke)
        where TDelegate : Delegate
    {
        ArgumentNullException.ThrowIfNull(invoke);
        return Notify(handlers, invoke, static (handler, invoke) => invoke(handler));
    }

    /// <summary>
    /// Awaits each subscriber in order under the policy, on the caller's synchronization context. The token is checked before each.
    /// </summary>
    /// <inheritdoc cref="Raise(Action)"/>
    public ValueTask<Report> RaiseAsync(Func<Task>? handlers, CancellationToken cancellationToken = default) =>
        NotifyAsync(handlers, 0, static (handler, _, _) => handler().KeepingFaults(), cancellationToken);

    /// <inheritdoc cref="RaiseAsync(Func{Task}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> RaiseAsync(Func<ValueTask>? handlers, CancellationToken cancellationToken = default) =>
        NotifyAsync(handlers, 0, static (handler, _, _) => handler(), cancellationToken);

    /// <inheritdoc cref="RaiseAsync(Func{Task}, CancellationToken)"/>
    public ValueTask<Report> RaiseAsync<T>(Func<T, Task>? handlers, T argument, CancellationToken cancellationToken = default) =>
        NotifyAsync(handlers, argument, static (handler, argument, _) => handler(argument).KeepingFaults(), cancellationToken);

    /// <inheritdoc cref="RaiseAsync(Func{Task}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> RaiseAsync<T>(Func<T, ValueTask>? handlers, T argument, CancellationToken cancellationToken = default) =>
        NotifyAsync(handlers, argument, static (handler, argument, _) => handler(argument), cancellationToken);

    /// <inheritdoc cref="RaiseAsync(Func{Task}, CancellationToken)"/>
    public ValueTask<Report> RaiseAsync(Func<CancellationToken, Task>? handlers, CancellationToken cancellationToken = default) =>
        NotifyAsync(handlers, 0, static (handler, _, token) => handler(token).KeepingFaults(), cancellationToken);

    /// <inheritdoc cref="RaiseAsync(Func{Task}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> RaiseAsync(Func<CancellationToken, ValueTask>? handlers, CancellationToken cancellationToken = default) =>
        NotifyAsync(handlers, 0, static (handler, _, token) => handler(token), cancellationToken);

    /// <inheritdoc cref="RaiseAsync(Func{Task}, CancellationToken)"/>
    public ValueTask<Report> RaiseAsync<T>(
        Func<T, CancellationToken, Task>? handlers, T argument, CancellationToken cancellationToken = default) =>
        NotifyAsync(handlers, argument, static (handler, argument, token) => handler(argument, token).KeepingFaults(), cancellationToken);

    /// <inheritdoc cref="RaiseAsync(Func{Task}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> RaiseAsync<T>(
        Func<T, CancellationToken, ValueTask>? handlers, T argument, CancellationToken cancellationToken = default) =>
        NotifyAsync(handlers, argument, static (handler, argument, token) => handler(argument, token), cancellationToken);

    /// <summary>
    /// Awaits <paramref name="invoke"/> for each subscriber of any delegate type, as
    /// <see cref="RaiseAsync(Func{Task}, CancellationToken)"/> does.
    /// </summary>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> RaiseEachAsync<TDelegate>(
        TDelegate? handlers, Func<TDelegate, CancellationToken, ValueTask> invoke, CancellationToken cancellationToken = default)
        where TDelegate : Delegate
    {
        ArgumentNullException.ThrowIfNull(invoke);
        return NotifyAsync(handlers, invoke, static (handler, invoke, token) => invoke(handler, token), cancellationToken);
    }

    /// <inheritdoc cref="RaiseEachAsync{TDelegate}(TDelegate, Func{TDelegate, CancellationToken, ValueTask}, CancellationToken)"/>
    public ValueTask<Report> RaiseEachAsync<TDelegate>(
        TDelegate? handlers, Func<TDelegate, CancellationToken, Task> invoke, CancellationToken cancellationToken = default)
        where TDelegate : Delegate
    {
        ArgumentNullException.ThrowIfNull(invoke);
        return NotifyAsync(handlers, invoke, static (handler, invoke, token) => invoke(handler, token).KeepingFaults(), cancellationToken);
    }

    private Report Notify<TDelegate, TState>(TDelegate? handlers, TState state, Action<TDelegate, TState> invoke)
        where TDelegate : Delegate => StepRunner.Run(new(this), new SyncSteps<TDelegate>([], handlers), state, invoke);

    private ValueTask<Report> NotifyAsync<TDelegate, TState>(
        TDelegate? handlers, TState state, Func<TDelegate, TState, CancellationToken, ValueTask> invoke, CancellationToken token)
        where TDelegate : Delegate => StepRunner.RunAsync(new(this, token), new Subscribers<TDelegate>(handlers), state, invoke);
}
