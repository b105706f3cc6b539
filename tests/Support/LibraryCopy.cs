using System.Reflection;
using System.Runtime.Loader;

namespace Unfazed.Tests;

internal static class LibraryCopy
{
    /// <summary>Calls a static method of the tests with a copy of the library, whose static state no other test shares.</summary>
    public static void Call(Delegate test, params object[] arguments)
    {
        var context = new AssemblyLoadContext(test.Method.Name);
        context.LoadFromAssemblyPath(typeof(OnError).Assembly.Location);
        context.LoadFromAssemblyPath(test.Method.Module.Assembly.Location).ManifestModule.ResolveMethod(test.Method.MetadataToken)!
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
    }
}
