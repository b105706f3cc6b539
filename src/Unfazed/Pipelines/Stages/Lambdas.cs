using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>Fits a user's lambda to the one shape that a stage takes. Null is refused under the name of the user's argument.</summary>
internal static class Lambdas
{
    public static Func<T, bool> Not<T>(Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return item => !UserCode.Call(predicate, item);
    }

    public static Func<(T1, T2), TResult> OfPair<T1, T2, TResult>(
        Func<T1, T2, TResult> lambda, [CallerArgumentExpression(nameof(lambda))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(lambda, name);
        return pair => UserCode.Call(lambda, pair.Item1, pair.Item2);
    }

    public static Func<T, (T, TResult)> BesideItem<T, TResult>(
        Func<T, TResult> lambda, [CallerArgumentExpression(nameof(lambda))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(lambda, name);
        return item => (item, UserCode.Call(lambda, item));
    }

    public static Func<T, CancellationToken, TResult> IgnoringToken<T, TResult>(
        Func<T, TResult> lambda, [CallerArgumentExpression(nameof(lambda))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(lambda, name);
        return (item, _) => UserCode.Call(lambda, item);
    }

    public static Func<T, CancellationToken, ValueTask> AsValueTask<T>(
        Func<T, CancellationToken, Task> lambda, [CallerArgumentExpression(nameof(lambda))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(lambda, name);
        return (item, token) => UserCode.Call(lambda, item, token).KeepingFaults();
    }

    public static Func<T, CancellationToken, ValueTask<TResult>> AsValueTask<T, TResult>(
        Func<T, CancellationToken, Task<TResult>> lambda, [CallerArgumentExpression(nameof(lambda))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(lambda, name);
        return (item, token) => UserCode.Call(lambda, item, token).KeepingFaults();
    }

    public static Func<T, CancellationToken, ValueTask> AsAsync<T>(
        Action<T> action, [CallerArgumentExpression(nameof(action))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(action, name);
        return (item, _) =>
        {
            UserCode.Call(action, item);
            return default;
        };
    }
}
