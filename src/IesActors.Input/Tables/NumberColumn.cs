using System.Globalization;
using IesActors.Input.Diagnostics;

namespace IesActors.Input.Tables;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Reads the numbers of a column. The decimal mark is judged from all its cells, and never guessed.</summary>
internal static class NumberColumn
{
    /// <summary>A blank or "NA" gives NaN.</summary>
    public static double[] Read(Table table, IReadOnlyList<Row> rows, int column, DecimalMark? declared)
    {
        var mark = declared ?? Judge(table, rows, column);
        var values = new double[rows.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Parse(rows[i][column], mark) ?? throw new InputException(
                table.Where(rows[i]),
                $"{Spelling.Quote(rows[i][column])} in column {Spelling.Quote(table.Header[column])} is not a number with a decimal {mark.ToString().ToLowerInvariant()}. "
                + "Correct it, or leave it blank and set 'gaps'.");
        }

        return values;
    }

    private static DecimalMark Judge(Table table, IReadOnlyList<Row> rows, int column)
    {
        var commaSeparated = table.File.Separator == ',';
        Row? doubtful = null;
        foreach (var row in rows)
        {
            if (Evidence(row[column]) is { } mark)
            {
                return mark;
            }

            // Between commas, 1.234 is safe to take as a fraction; 1,234 is not.
            doubtful ??= !Equals(Parse(row[column], DecimalMark.Point), Parse(row[column], DecimalMark.Comma)) && !(commaSeparated && row[column].Contains('.')) ? row : null;
        }

        if (doubtful is not { } example)
        {
            return DecimalMark.Point;
        }

        // A file keeps to one mark, so its other columns may tell.
        return table.Rows.SelectMany(row => row.Cells).Select(Evidence).OfType<DecimalMark>().Distinct().ToList() is [var only]
            ? only
            : throw new InputException(table.Where(example), $"{Spelling.Quote(example[column])} may be a fraction or thousands. Give 'decimal: point' or 'decimal: comma'.");
    }

    /// <summary>The mark, if the cell is a number under that one alone.</summary>
    private static DecimalMark? Evidence(string cell) => (Parse(cell, DecimalMark.Point), Parse(cell, DecimalMark.Comma)) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };

    private static double? Parse(string cell, DecimalMark mark)
    {
        if (mark == DecimalMark.Point && TryNumber(cell) is { } plain)
        {
            return plain;
        }

        if (cell.ToUpperInvariant() is "" or "NA" or "N/A" or "#N/A" or "N/E" or "NAN" or "NULL" or "NONE" or "-" or "–")
        {
            return double.NaN;
        }

        var (point, thousands) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        var parts = cell.Replace('−', '-').Split(point);
        var groups = parts[0].Split(thousands, ' ', '\u00A0', '\u202F', '\'', '’');
        var grouped = groups.Length == 1 || (groups[0].TrimStart('-', '+') is { Length: >= 1 and <= 3 } and not ['0', ..] && groups.Skip(1).All(group => group.Length == 3));
        return grouped && parts.Length <= 2 ? TryNumber(string.Concat(groups) + (parts.Length == 2 ? "." + parts[1] : "")) : null;
    }

    private static double? TryNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;
}
