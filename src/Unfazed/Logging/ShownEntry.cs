using System.Collections.ObjectModel;
using Properties = System.Collections.Generic.IEnumerable<System.Collections.Generic.KeyValuePair<string, object?>>;

namespace Unfazed;

/// <summary>The state of a log entry: the properties and the template that it had, and what is suppressed.</summary>
internal sealed class ShownEntry(object? state, string suppressed, Func<Exception?, string> message)
    : ReadOnlyCollection<KeyValuePair<string, object?>>(PropertiesOf(state, suppressed))
{
    public const string Property = "SuppressedExceptions";

    private const string Template = "{OriginalFormat}";

    /// <summary>Whether a policy wrote the entry, or it has passed another factory that shows suppressed exceptions.</summary>
    public static bool IsShownIn(object? state) => state is Properties properties && properties.Any(property => property switch
    {
        { Key: Template, Value: string template } => template.EndsWith("." + FailureLogger.SuppressedHole, StringComparison.Ordinal),
        _ => property.Key == Property,
    });

    public string Message(Exception? exception) => message(exception);

    public override string ToString() => message(null);

    // A copy, since some loggers reuse their state once the call returns.
    private static List<KeyValuePair<string, object?>> PropertiesOf(object? state, string suppressed)
    {
        List<KeyValuePair<string, object?>> properties = [.. state as Properties ?? []];

        // Sinks look for the template in the last place.
        int place = properties is [.., { Key: Template }] ? properties.Count - 1 : properties.Count;
        properties.Insert(place, new(Property, suppressed));
        return properties;
    }
}
