using System.Text;
using System.Text.Unicode;
using IesActors.Input.Diagnostics;

namespace IesActors.Input.Files;

internal static class TextDecoder
{
    /// <summary>Reads UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252. Lines end in \n.</summary>
    public static string Text(this CaseFile file)
    {
        var bytes = file.Bytes.AsSpan();
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        var text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        return text.Contains('\0')
            ? throw new InputException(new Location(file.Name), "This is not a text file. Save it as UTF-8 text; a spreadsheet as CSV.")
            : text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }
}
