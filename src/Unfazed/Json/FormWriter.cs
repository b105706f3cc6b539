using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Unfazed;

/// <summary>Writes the JSON forms. Users store them: a property may be added, but never renamed, removed or redefined.</summary>
internal readonly struct FormWriter(Utf8JsonWriter json, JsonSerializerOptions options)
{
    // Many failures of a report can share one exception, so what hangs on it is bounded.
    private const int MaxRelated = 10;

    public void Result<T>(Result<T> result, JsonTypeInfo<T> contract)
    {
        json.WriteStartObject();
        json.WriteBoolean(Name("IsSuccess"), result.IsSuccess);
        if (result.TryGetValue(out var value))
        {
            json.WritePropertyName(Name("Value"));
            JsonSerializer.Serialize(json, value, contract);
        }

        if (StartNullable("Error", result.Error is not null))
        {
            Error(result.Error!);
        }

        json.WriteEndObject();
    }

    public void Report(Report report)
    {
        json.WriteStartObject();
        json.WriteNumber(Name("Succeeded"), report.Succeeded);
        json.WriteNumber(Name("Failed"), report.Failed);
        json.WriteStartArray(Name("Failures"));
        foreach (var failure in report.Failures)
        {
            Failure(failure);
        }

        json.WriteEndArray();
        json.WriteNumber(Name("ResumeAt"), report.ResumeAt);
        if (StartNullable("EndedBy", report.EndedBy is not null))
        {
            Failure(report.EndedBy!);
        }

        json.WriteString(Name("Status"), report.Status.ToString());
        json.WriteNumber(Name("Pending"), report.Pending);
        json.WriteString(Name("Elapsed"), report.Elapsed.ToString("c", CultureInfo.InvariantCulture));
        json.WriteEndObject();
    }

    public void Failure(Failure failure)
    {
        json.WriteStartObject();
        json.WriteNumber(Name("Index"), failure.Index);
        if (StartNullable("Label", failure.Label is not null))
        {
            Label(failure.Label!);
        }

        json.WritePropertyName(Name("Error"));
        Error(failure.Exception);
        json.WriteEndObject();
    }

    public void Difference(MemberDifference difference)
    {
        json.WriteStartObject();
        json.WriteString(Name("Path"), difference.Path);
        Side("Left", difference.LeftSide);
        Side("Right", difference.RightSide);
        json.WriteEndObject();
    }

    private void Side(string name, DifferenceSide side)
    {
        object? value = side.Value switch
        {
            JsonElement { ValueKind: not JsonValueKind.Undefined } element => element,
            JsonNode node => JsonNodeRule.ToElement(node),
            _ => side.Storable,
        };
        if (!StartNullable(name, value is not null))
        {
            return;
        }

        if (ValueContract.Find(value!.GetType(), options) is { } contract)
        {
            JsonSerializer.Serialize(json, value, contract);
        }
        else
        {
            json.WriteStringValue(side.Text);
        }
    }

    private void Label(object label)
    {
        if (LabelText.IsNumber(label))
        {
            json.WriteNumberValue(Convert.ToDecimal(label, CultureInfo.InvariantCulture));
        }
        else
        {
            json.WriteStringValue(LabelText.Whole(label));
        }
    }

    private void Error(Exception error)
    {
        json.WriteStartObject();
        TypeAndMessage(error);
        long omitted = Related("Causes", error.CausalChain().Skip(1));
        if (ExceptionTree.HasSuppressed(error))
        {
            var nodes = ExceptionTree.SuppressedOn(error).ToList();
            omitted += Related("Suppressed", nodes.Where(node => node.Kind is ExceptionTree.Kind.First).Select(node => node.Exception!));
            omitted += nodes.Sum(node => node.NotKept);
        }

        if (omitted > 0)
        {
            json.WriteNumber(Name("Omitted"), omitted);
        }

        json.WriteEndObject();
    }

    /// <summary>Writes the first few as a flat array, if there are any, and returns how many it left out.</summary>
    private int Related(string name, IEnumerable<Exception> related)
    {
        Exception[] all = [.. related];
        if (all.Length > 0)
        {
            json.WriteStartArray(Name(name));
            foreach (var exception in all.Take(MaxRelated))
            {
                json.WriteStartObject();
                TypeAndMessage(exception);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }

        return Math.Max(all.Length - MaxRelated, 0);
    }

    private void TypeAndMessage(Exception exception)
    {
        json.WriteString(Name("Type"), ExceptionText.TypeName(exception));
        json.WriteString(Name("Message"), ExceptionText.WholeMessage(exception));
    }

    /// <summary>Writes the name if a value is to follow; otherwise null, unless the options leave nulls out.</summary>
    private bool StartNullable(string name, bool hasValue)
    {
        if (hasValue)
        {
            json.WritePropertyName(Name(name));
        }
        else if (options.DefaultIgnoreCondition is JsonIgnoreCondition.Never)
        {
            json.WriteNull(Name(name));
        }

        return hasValue;
    }

    private string Name(string name) => options.PropertyNamingPolicy?.ConvertName(name) ?? name;
}
