namespace Unfazed;

/// <summary>What a terminal does with each value. Implemented by structs, so that the call can be inlined.</summary>
internal interface ISink<in T>
{
    /// <summary>False ends the run.</summary>
    bool Add(T value, Position at);
}

internal readonly struct ListSink<T>() : ISink<T>
{
    public List<T> Values { get; } = [];

    public bool Add(T value, Position at)
    {
        Values.Add(value);
        return true;
    }
}

internal readonly struct ActionSink<T>(Action<T> action) : ISink<T>
{
    public bool Add(T value, Position at)
    {
        action(value);
        return true;
    }
}

internal struct FoldSink<T, TState>(TState seed, Func<TState, T, TState> fold) : ISink<T>
{
    public TState State { get; private set; } = seed;

    public bool Add(T value, Position at)
    {
        State = fold(State, value);
        return true;
    }
}

internal struct CountSink<T> : ISink<T>
{
    private long _count;

    public readonly int Count => checked((int)_count);

    public bool Add(T value, Position at)
    {
        _count++;
        return true;
    }
}

internal struct FirstSink<T> : ISink<T>
{
    public Option<T> First { get; private set; }

    public bool Add(T value, Position at)
    {
        First = Option.Some(value);
        return false;
    }
}

internal struct LatestSink<T> : ISink<T>
{
    private T _value;

    /// <summary>What a pull that gave a value or a handled failure comes to.</summary>
    public readonly Result<T> ToResult(Pull pull, Position at) => pull == Pull.Value ? new(_value) : at.Run.ToResult<T>(at.Fault!);

    public bool Add(T value, Position at)
    {
        _value = value;
        return true;
    }
}
