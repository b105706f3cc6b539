namespace Unfazed;

/// <summary>Looks into a value that a retry has rejected, through any <see cref="Result{T}"/> or <see cref="Option{T}"/>.</summary>
internal static class RejectedValue
{
    public static Exception? ErrorIn(object? value) => value is IHolder holder ? holder.Error ?? ErrorIn(holder.Held) : null;

    public static void Dispose(object? value, Exception? passing) => Cleanup.Dispose(Innermost(value) as IDisposable, passing);

    public static ValueTask DisposeAsync(object? value, Exception? passing)
    {
        if (Innermost(value) is IAsyncDisposable resource)
        {
            return Cleanup.DisposeAsync(resource, passing);
        }

        Dispose(value, passing);
        return default;
    }

    private static object? Innermost(object? value) => value is IHolder holder ? Innermost(holder.Held) : value;
}
