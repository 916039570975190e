using IesActors.Input.Files;
using nietras.SeparatedValues;

namespace IesActors.Input.Sheets;

/// <summary>Reads delimited text.</summary>
internal static class CsvSheet
{
    private const string Separators = "\t;|,";

    private static readonly string[] SeparatorNames = ["tabs", "semicolons", "bars", "commas"];

    public static Sheet Read(CaseFile file, SheetOptions options)
    {
        var encoding = file.JudgeEncoding(options.Encoding is null ? null : TextDecoder.Named(options.Encoding));
        var separator = options.Separator ?? FindSeparator(file.Opening(encoding));
        Sheet.CheckSize(
            file.Name,
            (long)file.Bytes.AsSpan().Count((byte)separator) + file.Bytes.AsSpan().Count((byte)'\n')
        );
        var rows = new List<Row>();
        try
        {
            using var reader = new SepReaderOptions(new Sep(separator))
            {
                HasHeader = false,
                DisableColCountCheck = true,
                Unescape = true,
                Trim = SepTrim.All,
            }.FromText(file.Text(encoding));
            foreach (var row in reader)
            {
                // With no header, the library counts the first row as line 2.
                var line = rows.Count == 0 ? 1 : row.LineNumberFrom;

                // An unclosed quotation mark would swallow the rows below it without a trace.
                if (row.Span.Contains('\n') && row.Span.Count('"') % 2 == 1)
                {
                    throw Endless(file, line);
                }

                var cells = new string[row.ColCount];
                for (var i = 0; i < cells.Length; i++)
                {
                    cells[i] = row[i].Span.Trim().ToString();
                }

                rows.Add(new Row(line, cells));
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw Endless(file, rows.Count + 1);
        }

        return new Sheet(
            file.Name,
            $"{encoding.WebName} text, separated by {SeparatorNames[Separators.IndexOf(separator)]}",
            rows
        )
        {
            Separator = separator,
            IsEncodingGuessed = options.Encoding is null && encoding.IsSingleByte,
        };
    }

    public static char? SeparatorNamed(string name) =>
        name == "tab" ? '\t'
        : name is [var mark] && Separators.Contains(mark) ? mark
        : null;

    private static InputException Endless(CaseFile file, int line) =>
        new(new Location(file.Name, line), "This row never ends. Look for a quotation mark that is not closed.");

    // Unless a first line states it for Excel, the separator stands on the most lines. A comma loses ties, since it may be a decimal mark.
    private static char FindSeparator(string text)
    {
        if (text is ['s', 'e', 'p', '=', var stated, '\n', ..] && Separators.Contains(stated))
        {
            return stated;
        }

        var (lines, seen, quoted) = (new int[Separators.Length], 0, false);
        foreach (var c in text)
        {
            quoted = c != '\n' && quoted ^ (c == '"');
            seen = c == '\n' ? 0 : seen;
            if (!quoted && Separators.IndexOf(c) is >= 0 and var index && (seen & (1 << index)) == 0)
            {
                seen |= 1 << index;
                lines[index]++;
            }
        }

        return lines.Max() == 0 ? ',' : Separators[Array.FindIndex(lines, count => count >= 0.7 * lines.Max())];
    }
}
