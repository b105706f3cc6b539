using System.Runtime.CompilerServices;

#pragma warning disable CA2012 // Each task is consumed once, through the awaiter that is stored.

namespace Unfazed;

/// <summary>
/// One worker's way to call an async lambda, reused for item after item. It is its own awaiter, since adapting one kind of lambda
/// to another in an async method would cost a state machine per item.
/// Await <see cref="Start"/>, and give an exception to <see cref="Judge"/>.
/// </summary>
internal abstract class AsyncCall<TIn, TOut>(PipelineRun run) : ICriticalNotifyCompletion, IAsyncDisposable
{
    private readonly Deadline _deadline = new(run);

    public abstract bool IsCompleted { get; }

    public AsyncCall<TIn, TOut> Start(TIn item)
    {
        var token = _deadline.NextToken();
        _deadline.Start();
        Begin(item, token);
        return this;
    }

    public AsyncCall<TIn, TOut> GetAwaiter() => this;

    /// <summary>The value to pass on, if there is one.</summary>
    public Option<TOut> GetResult()
    {
        _deadline.Stop();
        return End();
    }

    /// <inheritdoc cref="Deadline.Judge"/>
    public Fault Judge(Exception exception) => _deadline.Judge(exception);

    public abstract void UnsafeOnCompleted(Action continuation);

    void INotifyCompletion.OnCompleted(Action continuation) => throw new NotSupportedException("Async methods flow their own context.");

    public ValueTask DisposeAsync() => _deadline.DisposeAsync();

    protected abstract void Begin(TIn item, CancellationToken token);

    protected abstract Option<TOut> End();
}

/// <summary>A call whose task has a result.</summary>
internal abstract class AsyncCall<TIn, TResult, TOut>(Func<TIn, CancellationToken, ValueTask<TResult>> lambda, PipelineRun run)
    : AsyncCall<TIn, TOut>(run)
{
    private ConfiguredValueTaskAwaitable<TResult>.ConfiguredValueTaskAwaiter _awaiter;

    public override bool IsCompleted => _awaiter.IsCompleted;

    public override void UnsafeOnCompleted(Action continuation) => _awaiter.UnsafeOnCompleted(continuation);

    protected override void Begin(TIn item, CancellationToken token) =>
        _awaiter = UserCode.Call(lambda, item, token).ConfigureAwait(false).GetAwaiter();

    protected TResult TakeResult()
    {
        var awaiter = _awaiter;
        _awaiter = default;
        return awaiter.GetResult();
    }
}

internal sealed class MapCall<TIn, TOut>(Func<TIn, CancellationToken, ValueTask<TOut>> selector, PipelineRun run)
    : AsyncCall<TIn, TOut, TOut>(selector, run)
{
    protected override Option<TOut> End() => new(TakeResult());
}

internal sealed class FilterCall<T>(Func<T, CancellationToken, ValueTask<bool>> predicate, PipelineRun run)
    : AsyncCall<T, bool, T>(predicate, run)
{
    private T _item = default!;

    protected override void Begin(T item, CancellationToken token)
    {
        _item = item;
        base.Begin(item, token);
    }

    protected override Option<T> End()
    {
        var item = _item;
        _item = default!;
        return TakeResult() ? new(item) : default;
    }
}

/// <summary>Passes nothing on: when the action has finished, so has the item.</summary>
internal sealed class ActionCall<T>(Func<T, CancellationToken, ValueTask> action, PipelineRun run) : AsyncCall<T, T>(run)
{
    private ConfiguredValueTaskAwaitable.ConfiguredValueTaskAwaiter _awaiter;

    public override bool IsCompleted => _awaiter.IsCompleted;

    public override void UnsafeOnCompleted(Action continuation) => _awaiter.UnsafeOnCompleted(continuation);

    protected override void Begin(T item, CancellationToken token) =>
        _awaiter = UserCode.Call(action, item, token).ConfigureAwait(false).GetAwaiter();

    protected override Option<T> End()
    {
        var awaiter = _awaiter;
        _awaiter = default;
        awaiter.GetResult();
        return default;
    }
}
