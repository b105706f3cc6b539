using System.Diagnostics;
using System.Runtime;

namespace Unfazed.Benchmarks;

internal static class Jit
{
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(600);

    /// <summary>
    /// Repeats the work until the JIT has stopped recompiling it. No fixed time will do: each new method delays the next tier.
    /// </summary>
    public static void Settle(Action work)
    {
        long compiled = -1;
        for (var quiet = Stopwatch.StartNew(); quiet.Elapsed < Quiet;)
        {
            work();
            if (JitInfo.GetCompiledMethodCount() is var now && now != compiled)
            {
                compiled = now;
                quiet.Restart();
            }
        }
    }
}
