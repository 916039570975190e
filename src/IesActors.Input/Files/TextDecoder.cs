using System.Text;
using System.Text.Unicode;

namespace IesActors.Input.Files;

internal static class TextDecoder
{
    /// <summary>What a file that is not Unicode is taken for.</summary>
    public static Encoding Western => field ??= Named("1252")!;

    /// <summary>By its name or the number of its code page. Null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(
                name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name,
                out var page
            )
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static Encoding JudgeEncoding(this CaseFile file, Encoding? declared = null) =>
        file.Bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => declared ?? (Utf8.IsValid(file.Bytes) ? Encoding.UTF8 : Western),
        };

    /// <summary>Enough of the start to tell its form by.</summary>
    public static string Opening(this CaseFile file, Encoding? declared = null) =>
        (file with { Bytes = file.Bytes[..Math.Min(file.Bytes.Length, 1 << 18)] }).Text(declared);

    /// <summary>Lines end in \n.</summary>
    public static string Text(this CaseFile file, Encoding? declared = null)
    {
        var text = file.JudgeEncoding(declared).GetString(file.Bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        return text.Contains('\0')
            ? throw new InputException(new Location(file.Name), "This is not a text file. Save it as UTF-8 text.")
            : text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
                .Replace("\r\n", "\n", StringComparison.Ordinal)
                .Replace('\r', '\n');
    }
}
