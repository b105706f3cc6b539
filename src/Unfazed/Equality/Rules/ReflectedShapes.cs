using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Unfazed;

/// <summary>The two things about a type known only at run time that its identity cannot tell. Each is looked up once per type.</summary>
internal static class ReflectedShapes
{
    /// <summary>Takes a boxed pair apart. No interface does, and the runtime's own hash of a pair reads only its key.</summary>
    public static Func<object, KeyValuePair<object, object>> PairReader(Type pair)
    {
        // Named on the open type, so that trimming and Native AOT keep the two properties.
        var key = (PropertyInfo)pair.GetMemberWithSameMetadataDefinitionAs(typeof(KeyValuePair<,>).GetProperty("Key")!);
        var value = (PropertyInfo)pair.GetMemberWithSameMetadataDefinitionAs(typeof(KeyValuePair<,>).GetProperty("Value")!);
        return boxed => new(key.GetValue(boxed)!, value.GetValue(boxed)!);
    }

    /// <summary>The name of a public member of a collection's subclass, if the subclass also stores something beside the items.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "It only finds a reason to refuse a type, and reads no value.")]
    public static string? StateBesideItems(Type subclass)
    {
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.DeclaredOnly | BindingFlags.Public;
        FieldInfo[] fields = subclass.GetFields(Own | BindingFlags.NonPublic);
        return fields.Length == 0
            ? null
            : Array.Find(fields, field => field.IsPublic)?.Name
                ?? Array.Find(subclass.GetProperties(Own), property => property.GetIndexParameters().Length == 0)?.Name;
    }
}
