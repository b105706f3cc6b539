namespace Unfazed;

/// <summary>A policy that never swallows a failure, so that its calls can return a plain value with no fallback.</summary>
public sealed partial class ThrowingPolicy : ErrorPolicy
{
    internal ThrowingPolicy(Rule rule)
        : base(rule)
    {
    }

    /// <inheritdoc/>
    public override ThrowingPolicy For<TException>(Func<TException, bool>? when = null) => new(Rule.For(when));

    /// <inheritdoc/>
    public override ThrowingPolicy Except<TException>() => new(Rule.Except<TException>());

    /// <inheritdoc cref="ErrorPolicy.Else"/>
    public ThrowingPolicy Else(ThrowingPolicy other) => new(base.Else(other).Rule);

    /// <summary>Calls <paramref name="action"/> and returns its value. A failure is thrown once the policy has seen it.</summary>
    public T Get<T>(Func<T> action) => Try(action).ValueOrThrow();

    /// <inheritdoc cref="Get{T}(Func{T})"/>
    /// <remarks>Passes <paramref name="state"/> to the lambda, so that it needs no closure.</remarks>
    public T Get<TState, T>(TState state, Func<TState, T> action) => Try(state, action).ValueOrThrow();
}
