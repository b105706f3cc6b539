using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Unfazed.Analyzers.Rewriting;

/// <summary>The room that some statements take up, and the white space that their replacement should use.</summary>
internal sealed class Layout
{
    private const int UsualWidth = 120;

    private readonly SourceText _text;
    private readonly string _replaced;
    private readonly string _margin;
    private readonly string _indent;
    private readonly int _width;

    public Layout(SyntaxTree tree, TextSpan replaced)
    {
        _text = tree.GetText();
        _replaced = _text.ToString(replaced);
        _margin = Indentation(_text, replaced.Start);
        _indent = _margin.Contains('\t') || _replaced.Contains("\n\t") ? "\t" : "    ";
        _width = Math.Max(UsualWidth, Width(_margin + _replaced));
    }

    /// <summary>The line break that the text uses.</summary>
    public static string NewLine(SourceText text) =>
        text.Lines.Count > 1 ? text.ToString(TextSpan.FromBounds(text.Lines[0].End, text.Lines[1].Start)) : "\n";

    /// <summary>The white space that starts the line of <paramref name="position"/>.</summary>
    public static string Indentation(SourceText text, int position) =>
        new([.. text.Lines.GetLineFromPosition(position).ToString().TakeWhile(char.IsWhiteSpace)]);

    public static int CountLines(string code) => code.Count(character => character == '\n') + 1;

    public static IEnumerable<SyntaxTrivia> CommentsIn(SyntaxNode node) => node.DescendantTrivia().Where(trivia =>
        IsComment(trivia) && node.Span.Contains(trivia.Span));

    public static bool IsComment(SyntaxTrivia trivia) =>
        !trivia.IsKind(SyntaxKind.WhitespaceTrivia) && !trivia.IsKind(SyntaxKind.EndOfLineTrivia);

    /// <summary>Starts a line that stands <paramref name="depth"/> levels inside the statement.</summary>
    public string Line(int depth) => NewLine(_text) + Margin(depth);

    public bool IsNarrow(string code, int depth) => Width(Margin(depth) + code) <= _width;

    /// <summary>Whether the statement is no wider than the code around it, and no longer than what it replaces.</summary>
    public bool Fits(string statement) => IsNarrow(statement, depth: 0)
        && (CountLines(statement), statement.Length).CompareTo((CountLines(_replaced), _replaced.Length)) <= 0;

    /// <summary>The node's text, for a line at <paramref name="depth"/>.</summary>
    /// <param name="node">What is moved. It may have been changed since it stood at <paramref name="position"/>.</param>
    /// <param name="position">A place on the line whose indentation its other lines are measured from.</param>
    /// <param name="depth">Where that line goes.</param>
    public string Move(SyntaxNode node, int position, int depth)
    {
        string margin = Indentation(_text, position);
        var bare = node.WithoutTrivia();
        string code = bare.ToString();

        // Only line breaks between tokens count: those in a string are part of its value.
        var starts = bare.DescendantTrivia().Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia));
        foreach (int start in starts.Select(end => end.Span.End - bare.SpanStart).Reverse())
        {
            if (code[start] is not ('\r' or '\n') && string.CompareOrdinal(code, start, margin, 0, margin.Length) == 0)
            {
                code = code.Remove(start, margin.Length).Insert(start, Margin(depth));
            }
        }

        return code;
    }

    private static int Width(string code) => code.Split('\n').Max(line => line.TrimEnd().Length);

    private string Margin(int depth) => _margin + string.Concat(Enumerable.Repeat(_indent, depth));
}
