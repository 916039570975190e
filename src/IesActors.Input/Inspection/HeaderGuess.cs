using IesActors.Input.Sheets;
using IesActors.Input.Tables;
using IesActors.Input.Time;
using IesActors.Input.Units;

namespace IesActors.Input.Inspection;

/// <summary>Finds a sheet's header without knowing any of its names: it is the nearest row with words where the data has values.</summary>
internal static class HeaderGuess
{
    private const int RowsSearched = 250;

    /// <summary>Null if the sheet has no values below a header.</summary>
    public static (int First, int Count)? Of(Sheet sheet, int? declaredCount)
    {
        var rows = sheet.Rows;
        var withValues = Enumerable
            .Range(0, Math.Min(rows.Count, 2 * RowsSearched))
            .Where(i => !rows[i][0].StartsWith('#') && rows[i].Cells.Any(IsValue))
            .ToList();
        if (withValues.Count == 0)
        {
            return null;
        }

        // Titles are narrower than data, and may outnumber the rows of a short file.
        var widest = withValues.Max(i => rows[i].Cells.Count(IsValue));
        var wide = withValues.FindAll(i => 2 * rows[i].Cells.Count(IsValue) > widest) is { Count: > 2 } many
            ? many
            : withValues;
        var typical = wide[wide.Count / 2];
        if (DayColumns.Of(rows[typical].Cells).Count >= DayColumns.FewestNumbered && typical < wide[^1])
        {
            // These numbers name the intervals of a day.
            typical = wide[(wide.Count / 2) + 1];
        }

        var columns = Enumerable.Range(0, rows[typical].Cells.Length).Where(i => IsValue(rows[typical][i])).ToList();
        int Words(int row) => columns.Count(i => IsWord(rows[row][i]));

        // Numbers may name columns, but not below data or below a row that names them all. There, a word is a damaged stamp.
        bool NamesAll(int row) =>
            Words(row) == columns.Count && columns.DistinctBy(i => rows[row][i]).Count() == columns.Count;
        bool IsData(int row) => columns.TrueForAll(i => IsValue(rows[row][i]));
        bool StartsHeader(int row) =>
            IsWord(rows[row][columns[0]])
            && !Table.IsTotal(rows[row])
            && (row == 0 || !(NamesAll(row - 1) || IsData(row - 1)));

        // The heading of a section is taken for the header only if nothing else is.
        var last = Enumerable
            .Range(0, typical)
            .Reverse()
            .Where(i => 2 * Words(i) > columns.Count || StartsHeader(i))
            .OrderBy(i => columns.Count > 1 && Table.IsLone(rows[i]))
            .FirstOrDefault(typical > 0 && IsWord(rows[0][0]) && rows[0].Cells.Length > 2 ? 0 : -1);

        // Joined downloads repeat their header.
        last = last < 0 ? last : rows.FindIndex(row => row.Cells.SequenceEqual(rows[last].Cells));

        // A row of units may have too few words to pass for a header.
        last +=
            last >= 0
            && columns.Count > 1
            && rows[last + 1] is { IsBlank: false } below
            && !below.Cells.Any(IsValue)
            && below[columns[0]].Length == 0
                ? 1
                : 0;

        // The row above belongs to the header if this one leaves a column without a name of its own, or gives only units.
        var names = last < 0 ? [] : columns.ConvertAll(i => rows[last][i]);
        bool NeedsMore() =>
            !names.TrueForAll(IsWord)
            || rows[last].Cells.Where(IsWord).CountBy(cell => cell).Any(name => name.Value > 1)
            || 2 * names.Count(IsUnit) >= names.Count;
        var hasMore =
            last > 0
            && columns.Count > 1
            && !rows[last - 1][0].StartsWith('#')
            && Words(last - 1) >= Math.Max(2, columns.Count - 1);
        var count = declaredCount ?? (hasMore && NeedsMore() ? 2 : 1);

        // Loggers write names, units and a third row of words. The table passes over the last two by itself.
        if (declaredCount is null && count == 2 && last > 1 && NamesAll(last - 2) && Table.IsOfUnits(rows[last - 1]))
        {
            return (last - 2, 1);
        }

        return last - count + 1 < 0 ? null : (last - count + 1, count);
    }

    public static bool IsStamp(string cell) =>
        Stamp.Parse(cell) is { } stamp
            ? (stamp.Local(DateOrder.DayFirst) ?? stamp.Local(DateOrder.MonthFirst))?.Year is > 1800 and < 2300
            : Stamp.ParseRange(cell) is not null;

    private static bool IsUnit(string cell) => UnitSuffix.IsUnit(cell.Trim('[', ']', '(', ')'));

    private static bool IsValue(string cell) => NumberColumn.IsNumber(cell) || IsStamp(cell);

    private static bool IsWord(string cell) => Table.IsName(cell) && !NumberColumn.IsBlank(cell) && !IsStamp(cell);
}
