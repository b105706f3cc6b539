using System.Reflection;
using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>
/// Creating a meter takes a small program longer than its first pipeline does. Nobody can listen without the assembly that has
/// meters and activities, so <see cref="Telemetry"/> counts nothing until something else has loaded that.
/// </summary>
internal static class Listeners
{
    private static volatile bool s_mayExist;

    static Listeners()
    {
        // A native program has no assemblies to load, and creates a meter quickly.
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            s_mayExist = true;
            return;
        }

        AppDomain.CurrentDomain.AssemblyLoad += OnLoad;
        Array.ForEach(AppDomain.CurrentDomain.GetAssemblies(), Notice);
    }

    public static bool MayExist => s_mayExist;

    private static void OnLoad(object? sender, AssemblyLoadEventArgs args) => Notice(args.LoadedAssembly);

    private static void Notice(Assembly assembly)
    {
        if (assembly.FullName?.StartsWith("System.Diagnostics.DiagnosticSource,", StringComparison.Ordinal) is true)
        {
            s_mayExist = true;
            AppDomain.CurrentDomain.AssemblyLoad -= OnLoad;
        }
    }
}
