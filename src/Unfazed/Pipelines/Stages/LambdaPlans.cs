namespace Unfazed;

internal sealed class SelectPlan<TIn, TOut>(Plan<TIn> upstream, Func<TIn, TOut> selector, bool isUsers)
    : LambdaPlan<TIn, TOut>(upstream, isUsers)
{
    protected override Sink<TIn> Link(Sink<TOut> next) => new SelectLink(selector, next);

    protected override Outcome<TOut> Apply(TIn value) => new(new(UserCode.Call(selector, value)));

    private sealed class SelectLink(Func<TIn, TOut> selector, Sink<TOut> next) : Sink<TIn>
    {
        public override void Put(TIn value, Feed feed) => next.Put(UserCode.Call(selector, value), feed);
    }
}

internal sealed class WherePlan<T>(Plan<T> upstream, Func<T, bool> predicate, bool isUsers) : LambdaPlan<T, T>(upstream, isUsers)
{
    protected override Sink<T> Link(Sink<T> next) => new WhereLink(predicate, next);

    protected override Outcome<T> Apply(T value) => UserCode.Call(predicate, value) ? new(new(value)) : default;

    private sealed class WhereLink(Func<T, bool> predicate, Sink<T> next) : Sink<T>
    {
        public override void Put(T value, Feed feed)
        {
            if (UserCode.Call(predicate, value))
            {
                next.Put(value, feed);
            }
        }
    }
}

internal sealed class BindPlan<TIn, TOut>(Plan<TIn> upstream, Func<TIn, Result<TOut>> selector)
    : LambdaPlan<TIn, TOut>(upstream, isUsers: true)
{
    protected override Sink<TIn> Link(Sink<TOut> next) => new BindLink(selector, next);

    protected override Outcome<TOut> Apply(TIn value) =>
        UserCode.Call(selector, value) is var result && result.TryGetValue(out var success)
            ? new(new(success))
            : new(default, result.StoredError);

    private sealed class BindLink(Func<TIn, Result<TOut>> selector, Sink<TOut> next) : Sink<TIn>
    {
        public override void Put(TIn value, Feed feed)
        {
            var result = UserCode.Call(selector, value);
            if (result.TryGetValue(out var success))
            {
                next.Put(success, feed);
            }
            else
            {
                Fail(result, feed);
            }
        }

        // Takes a copy, so that the result of a success can stay in registers.
        private static void Fail(Result<TOut> result, Feed feed) => feed.Fail(result.StoredError);
    }
}

/// <summary>Passes nothing on.</summary>
internal sealed class ForEachPlan<T>(Plan<T> upstream, Action<T> action) : LambdaPlan<T, T>(upstream, isUsers: true)
{
    protected override Sink<T> Link(Sink<T> next) => new ActionSink(action);

    protected override Outcome<T> Apply(T value)
    {
        UserCode.Call(action, value);
        return default;
    }

    private sealed class ActionSink(Action<T> action) : Sink<T>
    {
        public override void Put(T value, Feed feed) => UserCode.Call(action, value);
    }
}

/// <summary>Passes nothing on, and keeps the state, so it serves one run.</summary>
internal sealed class FoldPlan<T, TState>(Plan<T> upstream, TState seed, Func<TState, T, TState> fold)
    : LambdaPlan<T, T>(upstream, isUsers: true)
{
    private readonly FoldSink _sink = new(seed, fold ?? throw new ArgumentNullException(nameof(fold)));

    public TState State => _sink.State;

    protected override Sink<T> Link(Sink<T> next) => _sink;

    protected override Outcome<T> Apply(T value)
    {
        _sink.Add(value);
        return default;
    }

    private sealed class FoldSink(TState state, Func<TState, T, TState> fold) : Sink<T>
    {
        public TState State => state;

        public void Add(T value) => state = UserCode.Call(fold, state, value);

        public override void Put(T value, Feed feed) => Add(value);
    }
}
