using IesActors.Input.Binding;
using IesActors.Input.Units;

namespace IesActors.Input.Tables;

/// <summary>A column of a list, and the key it fills. A key inside another has dots, as in <c>demand.column</c>.</summary>
internal sealed record ListColumn(int Index, string Key, string? Unit, bool IsText);

/// <summary>Matches the columns of a table to the keys of the things it lists.</summary>
internal sealed class ListColumns(ListEntry entry, Table table, ILookup<string, KeyInfo> keys)
{
    public const string NameKey = "name";

    public List<ListColumn> Match()
    {
        var columns = ListEntry
            .Pairs(entry.Columns)
            .Select(pair => (pair.Key, Index: table.Column(pair.Text, pair.Where)))
            .Select(given => new ListColumn(
                given.Index,
                given.Key,
                UnitOf(given.Index, UnitIn(table.Header[given.Index])),
                IsText(given.Key)
            ))
            .ToList();
        var taken = columns.Select(column => column.Index).ToHashSet();
        var declared = columns.Select(column => column.Key).ToHashSet();
        foreach (
            var (index, header) in table
                .Header.Index()
                .Where(column => !taken.Contains(column.Index) && !IsIgnored(column.Item))
        )
        {
            if (KeyIn(header) is var (key, unit))
            {
                columns.AddRange(declared.Contains(key) ? [] : [new(index, key, UnitOf(index, unit), IsText(key))]);
            }
            else if (
                !entry.Ignore.Contains("*")
                && !IsForRemarks(header)
                && !entry.ConditionsIn(table).Exists(condition => condition.Column == index)
                && (header.Length > 0 || table.Entries.Exists(row => row[index].Length > 0))
            )
            {
                throw new InputException(
                    table.HeaderAt,
                    $"Column {Spelling.Quote(header)} is no key of {entry.Path}. {Spelling.Suggest(header, keys.Select(key => key.Key))} "
                        + "Give its key under 'columns', or list it under 'ignore'."
                );
            }
        }

        foreach (var (key, unit, where) in ListEntry.Pairs(entry.Units))
        {
            var at = columns.FindIndex(column => column.Key == key);
            columns[at] =
                at >= 0
                    ? columns[at] with
                    {
                        Unit = unit,
                    }
                    : throw new InputException(
                        where,
                        $"{entry.Path}.units: No column gives {Spelling.Quote(key)}. {Spelling.Suggest(key, columns.Select(column => column.Key))}"
                    );
        }

        return columns.GroupBy(column => column.Key).FirstOrDefault(same => same.Count() > 1) is { } twice
                ? throw new InputException(
                    table.HeaderAt,
                    $"Two columns give '{twice.Key}'. Choose one under 'columns'."
                )
            : columns.Exists(column => column.Key == NameKey) ? columns
            : throw new InputException(
                table.HeaderAt,
                "No column is called 'name' or 'id'. Say which holds the names: columns: {name: ...}."
            );
    }

    // Only a unit in brackets is sure to be one.
    private static string? UnitIn(string header) =>
        ColumnName.Split(header).Unit is { } unit && unit != "-" ? UnitSuffix.Respelled(unit) : null;

    private static bool IsForRemarks(string header) =>
        ColumnName.Plain(header).TrimEnd('S') is "REMARK" or "COMMENT" or "NOTE" or "DESCRIPTION";

    private string? UnitOf(int column, string? inHeader)
    {
        var below = table.UnitBelow(column);
        return inHeader is not null && below is not null && UnitSuffix.Conflict(inHeader, below)
            ? throw new InputException(
                table.HeaderAt,
                $"Column {Spelling.Quote(table.Header[column])} has the unit {below} in the next row. Keep one of the two."
            )
            : inHeader ?? below;
    }

    private bool IsIgnored(string header) =>
        entry.Ignore.Any(name =>
            name != "*" && (ColumnName.Plain(name) == ColumnName.Plain(header) || ColumnName.Fits(name, header))
        );

    private bool IsText(string key) =>
        key == NameKey
        || key.Split('.')[^1] is "column" or "time" or "file" or "sheet"
        || (keys.Contains(key) && keys[key].All(info => info.Type == typeof(string)));

    // "Length [km]", "length_km" or "length".
    private (string Key, string? Unit)? KeyIn(string header)
    {
        var stem = string.Join(
            '_',
            ColumnName
                .Split(header)
                .Stem.TrimStart('#')
                .Split([' ', '\u00A0', '-'], StringSplitOptions.RemoveEmptyEntries)
        );
        var lower = stem.ToLowerInvariant();
        if (lower is NameKey or "id" || keys.Contains(lower.Split('.')[0]))
        {
            return lower == "id" && table.Has(NameKey) ? null : (lower == "id" ? NameKey : lower, UnitIn(header));
        }

        for (var cut = stem.LastIndexOf('_'); cut > 0 && UnitIn(header) is null; cut = stem.LastIndexOf('_', cut - 1))
        {
            if (keys.Contains(lower[..cut]) && !IsText(lower[..cut]) && UnitSuffix.Parse(stem[cut..]) is { } unit)
            {
                return (lower[..cut], unit);
            }
        }

        return null;
    }
}
