using System.Reflection;

namespace Unfazed.Analyzers.Tests.Guarding;

/// <summary>An inner object for any interface, whose every member gives the same answer.</summary>
public class Stub : DispatchProxy
{
    private Func<object?> _answer = null!;

    public static T Of<T>(Func<object?> answer)
    {
        var stub = Create<T, Stub>();
        ((Stub)(object)stub!)._answer = answer;
        return stub;
    }

    public static T Throwing<T>(Exception error) => Of<T>(() => throw error);

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => _answer();
}
