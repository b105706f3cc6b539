namespace Unfazed;

/// <summary>A <see cref="Result{T}"/> or an <see cref="Option{T}"/>, for code that does not know its type argument.</summary>
internal interface IHolder
{
    /// <summary>Null if there is no value.</summary>
    object? Held { get; }

    Exception? Error { get; }
}

public readonly partial struct Result<T> : IHolder
{
    object? IHolder.Held => IsSuccess ? _value : null;
}

public readonly partial struct Option<T> : IHolder
{
    object? IHolder.Held => TryGetValue(out var value) ? value : null;

    Exception? IHolder.Error => null;
}
