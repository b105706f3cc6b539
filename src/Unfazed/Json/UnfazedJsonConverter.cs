using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Unfazed;

/// <summary>
/// Gives <see cref="Option{T}"/>, <see cref="Result{T}"/>, <see cref="Failure"/>, <see cref="Report"/> and <see cref="MemberDifference"/>
/// their JSON forms. There is no need to register it: it is public so that generated serializers can create it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class UnfazedJsonConverter : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) =>
        typeToConvert == typeof(Failure) || typeToConvert == typeof(Report) || typeToConvert == typeof(MemberDifference)
        || typeof(IJsonGeneric).IsAssignableFrom(typeToConvert);

    /// <inheritdoc/>
    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = "The type is a struct, whose default needs no constructor.")]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) => typeToConvert switch
    {
        _ when typeToConvert == typeof(Failure) => new FailureConverter(),
        _ when typeToConvert == typeof(Report) => new ReportConverter(),
        _ when typeToConvert == typeof(MemberDifference) => new DifferenceConverter(),
        _ when CanConvert(typeToConvert) => ((IJsonGeneric)RuntimeHelpers.GetUninitializedObject(typeToConvert)).CreateConverter(),
        _ => throw new ArgumentException($"{typeToConvert} is not a type that this converter serves.", nameof(typeToConvert)),
    };
}

/// <summary>A generic struct that makes its own converter, which <see cref="Type.MakeGenericType"/> cannot do under Native AOT.</summary>
internal interface IJsonGeneric
{
    JsonConverter CreateConverter();
}
