using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace ImportOrders;

/// <summary>A file in whichever encoding it was saved, and a hash that tells it from any other.</summary>
internal sealed partial class TextFile : IDisposable
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private readonly FileStream _stream;
    private readonly Lazy<Encoding> _encoding;

    private TextFile(FileStream stream)
    {
        _stream = stream;
        _encoding = new(() => MarkedEncoding() ?? UnmarkedEncoding());
    }

    public string Name => Path.GetFileName(_stream.Name);

    public string Hash => field ??= ComputeHash();

    public bool IsWindows1252 => _encoding.Value == Windows1252;

    public static TextFile Open(string path) => new(File.OpenRead(path));

    /// <summary>Reads from the start. Only the newest reader may be used. Bytes that are not valid become U+FFFD.</summary>
    public StreamReader Read() => Read(_encoding.Value);

    public void Dispose() => _stream.Dispose();

    private StreamReader Read(Encoding encoding) => new(Rewound(), encoding, detectEncodingFromByteOrderMarks: false, leaveOpen: true);

    private FileStream Rewound()
    {
        if (!_stream.CanSeek)
        {
            throw new InvalidDataException("It is a pipe, which cannot be resumed. Save it as a file.");
        }

        _stream.Position = 0;
        return _stream;
    }

    private string ComputeHash()
    {
        long readerPosition = _stream.Position;
        byte[] hash = SHA256.HashData(Rewound());
        _stream.Position = readerPosition;
        return Convert.ToHexString(hash);
    }

    // UTF-16 with no byte-order mark still shows a zero byte in its first ASCII character.
    private Encoding? MarkedEncoding() => (Rewound().ReadByte(), _stream.ReadByte(), _stream.ReadByte(), _stream.ReadByte()) switch
    {
        (0xEF, 0xBB, 0xBF, _) => Encoding.UTF8,
        (0xFF, 0xFE, 0, 0) => Encoding.UTF32,
        (0xFF, 0xFE, _, _) or (_, 0, _, _) => Encoding.Unicode,
        (0xFE, 0xFF, _, _) or (0, _, _, _) => Encoding.BigEndianUnicode,
        _ => null,
    };

    // The whole file is searched, since its first accent can be in its last row. Latin-1 gives each byte as one character.
    private Encoding UnmarkedEncoding()
    {
        using var bytes = Read(Encoding.Latin1);
        var encoding = Encoding.UTF8;
        while (bytes.ReadLine() is { } line)
        {
            if (Ascii.IsValid(line))
            {
                continue;
            }

            if (Utf8Character().IsMatch(line))
            {
                return Encoding.UTF8;
            }

            encoding = OtherScript().IsMatch(line)
                ? throw new InvalidDataException("Its encoding is neither Unicode nor Windows-1252. Save it as UTF-8.")
                : Windows1252;
        }

        return encoding;
    }

    [GeneratedRegex(@"[\xC2-\xDF][\x80-\xBF]|[\xE0-\xF4][\x80-\xBF]{2}")]
    private static partial Regex Utf8Character();

    // Western words do not have four accents in a row. Cyrillic, Greek and East Asian code pages do.
    [GeneratedRegex(@"[\x80-\xFF]{4}")]
    private static partial Regex OtherScript();
}
