#nullable enable
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Unfazed.Tests.Observing;

// begin-snippet: observing-open-api-schemas
public static class UnfazedSchemas
{
    private static readonly AsyncLocal<Type[]?> Enclosing = new();

    public static async Task DescribeAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken token)
    {
        JsonTypeInfo json = context.JsonTypeInfo;
        if (FormOf(json.Type) is { } form)
        {
            // A type that holds itself refers to the schema that is being made.
            if (Enclosing.Value?.Contains(json.Type) == true)
            {
                schema.OneOf = [new OpenApiSchemaReference(OpenApiOptions.CreateDefaultSchemaReferenceId(json)!, context.Document)];
                return;
            }

            Enclosing.Value = [.. Enclosing.Value ?? [], json.Type];
            schema.OneOf = [await context.GetOrCreateSchemaAsync(form, null, token)];
            if (json.Type.Name == typeof(Option<>).Name)
            {
                schema.OneOf.Add(new OpenApiSchema { Type = JsonSchemaType.Null });
            }
        }
        else if (json.ElementType is { } element && FormOf(element) is not null)
        {
            var items = await context.GetOrCreateSchemaAsync(element, null, token);
            _ = json.Kind is JsonTypeInfoKind.Dictionary ? schema.AdditionalProperties = items : schema.Items = items;
        }
        else if (json.Type == typeof(object) && context.JsonPropertyInfo?.DeclaringType.DeclaringType == typeof(UnfazedSchemas))
        {
            schema.Type = JsonSchemaType.Null | JsonSchemaType.Number | JsonSchemaType.String;
        }
    }

    private static Type? FormOf(Type type) => (type.IsGenericType ? type.GetGenericTypeDefinition() : type) switch
    {
        var open when open == typeof(Option<>) => type.GenericTypeArguments[0],
        var open when open == typeof(Result<>) => typeof(ResultForm<>).MakeGenericType(type.GenericTypeArguments),
        _ when type == typeof(Report) => typeof(ReportForm),
        _ when type == typeof(Failure) => typeof(FailureForm),
        _ => null,
    };

    public record ResultForm<T>(bool IsSuccess, ErrorForm? Error = null)
    {
        public T? Value { get; init; }
    }

    public record ReportForm(
        long Succeeded, long Failed, FailureForm[] Failures, long ResumeAt, RunStatus Status, long Pending, TimeSpan Elapsed,
        FailureForm? EndedBy = null);

    public record FailureForm(long Index, ErrorForm Error, object? Label = null);

    public record ErrorForm(string Type, string Message, CauseForm[]? Causes = null, CauseForm[]? Suppressed = null, long Omitted = 0);

    public record CauseForm(string Type, string Message);
}
// end-snippet
