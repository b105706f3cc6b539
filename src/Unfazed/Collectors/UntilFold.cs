namespace Unfazed;

/// <summary>A fold that ends at the first state that <paramref name="isDone"/> accepts, which may be the one it starts with.</summary>
internal struct UntilFold<T, TState>(TState state, Func<TState, T, TState> add, Func<TState, bool> isDone) : IFold<T, TState>
{
    private TState _state = state;

    public bool IsDone { get; private set; } = isDone(state);

    public void Add(T value)
    {
        _state = add(_state, value);
        IsDone = isDone(_state);
    }

    public readonly TState Finish() => _state;
}
