using System.Text;

namespace Unfazed;

/// <summary>Turns the text of a lambda into a name: <c>p => p.Address.City</c> gives <c>Address.City</c>.</summary>
internal static class MemberName
{
    public static string? From(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        if (text.Split("=>", 2, StringSplitOptions.TrimEntries) is not [string head, string body])
        {
            return text;
        }

        head = head.TrimEnd(')', ' ');
        string parameter = head[(Array.FindLastIndex(head.ToCharArray(), letter => !IsInName(letter)) + 1)..];
        body = string.Join(' ', body.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        if (body.StartsWith("{ return ", StringComparison.Ordinal))
        {
            body = body["{ return ".Length..].TrimEnd('}', ' ', ';');
        }

        return WithoutParameter(WithoutCast(body, parameter), parameter).Replace("@", "").Replace("!.", ".").Replace(" .", ".")
            .TrimEnd('!');
    }

    private static string WithoutCast(string body, string parameter)
    {
        int end = body.IndexOf($"){parameter}.", StringComparison.Ordinal);
        return body.StartsWith('(') && end > 0 && body.AsSpan(0, end).Count('(') == body.AsSpan(0, end + 1).Count(')')
            ? body[(end + 1)..]
            : body;
    }

    private static string WithoutParameter(string body, string parameter)
    {
        string[] receivers = [parameter + ".", parameter + "?.", parameter + "!."];
        var name = new StringBuilder();
        for (int i = 0; i < body.Length; i++)
        {
            bool startsName = i == 0 || !(IsInName(body[i - 1]) || body[i - 1] == '.');
            if (startsName && Array.Find(receivers, start => body.AsSpan(i).StartsWith(start, StringComparison.Ordinal)) is { } receiver)
            {
                i += receiver.Length - 1;
            }
            else
            {
                name.Append(body[i]);
            }
        }

        return name.ToString();
    }

    private static bool IsInName(char letter) => char.IsLetterOrDigit(letter) || letter is '_' or '@';
}
