using IesActors.Input.Sheets;
using IesActors.Input.Tables;

namespace IesActors.Input.Time;

/// <summary>Finds the data among the rows of a report. Since stamps place each row, a row that is left out shifts no other.</summary>
internal static class DatedRows
{
    /// <summary>Without headings, subtotals and closing notes. A date that is written once for its day is given to all the day's rows.</summary>
    /// <param name="columns">Those of time, with the date first.</param>
    public static List<Row> Among(List<Row> rows, int[] columns)
    {
        var kept = new List<Row>(rows.Count);
        var dateColumn = columns[0];
        var date = "";
        foreach (var (i, row) in rows.Index())
        {
            if (IsSubtotal(row, columns))
            {
                continue;
            }

            var lacksDate = row[dateColumn].Length == 0;
            date = lacksDate ? date : row[dateColumn];
            if (!IsHeading(row, rows[Math.Min(i + 1, rows.Count - 1)], columns))
            {
                kept.Add(
                    lacksDate && columns.Length > 1 && row[columns[^1]].Length > 0 ? row.With(dateColumn, date) : row
                );
            }
        }

        // Below the names, some publishers give the columns' types.
        while (kept.Count > 1 && !kept[0].Cells.Any(cell => cell.Any(char.IsAsciiDigit)))
        {
            kept.RemoveAt(0);
        }

        while (kept.Count > 1 && IsNote(kept[^1][columns.Min()]))
        {
            kept.RemoveAt(kept.Count - 1);
        }

        // With no data at all, the first row gets the error.
        return kept.Count > 0 ? kept : rows;
    }

    private static bool IsSubtotal(Row row, int[] columns)
    {
        var hasTime = false;
        foreach (var column in columns)
        {
            if (Table.IsSummary(row[column]))
            {
                return true;
            }

            hasTime |= row[column].Length > 0;
        }

        return !hasTime && (Table.IsTotal(row) || row.Cells.All(cell => NumberColumn.IsBlank(cell)));
    }

    private static bool IsHeading(Row row, Row next, int[] columns)
    {
        if (!Table.IsLone(row))
        {
            return false;
        }

        // A stamp alone is a row whose values are blank, unless it is only the date of the rows that follow.
        var text = Array.Find(row.Cells, cell => cell.Length > 0)!;
        return Stamp.Parse(text) is not null || Stamp.ParseRange(text) is not null
            ? columns.Length > 1 || (!text.Contains(':') && next[columns[0]].Contains(':'))
            : !NumberColumn.IsNumber(text);
    }

    private static bool IsNote(string cell) =>
        Table.IsName(cell)
        && Stamp.Parse(cell) is null
        && Stamp.ParseRange(cell) is null
        && StampScanner.Month(cell) == 0
        && ClockNumber.Parse(cell) is null;
}
