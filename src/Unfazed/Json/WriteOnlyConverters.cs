using System.Text.Json;
using System.Text.Json.Serialization;

namespace Unfazed;

/// <summary>The refusal to read what holds exceptions or values of any type, which JSON cannot bring back.</summary>
internal static class WriteOnly
{
    public static NotSupportedException Refusal(Type type) => new(
        $"{type} can be written as JSON but not read, since what it holds cannot be rebuilt. Read it into a type of your own.");
}

internal abstract class WriteOnlyConverter<T> : JsonConverter<T>
{
    public sealed override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw WriteOnly.Refusal(typeof(T));
}

internal sealed class ResultConverter<T> : WriteOnlyConverter<Result<T>>
{
    public override void Write(Utf8JsonWriter writer, Result<T> value, JsonSerializerOptions options) =>
        new FormWriter(writer, options).Result(value, ValueContract.Of<T>(options));
}

internal sealed class FailureConverter : WriteOnlyConverter<Failure>
{
    public override void Write(Utf8JsonWriter writer, Failure value, JsonSerializerOptions options) =>
        new FormWriter(writer, options).Failure(value);
}

internal sealed class ReportConverter : WriteOnlyConverter<Report>
{
    public override void Write(Utf8JsonWriter writer, Report value, JsonSerializerOptions options) =>
        new FormWriter(writer, options).Report(value);
}

internal sealed class DifferenceConverter : WriteOnlyConverter<MemberDifference>
{
    public override void Write(Utf8JsonWriter writer, MemberDifference value, JsonSerializerOptions options) =>
        new FormWriter(writer, options).Difference(value);
}
