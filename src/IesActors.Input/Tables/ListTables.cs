using System.Globalization;
using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.Sheets;

namespace IesActors.Input.Tables;

/// <summary>Turns the rows of a table into the entries that a case could have written out. Each value keeps its file and row.</summary>
internal static class ListTables
{
    /// <param name="keys">The keys that the things may have, by name.</param>
    public static List<MapEntry> Read(
        ListEntry entry,
        ILookup<string, KeyInfo> keys,
        TableFiles files,
        Problems problems
    )
    {
        string[] wanted =
        [
            ListColumns.NameKey,
            "id",
            .. keys.Select(key => key.Key),
            .. ListEntry.Pairs(entry.Columns).Select(pair => pair.Text),
        ];
        return files.Use(entry, wanted, onlyWanted: false, tables =>
            tables.SelectMany(table => Entries(entry, table, keys, problems)).ToList()
        );
    }

    private static IEnumerable<MapEntry> Entries(
        ListEntry entry,
        Table table,
        ILookup<string, KeyInfo> keys,
        Problems problems
    )
    {
        if (table.Entries.Count > Limits.Entries)
        {
            throw new InputException(table.HeaderAt, Limits.TooManyEntries);
        }

        var (columns, conditions) = (new ListColumns(entry, table, keys).Match(), entry.ConditionsIn(table));
        var rows = table.Entries.FindAll(row =>
            conditions.TrueForAll(condition => row[condition.Column] == condition.Value)
        )
            is [_, ..] matching
            ? matching
            : throw entry.NoRowMatches(table, table.Entries);
        if (Table.IsTotal(rows[^1]) && AddsUp(entry, table, rows))
        {
            rows.RemoveAt(rows.Count - 1);
        }
        else if (Table.IsTotal(rows[^1]))
        {
            throw new InputException(
                table.Where(rows[^1]),
                "This looks like a row of totals, which would count as one more entry. Remove or rename it."
            );
        }

        var names = columns.Find(column => column.Key == ListColumns.NameKey)!.Index;
        foreach (
            var row in rows.Where(row => table.Sheet.IsEncodingGuessed && TextDecoder.LooksGarbled(row[names])).Take(1)
        )
        {
            throw new InputException(
                table.Where(row),
                $"{Spelling.Quote(row[names])} looks garbled. Save the file as UTF-8, or name its 'encoding', as in windows-1251."
            );
        }

        var cells = columns
            .Where(column => column.Key != ListColumns.NameKey)
            .Select(column => (column.Key, Texts: Texts(entry, table, rows, column)))
            .ToList();
        return rows.Select(
            (row, i) =>
            {
                var where = table.Where(row);
                var thing = new MapNode(where, (entry.Each as MapNode)?.Entries ?? []);
                foreach (var (key, texts) in cells.Where(cell => cell.Texts[i].Length > 0))
                {
                    thing = NodePath.Set(
                        thing,
                        key,
                        texts[i] is ['{' or '[', ..]
                            ? YamlReader.ReadValue(texts[i], where, problems)
                            : new ScalarNode(where, key == "type" ? Characters.Keyword(texts[i]) : texts[i])
                    );
                }

                return new MapEntry(
                    row[names].Length > 0
                        ? entry.Prefix + row[names]
                        : throw new InputException(where, "This row has no name. Give it one."),
                    where,
                    thing
                );
            }
        );
    }

    // Its label is not enough, since a plant may be called Total. One of its numbers must be the sum of those above.
    private static bool AddsUp(ListEntry entry, Table table, List<Row> rows) =>
        rows.Count > 2
        && Enumerable
            .Range(0, table.Header.Length)
            .Where(column => rows.TrueForAll(row => NumberColumn.IsNumber(row[column])))
            .Select(column => NumberColumn.Read(table, rows, column, entry.Decimal))
            .Any(values => values[^1] != 0 && Math.Abs((values[..^1].Sum() / values[^1]) - 1) < 1e-6);

    // A plain number is written with a point and the column's unit. A cell may also carry its own unit, or a series.
    private static string[] Texts(ListEntry entry, Table table, List<Row> rows, ListColumn column)
    {
        var texts = rows.ConvertAll(row => row[column.Index]).ToArray();
        var plain = Enumerable
            .Range(0, column.IsText ? 0 : rows.Count)
            .Where(i => NumberColumn.IsNumber(texts[i]) && !texts[i].EndsWith('%'))
            .ToList();
        foreach (
            var (i, value) in plain.Zip(
                NumberColumn.Read(table, plain.ConvertAll(i => rows[i]), column.Index, entry.Decimal)
            )
        )
        {
            // A sign in the cell counts, so that a mix of currencies is still refused.
            var currency = NumberColumn.CurrencyOf(texts[i]);
            var unit =
                currency is not null && column.Unit is ['$' or '€' or '£', .. var per]
                    ? currency + per
                    : column.Unit ?? currency;
            texts[i] = string.Create(CultureInfo.InvariantCulture, $"{value:R} {unit}").TrimEnd();
        }

        return texts;
    }
}
