namespace Unfazed;

/// <summary>One failure that a policy handled, and where it happened. Immutable.</summary>
public sealed partial class Failure
{
    internal Failure(long index, object? item, StoredException error)
    {
        Index = index;
        Item = item;
        Error = error;
    }

    /// <summary>The zero-based position of the source item, step, subscriber or task.</summary>
    public long Index { get; }

    /// <summary>The item as the source gave it; or the step's or subscriber's delegate; or the task.</summary>
    /// <remarks>
    /// System.Text.Json and Json.NET leave it out. Serilog's <c>{@Report}</c> writes it, unless the logger is set up with
    /// <c>Destructure.AsScalar&lt;Failure&gt;()</c>.
    /// </remarks>
    public object? Item { get; }

    /// <summary>What the pipeline's label function gave for the item; null if it has none.</summary>
    public object? Label { get; internal init; }

    /// <summary>The exception, the same object that was thrown.</summary>
    public Exception Exception => Error.Exception!;

    internal StoredException Error { get; }

    /// <summary>The index, and the label if there is one.</summary>
    internal string Place => Label is null ? $"{Index}" : $"{Index} ({LabelText.OneLine(Label)})";

    /// <summary>
    /// One line with the index, the label, and the exception's type and message. The item is left out, since it may hold private data.
    /// </summary>
    public override string ToString() => $"Index {Place}: {ExceptionText.Headline(Exception)}";
}
