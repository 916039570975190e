using IesActors.Input.Files;
using IesActors.Input.Sheets;
using IesActors.Input.Time;

namespace IesActors.Input.Tables;

/// <summary>Opens the tables that a case names, and parses each file once.</summary>
internal sealed class TableFiles(ICaseFiles files)
{
    private readonly Dictionary<(string File, SheetOptions Options), List<TableFinder>> _parsed = [];
    private readonly Lock _gate = new();

    public ICaseFiles Files { get; } = files;

    /// <summary>Hands over a table for each file. Tables are not thread-safe, so they are used under a lock.</summary>
    /// <param name="wanted">Columns by which the header is found.</param>
    /// <param name="onlyWanted">No other column will be read.</param>
    public T Use<T>(FileSettings entry, IEnumerable<string> wanted, bool onlyWanted, Func<List<Table>, T> read)
    {
        List<string> names = [.. wanted, .. entry.Conditions.Select(condition => condition.Column)];
        var plain = names.Select(ColumnName.Plain).ToHashSet();
        bool IsWanted(string column) =>
            !onlyWanted
            || RowStatements.IsSuchColumn(column)
            || plain.Contains(ColumnName.Plain(column))
            || plain.Contains(ColumnName.Plain(ColumnName.Split(column).Stem))
            || names.Exists(name => ColumnName.Fits(name, column));
        lock (_gate)
        {
            return read([
                .. Files
                    .Open(entry.File!, entry.Where("file"))
                    .Select(file => Choose(entry, file, Parse(file, entry.Options, IsWanted), names)),
            ]);
        }
    }

    public void Forget()
    {
        lock (_gate)
        {
            _parsed.Clear();
        }
    }

    private static Table Choose(FileSettings entry, CaseFile file, List<TableFinder> sheets, List<string> wanted)
    {
        var tabs = sheets.Select(finder => finder.Sheet.Tab).OfType<string>().ToList();
        var named = sheets.FindAll(finder =>
            entry.Sheet is null
            || string.Equals(finder.Sheet.Tab?.Trim(), entry.Sheet, StringComparison.OrdinalIgnoreCase)
        );
        if (named.Count == 0)
        {
            throw entry.Fault(
                "sheet",
                tabs.Count == 0
                    ? $"{file.Name} is no workbook. Remove 'sheet'."
                    : $"{file.Name} has no sheet {Spelling.Quote(entry.Sheet!)}. {Spelling.Suggest(entry.Sheet!, tabs)}"
            );
        }

        var found = named
            .Select(finder => finder.Find(wanted, entry.HeaderRows))
            .OfType<(Table Table, int Found)>()
            .ToList();
        return found.FindAll(candidate => candidate.Found == found.Max(other => other.Found)) switch
        {
            [] => throw entry.Fault("file", $"{file.Name} is empty. It needs a header row and data."),
            [var only] => only.Table,
            var several => throw entry.Fault(
                "file",
                $"Several sheets of {file.Name} fit. Name the 'sheet': {string.Join(", ", several.Select(candidate => candidate.Table.Sheet.Tab))}."
            ),
        };
    }

    // A Parquet file is read by the column, so what is read of it serves no other entry.
    private List<TableFinder> Parse(CaseFile file, SheetOptions options, Func<string, bool> isWanted)
    {
        var sheets = _parsed.GetValueOrDefault((file.Name, options))
            ?? Sheet.Read(file, options, isWanted).ConvertAll(sheet => new TableFinder(sheet));
        return Sheet.IsParquet(file) ? sheets : _parsed[(file.Name, options)] = sheets;
    }
}
