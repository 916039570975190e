using System.Text.RegularExpressions;
using IesActors.Input.Sheets;
using IesActors.Input.Tables;

namespace IesActors.Input.Inspection;

/// <summary>The first rows of a table, by which its columns are judged, and what their names suggest.</summary>
internal sealed partial class ColumnSamples
{
    private const int RowsJudged = 20_000;
    private const int CellsJudged = 50;

    private readonly List<Row> _headings;

    public ColumnSamples(Table table)
    {
        Table = table;
        var rows = table.Rows.Take(RowsJudged).ToLookup(row => table.Header.Length > 1 && Table.IsLone(row));
        _headings = [.. rows[true]];
        Rows = rows[false].Any() ? [.. rows[false]] : _headings;
    }

    public Table Table { get; }

    /// <summary>Without headings.</summary>
    public List<Row> Rows { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Table.Header.Length).Where(i => Table.Header[i].Length > 0);

    /// <summary>Those that hold something. A date may stand in the headings alone.</summary>
    public IEnumerable<string> Cells(int column) =>
        (Rows.Exists(row => row[column].Length > 0) ? Rows : _headings)
            .Select(row => row[column])
            .Where(cell => cell.Length > 0 && !Table.IsSummary(cell));

    public string First(int column) => Cells(column).FirstOrDefault() ?? "";

    public bool Mostly(int column, Func<string, bool> test, double share = 0.5)
    {
        var cells = Cells(column).Take(CellsJudged).ToList();
        return cells.Count(test) > share * cells.Count;
    }

    public bool Varies(int column) => Cells(column).Distinct().Skip(1).Any();

    /// <summary>Its name says when a row was published, not what time it is about.</summary>
    public bool IsOfPublication(int column) => PublicationName().IsMatch(Table.Header[column]);

    /// <summary>Its name says that its numbers stand for places or things.</summary>
    public bool IsOfIdentities(int column) => IdentityName().IsMatch(Table.Header[column]);

    [GeneratedRegex(
        "updat|publi|creat|issu|modif|revis|version|retriev|download|ingest|insert|receiv|generated|evaluated|executed|last.?changed|as.?of|applicable.?at|run.?(date|time)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PublicationName();

    [GeneratedRegex(
        @"(?i:(^|[^a-z])(id|ptid|bus|p?node|zone|area|region|location|unit|plant|site|station|meter|turbine|feeder|customer|scenario|member|stage|block)(id|no)?($|[^a-z]))|[a-z]I[Dd]$"
    )]
    private static partial Regex IdentityName();
}
