using Microsoft.CodeAnalysis.Text;

namespace Unfazed.CodeFixes;

/// <summary>Changes to one document. They are made to the text, so the author's layout and comments stay as they are.</summary>
internal sealed class Edit
{
    private readonly List<TextChange> _changes = [];

    public Edit Insert(int position, string text) => Replace(new(position, 0), text);

    public Edit Replace(TextSpan span, string text)
    {
        _changes.Add(new(span, text));
        return this;
    }

    /// <summary>The line break that the text uses.</summary>
    public static string NewLine(SourceText text) =>
        text.Lines.Count > 1 ? text.ToString(TextSpan.FromBounds(text.Lines[0].End, text.Lines[1].Start)) : "\n";

    /// <summary>The white space that starts the line of <paramref name="position"/>.</summary>
    public static string Indentation(SourceText text, int position) =>
        new([.. text.Lines.GetLineFromPosition(position).ToString().TakeWhile(char.IsWhiteSpace)]);

    public SourceText ApplyTo(SourceText text) =>
        text.WithChanges(_changes.OrderBy(change => change.Span.Start).ThenBy(change => change.Span.End));

    /// <summary>Where the span is after the edit, without what was inserted at its ends.</summary>
    public TextSpan Follow(TextSpan span)
    {
        int start = span.Start + Growth(change => change.End <= span.Start);
        return TextSpan.FromBounds(start, Math.Max(start, span.End + Growth(change => change.End <= span.End && change.Start < span.End)));
    }

    /// <summary>Where the span is after the edit, with what was inserted at its ends.</summary>
    public TextSpan Widen(TextSpan span) =>
        TextSpan.FromBounds(span.Start + Growth(change => change.End < span.Start), span.End + Growth(change => change.End <= span.End));

    private int Growth(Func<TextSpan, bool> counts) =>
        _changes.Where(change => counts(change.Span)).Sum(change => change.NewText!.Length - change.Span.Length);
}
