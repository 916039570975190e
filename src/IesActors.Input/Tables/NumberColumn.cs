using System.Globalization;
using IesActors.Input.Files;
using IesActors.Input.Sheets;

namespace IesActors.Input.Tables;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Reads the numbers of a column. The decimal mark is judged from all its cells, and never guessed.</summary>
internal static class NumberColumn
{
    /// <summary>A blank or "NA" gives NaN. A cell such as "70%" gives 70 if the column is in percent, and else 0.7. A cell may repeat the column's unit.</summary>
    public static double[] Read(
        Table table,
        IReadOnlyList<Row> rows,
        int column,
        DecimalMark? declared,
        string unit = ""
    )
    {
        var inPercent = unit == "%";
        if (unit.Length > 0 && !inPercent && rows.Any(row => row[column].EndsWith(unit, StringComparison.Ordinal)))
        {
            rows = [.. rows.Select(row => WithoutUnit(row, column, unit))];
        }

        var mark = declared ?? Judge(table, rows, column);
        var values = new double[rows.Count];
        for (var i = 0; i < values.Length; i++)
        {
            var cell = rows[i][column];
            values[i] =
                Parse(cell, rows[i].IsExact(column) ? DecimalMark.Point : mark)
                    / (cell.EndsWith('%') && !inPercent ? 100 : 1)
                ?? throw new InputException(
                    table.Where(rows[i]),
                    $"{Spelling.Quote(cell)} in column {Spelling.Quote(table.Header[column])} is not a number with a decimal {mark.ToString().ToLowerInvariant()}. "
                        + "Correct it, or leave it blank and set 'gaps'."
                );
        }

        return values;
    }

    public static bool IsNumber(string cell) =>
        (Parse(cell, DecimalMark.Point) ?? Parse(cell, DecimalMark.Comma)) is not (null or double.NaN);

    /// <summary>The currency sign that a number carries, if any.</summary>
    public static string? CurrencyOf(string cell) =>
        cell.AsSpan().IndexOfAny("$€£") is >= 0 and var at ? cell[at..(at + 1)] : null;

    public static bool IsBlank(string cell, bool orEmpty = true) =>
        cell.Length == 0
            ? orEmpty
            : cell.Length <= 4
                && cell.ToUpperInvariant()
                    is "NA"
                        or "N/A"
                        or "#N/A"
                        or "N/E"
                        or "NAN"
                        or "NULL"
                        or "NONE"
                        or "-"
                        or "–"
                        or "--"
                        or "—";

    public static DecimalMark? MarkOf(IEnumerable<Row> rows) =>
        rows.SelectMany(row => row.Cells.Where((_, i) => !row.IsExact(i)))
            .Select(Evidence)
            .OfType<DecimalMark>()
            .Distinct()
            .Take(2)
            .ToList()
            is [var only]
            ? only
            : null;

    private static Row WithoutUnit(Row row, int column, string unit) =>
        row[column].EndsWith(unit, StringComparison.Ordinal)
        && row[column][..^unit.Length].TrimEnd() is var number
        && IsNumber(number)
            ? row.With(column, number)
            : row;

    private static DecimalMark Judge(Table table, IReadOnlyList<Row> rows, int column)
    {
        var commaSeparated = table.Sheet.Separator == ',';
        Row? doubtful = null;
        foreach (var row in rows.Where(row => !row.IsExact(column) && row[column].AsSpan().ContainsAny('.', ',')))
        {
            if (Evidence(row[column]) is { } mark)
            {
                return mark;
            }

            // Between commas, 1.234 is safe to take as a fraction; 1,234 is not.
            doubtful ??=
                !Equals(Parse(row[column], DecimalMark.Point), Parse(row[column], DecimalMark.Comma))
                && !(commaSeparated && row[column].Contains('.'))
                    ? row
                    : null;
        }

        // A file keeps to one mark, so its other columns may tell.
        return doubtful is not { } example
            ? DecimalMark.Point
            : table.Mark.Value
                ?? throw new InputException(
                    table.Where(example),
                    $"{Spelling.Quote(example[column])} may be a fraction or thousands. Give 'decimal: point' or 'decimal: comma'."
                );
    }

    /// <summary>The mark, if the cell is a number under that one alone.</summary>
    private static DecimalMark? Evidence(string cell) =>
        (Parse(cell, DecimalMark.Point), Parse(cell, DecimalMark.Comma)) switch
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

        if (IsBlank(cell))
        {
            return double.NaN;
        }

        cell = WithoutCurrency(Characters.Narrow(cell));
        var (point, thousands) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        var parts = (cell.EndsWith('%') ? cell[..^1].TrimEnd() : cell).Replace('−', '-').Split(point);
        var groups = parts[0].Split(thousands, ' ', '\u00A0', '\u202F', '\'', '’');
        var grouped =
            groups.Length == 1
            || (
                groups[0].TrimStart('-', '+') is { Length: >= 1 and <= 3 } and not ['0', ..]
                && groups.Skip(1).All(group => group.Length == 3)
            );
        return grouped && parts.Length <= 2
            ? TryNumber(string.Concat(groups) + (parts.Length == 2 ? "." + parts[1] : ""))
            : null;
    }

    // As a spreadsheet shows money: "$12.50", "-$12.50", "12,50 €", and "($12.50)" for a negative amount.
    private static string WithoutCurrency(string cell) =>
        cell switch
        {
            ['(', '$' or '€' or '£', .. var amount, ')'] => $"-{amount.Trim()}",
            ['-', '$' or '€' or '£', .. var amount] => $"-{amount.Trim()}",
            ['$' or '€' or '£', .. var amount] => amount.Trim(),
            [.. var amount, '$' or '€' or '£'] => amount.Trim(),
            _ => cell,
        };

    private static double? TryNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;
}
