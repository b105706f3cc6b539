using System.Runtime.CompilerServices;

namespace Unfazed.Tests;

internal static class RoomyThreadPool
{
    // Tests hold pool threads at barriers, and the pool adds threads only slowly.
    [ModuleInitializer]
    public static void Grow() => ThreadPool.SetMinThreads(Math.Max(16, Environment.ProcessorCount * 2), 1);
}
