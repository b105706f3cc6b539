using System.Runtime.CompilerServices;

#pragma warning disable CA2012 // Each task is consumed once, through the awaiter that is stored.

namespace Unfazed;

/// <summary>What a lambda has come to without a throw: a value to pass on, a failed <see cref="Result{T}"/>, or neither.</summary>
internal readonly record struct Outcome<T>(Option<T> Value, StoredException Error = default);

/// <summary>
/// One way to call a lambda, reused for call after call. It is its own awaiter, since adapting one kind of lambda to another in an
/// async method would cost a state machine per item.
/// </summary>
internal abstract class Invocation : ICriticalNotifyCompletion
{
    public abstract bool IsCompleted { get; }

    public Invocation GetAwaiter() => this;

    /// <summary>The error of a failed result; otherwise <c>default</c>.</summary>
    public abstract StoredException GetResult();

    public abstract void UnsafeOnCompleted(Action continuation);

    void INotifyCompletion.OnCompleted(Action continuation) => throw new NotSupportedException("Async methods flow their own context.");
}

/// <inheritdoc/>
internal abstract class Invocation<TIn, TOut> : Invocation
{
    private Option<TOut> _value;

    /// <summary>Await what this returns, and then take the value.</summary>
    public abstract Invocation Start(TIn argument, CancellationToken token);

    public sealed override StoredException GetResult()
    {
        (_value, var error) = End();
        return error;
    }

    public Option<TOut> TakeValue()
    {
        var value = _value;
        _value = default;
        return value;
    }

    protected abstract Outcome<TOut> End();
}

/// <summary>For a lambda whose task has a result, which <paramref name="interpret"/> gets beside the argument.</summary>
internal sealed class TaskInvocation<TIn, TResult, TOut>(
    Func<TIn, CancellationToken, ValueTask<TResult>> lambda, Func<TIn, TResult, Option<TOut>> interpret) : Invocation<TIn, TOut>
{
    private ConfiguredValueTaskAwaitable<TResult>.ConfiguredValueTaskAwaiter _awaiter;
    private TIn _argument = default!;

    public override bool IsCompleted => _awaiter.IsCompleted;

    public override void UnsafeOnCompleted(Action continuation) => _awaiter.UnsafeOnCompleted(continuation);

    public override Invocation Start(TIn argument, CancellationToken token)
    {
        _awaiter = UserCode.Call(lambda, argument, token).ConfigureAwait(false).GetAwaiter();
        _argument = argument;
        return this;
    }

    protected override Outcome<TOut> End()
    {
        var (awaiter, argument) = (_awaiter, _argument);
        (_awaiter, _argument) = (default, default!);
        return new(interpret(argument, awaiter.GetResult()));
    }
}

/// <summary>Passes nothing on: when the action has finished, so has the item.</summary>
internal sealed class ActionInvocation<TIn, TOut>(Func<TIn, CancellationToken, ValueTask> action) : Invocation<TIn, TOut>
{
    private ConfiguredValueTaskAwaitable.ConfiguredValueTaskAwaiter _awaiter;

    public override bool IsCompleted => _awaiter.IsCompleted;

    public override void UnsafeOnCompleted(Action continuation) => _awaiter.UnsafeOnCompleted(continuation);

    public override Invocation Start(TIn argument, CancellationToken token)
    {
        _awaiter = UserCode.Call(action, argument, token).ConfigureAwait(false).GetAwaiter();
        return this;
    }

    protected override Outcome<TOut> End()
    {
        var awaiter = _awaiter;
        _awaiter = default;
        awaiter.GetResult();
        return default;
    }
}

internal sealed class SyncInvocation<TIn, TOut>(Func<TIn, Outcome<TOut>> lambda) : Invocation<TIn, TOut>
{
    private Outcome<TOut> _outcome;

    public override bool IsCompleted => true;

    public override void UnsafeOnCompleted(Action continuation) => continuation();

    public override Invocation Start(TIn argument, CancellationToken token)
    {
        _outcome = lambda(argument);
        return this;
    }

    protected override Outcome<TOut> End()
    {
        var outcome = _outcome;
        _outcome = default;
        return outcome;
    }
}
