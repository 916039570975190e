using System.Globalization;
using System.Text.RegularExpressions;
using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Sheets;

namespace IesActors.Input.Tables;

/// <summary>Turns the rows of a table into the entries that a case could have written out. Each value keeps its file and row.</summary>
internal static partial class ListTables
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
        if (Table.IsTotal(rows[^1]))
        {
            throw new InputException(
                table.Where(rows[^1]),
                "This looks like a row of totals, which would count as one more entry. Remove or rename it."
            );
        }

        var names = columns.Find(column => column.Key == ListColumns.NameKey)!.Index;
        foreach (var row in rows.Where(row => table.Sheet.IsEncodingGuessed && Garbled().IsMatch(row[names])).Take(1))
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
                            : new ScalarNode(where, texts[i])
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

    // Western words hardly ever have three accented letters in a row, or what UTF-8 looks like when it is taken for Western.
    [GeneratedRegex(@"[^\x00-\x7F]{3}|[ÃÂ][^\x00-\x7F]")]
    private static partial Regex Garbled();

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
            texts[i] = string.Create(CultureInfo.InvariantCulture, $"{value:R} {column.Unit}").TrimEnd();
        }

        return texts;
    }
}
