using System.Buffers;

namespace Unfazed;

/// <summary>Writes messages without what varies from item to item: quoted text, and words that hold a digit. Allocates nothing.</summary>
/// <param name="buffer">What does not fit is dropped.</param>
internal ref struct MessagePattern(Span<char> buffer)
{
    private const string OpeningQuotes = "'\"`‘“„«「";
    private const string ClosingQuotes = "'\"`’”“»」";

    private static readonly SearchValues<char> DigitsAndQuotes = SearchValues.Create("0123456789" + OpeningQuotes);

    // Some exceptions have their code only in the message, as in "SQLite Error 19: 'UNIQUE constraint failed'".
    private static readonly string[] WordsBeforeCode = ["error ", "error code ", "status ", "status code ", "exit code ", "HTTP "];

    private readonly Span<char> _buffer = buffer;
    private int _length;

    public readonly ReadOnlySpan<char> Text => _buffer[.._length];

    public void Append(ReadOnlySpan<char> text)
    {
        int fitting = Math.Min(text.Length, _buffer.Length - _length);
        text[..fitting].CopyTo(_buffer[_length..]);
        _length += fitting;
    }

    public void AppendPatternOf(ReadOnlySpan<char> message)
    {
        var rest = message[..Math.Min(message.Length, LogLine.MaxLength)];
        while (rest.IndexOfAny(DigitsAndQuotes) is >= 0 and var next)
        {
            rest = rest[(char.IsAsciiDigit(rest[next]) ? AppendUpToNumber(rest, next) : AppendUpToQuote(rest, next))..];
        }

        Append(rest);
    }

    /// <summary>Leaves out the whole word, so that a GUID, a date or a numbered file is one number. Returns where the word ends.</summary>
    private int AppendUpToNumber(ReadOnlySpan<char> text, int digit)
    {
        int start = digit, end = digit;
        while (start > 0 && IsInWord(text[start - 1]))
        {
            start--;
        }

        while (end < text.Length && IsInWord(text[end]))
        {
            end++;
        }

        Append(text[..(AnnouncesCode(text[..start]) ? end : start)]);
        return end;
    }

    /// <summary>Returns where the quotation ends, which is with the text if it is never closed.</summary>
    private int AppendUpToQuote(ReadOnlySpan<char> text, int quote)
    {
        Append(text[..(quote + 1)]);
        if (IsApostrophe(text, quote, neighbour: quote - 1))
        {
            return quote + 1;
        }

        char closing = ClosingQuotes[OpeningQuotes.IndexOf(text[quote])];
        for (int i = quote + 1; i < text.Length; i++)
        {
            if (text[i] == closing && !IsApostrophe(text, i, neighbour: i + 1))
            {
                return i + 1;
            }
        }

        return text.Length;
    }

    private static bool IsApostrophe(ReadOnlySpan<char> text, int quote, int neighbour) =>
        text[quote] is '\'' or '’' && neighbour >= 0 && neighbour < text.Length && char.IsAsciiLetterOrDigit(text[neighbour]);

    // ASCII only, since some languages put no space between words.
    private static bool IsInWord(char c) => c is > ' ' and <= '~' and not ('\'' or '"' or '`');

    private static bool AnnouncesCode(ReadOnlySpan<char> before)
    {
        foreach (string words in WordsBeforeCode)
        {
            if (before.EndsWith(words, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
