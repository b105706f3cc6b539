using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// Calls a user's lambda so that the JIT cannot inline it, and a failure's trace still names the user's code. A method that is
/// optimized from the start has no profile, and without one the JIT does not guess a delegate's target.
/// </summary>
internal static class UserCode
{
    private const MethodImplOptions NoProfile = MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining;

    [MethodImpl(NoProfile)]
    public static void Call<T>(Action<T> lambda, T value) => lambda(value);

    [MethodImpl(NoProfile)]
    public static TResult Call<TResult>(Func<TResult> lambda) => lambda();

    [MethodImpl(NoProfile)]
    public static TResult Call<T, TResult>(Func<T, TResult> lambda, T value) => lambda(value);

    [MethodImpl(NoProfile)]
    public static TResult Call<T1, T2, TResult>(Func<T1, T2, TResult> lambda, T1 first, T2 second) => lambda(first, second);
}
