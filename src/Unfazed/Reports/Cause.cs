using System.ComponentModel;
using System.Data.Common;
using System.Globalization;

namespace Unfazed;

/// <summary>
/// What tells failures of one type apart: a status or error code, or else the pattern of the message and the cause of the inner
/// exception, since many wrappers have one message for everything.
/// </summary>
internal static class Cause
{
    private const int MaxInnerExceptions = 3;

    /// <summary>Writes text that is the same for failures with the same cause. True if it ends in a code.</summary>
    public static bool WriteKey(Exception exception, ref MessagePattern key)
    {
        for (int depth = 0; ; depth++)
        {
            if (CodeOf(exception) is { } code)
            {
                key.Append(code);
                return true;
            }

            key.AppendPatternOf(ExceptionText.WholeMessage(exception));
            if (depth == MaxInnerExceptions || exception.InnerException is not { } inner)
            {
                return false;
            }

            key.Append(inner.GetType().Name);
            exception = inner;
        }
    }

    /// <summary>The message, if the key depends on nothing else.</summary>
    public static string? MessageIfAll(Exception exception) =>
        exception.InnerException is null && CodeOf(exception) is null ? ExceptionText.WholeMessage(exception) : null;

    /// <summary>The message on one line, and what else the key holds if the message does not say it.</summary>
    public static string Describe(Exception exception)
    {
        var last = exception;
        for (int depth = 0; depth < MaxInnerExceptions && CodeOf(last) is null && last.InnerException is { } inner; depth++)
        {
            last = inner;
        }

        string text = ExceptionText.Message(exception);
        if (ExceptionText.Message(last) is var reason && !text.Contains(reason, StringComparison.Ordinal))
        {
            text += $" ({last.GetType().Name}: {reason})";
        }

        return CodeOf(last) is { } code && !text.Contains(code, StringComparison.Ordinal)
            ? $"{text} (code {ExceptionText.OneLine(code)})"
            : text;
    }

    private static string? CodeOf(Exception exception) => exception switch
    {
        HttpRequestException { StatusCode: { } status } => ((int)status).ToString(CultureInfo.InvariantCulture),
        Win32Exception { NativeErrorCode: not 0 and var code } => code.ToString(CultureInfo.InvariantCulture),
        DbException database when ExceptionText.Read(database, static e => e.SqlState) is { Length: > 0 } state => state,
        _ => null,
    };
}
