using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace IesActors.Input.Files;

internal static partial class TextDecoder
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
            _ => declared ?? (Utf8.IsValid(file.Bytes) || IsUtf8WithStrayBytes(file.Bytes) ? Encoding.UTF8 : Western),
        };

    /// <summary>Enough of the start to tell its form by.</summary>
    public static string Opening(this CaseFile file, Encoding? declared = null)
    {
        var start = file with { Bytes = file.Bytes[..Math.Min(file.Bytes.Length, 1 << 18)] };
        return start.Text(declared ?? file.JudgeEncoding());
    }

    /// <summary>Lines end in \n, and accents are joined to their letters. A code fence round the text is left out.</summary>
    public static string Text(this CaseFile file, Encoding? declared = null)
    {
        var encoding = file.JudgeEncoding(declared);
        var text = encoding is UTF8Encoding ? DecodeUtf8(file.Bytes) : encoding.GetString(file.Bytes);
        if (text.Contains('\0'))
        {
            throw new InputException(new Location(file.Name), "This is not a text file. Save it as UTF-8 text.");
        }

        text = text.TrimStart('\uFEFF')
            .TrimEnd('\u001A')
            .Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
        if (declared is null && encoding.IsSingleByte && CaseFormat().IsMatch(text))
        {
            RefuseGarbledCase(text, file.Name);
        }

        return Characters.Composed(text.StartsWith("```", StringComparison.Ordinal) ? Fence().Replace(text, "") : text);
    }

    /// <summary>Whether text that was taken for Western seems to be in another code page.</summary>
    public static bool LooksGarbled(string text) => Garbled().IsMatch(text);

    // A case has no key for its own encoding. Its comments do no harm.
    private static void RefuseGarbledCase(string text, string name)
    {
        foreach (var (i, line) in text.Split('\n').Index())
        {
            if (LooksGarbled(line.Split('#')[0]))
            {
                throw new InputException(
                    new Location(name, i + 1),
                    $"{Spelling.Quote(line.Trim())} looks garbled, since the file is neither Unicode nor Windows-1252. Save it as UTF-8."
                );
            }
        }
    }

    // UTF-8 into which a Western editor has put single letters. Other code pages have runs of bytes that are no UTF-8.
    private static bool IsUtf8WithStrayBytes(ReadOnlySpan<byte> bytes)
    {
        var letters = 0;
        var strays = 0;
        while (bytes.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and var start)
        {
            bytes = bytes[start..];
            var end = bytes.IndexOfAnyInRange((byte)0, (byte)127);
            var run = end < 0 ? bytes : bytes[..end];
            if (Utf8.IsValid(run))
            {
                letters++;
            }
            else if (run.Length == 1)
            {
                strays++;
            }
            else
            {
                return false;
            }

            bytes = bytes[run.Length..];
        }

        return letters >= strays;
    }

    // A byte that is no UTF-8 is read as Western.
    private static string DecodeUtf8(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        var text = new char[bytes.Length];
        var length = 0;
        while (!bytes.IsEmpty)
        {
            var status = Utf8.ToUtf16(
                bytes,
                text.AsSpan(length),
                out var read,
                out var written,
                replaceInvalidSequences: false
            );
            length += written;
            bytes = bytes[read..];
            if (status != OperationStatus.Done)
            {
                length += Western.GetChars(bytes[..1], text.AsSpan(length));
                bytes = bytes[1..];
            }
        }

        return new string(text, 0, length);
    }

    // Western words hardly ever have three accented letters in a row. The others are what UTF-8, Shift JIS and
    // Central European letters look like when they are taken for Western.
    [GeneratedRegex(@"[^\x00-\x7F\xA0]{3}|[ÃÂ][^\x00-\x7F]|[\x80-\x9Fƒ]|[a-ln-z][³¹¿][a-z]|£ó")]
    private static partial Regex Garbled();

    [GeneratedRegex("^format *:", RegexOptions.Multiline)]
    private static partial Regex CaseFormat();

    [GeneratedRegex(@"^```\w* *$", RegexOptions.Multiline)]
    private static partial Regex Fence();
}
