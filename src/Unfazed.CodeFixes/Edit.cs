using Microsoft.CodeAnalysis.Text;

namespace Unfazed.CodeFixes;

/// <summary>Changes to one document. They are made to the text, so the author's layout and comments stay as they are.</summary>
internal sealed class Edit
{
    private readonly List<TextChange> _changes = [];

    /// <summary>The title of an edit that changes what working code does. Such an edit is made only on request, never by fix-all.</summary>
    public string? TitleOfChange { get; private set; }

    public Edit ChangingBehaviour(string? title)
    {
        TitleOfChange = title;
        return this;
    }

    public Edit Insert(int position, string text) => Replace(new(position, 0), text);

    public Edit Replace(TextSpan span, string text)
    {
        _changes.Add(new(span, text));
        return this;
    }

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
