using System.Text;
using System.Text.Json;
using System.Xml;
using Unfazed;

namespace CheckFiles;

/// <summary>A JSON or XML file that parsed.</summary>
internal sealed record DataFile(string Format, long Bytes)
{
    private static readonly JsonDocumentOptions Json = new() { CommentHandling = JsonCommentHandling.Skip, MaxDepth = 10_000 };

    // A DOCTYPE is read for its own entities. With no resolver, nothing outside the file is.
    private static readonly XmlReaderSettings Xml = new() { DtdProcessing = DtdProcessing.Parse, XmlResolver = null };

    static DataFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static string FormatOf(string path) => Path.GetExtension(path).TrimStart('.').ToUpperInvariant();

    public static DataFile Parse(string path)
    {
        // Checked before opening: a pipe also has no length, and opening one would block.
        var target = (FileInfo?)File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
        if (target.Length == 0)
        {
            throw new InvalidDataException("The file is empty.");
        }

        using var stream = File.OpenRead(path);
        var marked = MarkedEncoding(stream);
        using var text = new StreamReader(stream, marked ?? new UTF8Encoding(false, throwOnInvalidBytes: true));
        if (FormatOf(path) == "JSON")
        {
            JsonDocument.Parse(ReadAll(text), Json).Dispose();
        }
        else
        {
            // An editor that saves as UTF-16 leaves the declaration as it was, so the bytes' own mark wins.
            using var reader = marked is null ? XmlReader.Create(stream, Xml) : XmlReader.Create(text, Xml);
            while (reader.Read())
            {
            }
        }

        return new(FormatOf(path), stream.Length);
    }

    // Both formats start with an ASCII character, so UTF-16 shows a zero byte even with no byte-order mark.
    private static Encoding? MarkedEncoding(FileStream stream)
    {
        var start = (stream.ReadByte(), stream.ReadByte(), stream.ReadByte());
        stream.Position = 0;
        return start switch
        {
            (0xFF, 0xFE, 0) => Encoding.UTF32,
            (0xEF, 0xBB, 0xBF) => new UTF8Encoding(true, throwOnInvalidBytes: true),
            (0xFF, 0xFE, _) or (_, 0, _) => Encoding.Unicode,
            (0xFE, 0xFF, _) or (0, _, _) => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    private static string ReadAll(StreamReader text) => OnError
        .Translate(e => new InvalidDataException($"The file is not UTF-8; save it as UTF-8. {e.Message}", e))
        .For<DecoderFallbackException>()
        .Get(text.ReadToEnd);
}
