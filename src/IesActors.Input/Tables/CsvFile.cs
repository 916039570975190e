using IesActors.Input.Diagnostics;
using IesActors.Input.Files;
using nietras.SeparatedValues;

namespace IesActors.Input.Tables;

/// <summary>A line of a table, with its cells trimmed.</summary>
internal readonly record struct Row(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);
}

/// <summary>Every line of a delimited text file, titles and notes included.</summary>
internal sealed class CsvFile
{
    public CsvFile(CaseFile file)
    {
        Name = file.Name;
        var text = file.Text();
        Separator = FindSeparator(text);
        var options = new SepReaderOptions(new Sep(Separator)) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All };
        try
        {
            using var reader = options.FromText(text);
            foreach (var row in reader)
            {
                var cells = new string[row.ColCount];
                for (var i = 0; i < cells.Length; i++)
                {
                    cells[i] = row[i].Span.Trim().ToString();
                }

                Rows.Add(new Row(row.LineNumberFrom, cells));
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new InputException(new Location(Name, Rows.Count + 1), "This row never ends. Look for a quotation mark that is not closed.");
        }
    }

    public string Name { get; }

    public char Separator { get; }

    public List<Row> Rows { get; } = [];

    // The separator stands on the most lines; a comma loses ties, since it may be a decimal mark.
    private static char FindSeparator(string text)
    {
        const string Candidates = "\t;|,";
        var (lines, seen, quoted) = (new int[Candidates.Length], 0, false);
        foreach (var c in text.AsSpan(0, Math.Min(text.Length, 1 << 18)))
        {
            quoted = c != '\n' && quoted ^ (c == '"');
            seen = c == '\n' ? 0 : seen;
            if (!quoted && Candidates.IndexOf(c) is >= 0 and var index && (seen & (1 << index)) == 0)
            {
                seen |= 1 << index;
                lines[index]++;
            }
        }

        return lines.Max() == 0 ? ',' : Candidates[Array.FindIndex(lines, count => count >= 0.7 * lines.Max())];
    }
}
