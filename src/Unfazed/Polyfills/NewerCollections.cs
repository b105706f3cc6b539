namespace Unfazed;

/// <summary>Collection types that .NET 8 lacks. The net8.0 build also runs on .NET 9, so it asks the runtime for them.</summary>
internal static class NewerCollections
{
#if NET9_0_OR_GREATER
    public static Type[] Sets => [typeof(System.Collections.ObjectModel.ReadOnlySet<>)];

    public static Type[] Dictionaries => [typeof(OrderedDictionary<,>)];
#else
    public static Type[] Sets => IfFound(Type.GetType("System.Collections.ObjectModel.ReadOnlySet`1, System.Collections"));

    public static Type[] Dictionaries => IfFound(Type.GetType("System.Collections.Generic.OrderedDictionary`2, System.Collections"));

    private static Type[] IfFound(Type? type) => type is null ? [] : [type];
#endif
}
