using IesActors.Input.Files;
using IesActors.Input.Sheets;
using IesActors.Input.Tables;

namespace IesActors.Input.Importing;

/// <summary>Another tool's table, whose cells are read by the names of their columns. It notes which columns were read.</summary>
internal sealed class SourceTable
{
    private readonly Dictionary<string, int> _read = [];

    /// <param name="known">Columns by which the header is found.</param>
    public SourceTable(CaseFile file, params string[] known)
    {
        Table = new TableFinder(Sheet.Read(file, default, _ => true)[0]).Find(known, headerRows: 1)?.Table
            ?? throw new InputException(new Location(file.Name), "This is empty. It needs a header row.");
    }

    public Table Table { get; }

    /// <summary>A header alone is a list of nothing.</summary>
    public List<SourceRow> Rows =>
        field ??= Table.Sheet.Rows.Exists(row => row.Line > Table.HeaderAt.Line && !row.IsBlank)
            ? [.. Table.Entries.Where(row => !IsTotal(row)).Select(row => new SourceRow(this, row))]
            : [];

    public IEnumerable<string> UnreadColumns =>
        Table.Header.Where((name, i) => name.Length > 0 && !_read.ContainsValue(i));

    public int Column(string name)
    {
        if (!_read.TryGetValue(name, out var column))
        {
            _read[name] = column = Table.Has(name)
                ? Table.Column(name, Table.HeaderAt)
                : throw new InputException(
                    Table.HeaderAt,
                    $"There is no column {Spelling.Quote(name)}. Add it, or correct its name."
                );
        }

        return column;
    }

    // A spreadsheet's row of sums leaves some cells blank, which an entry of that name would not.
    private bool IsTotal(Row row) =>
        row == Table.Entries[^1] && Table.IsTotal(row) && Table.Header.Where((_, i) => row[i].Length == 0).Any();
}

internal sealed class SourceRow(SourceTable source, Row row)
{
    // No quantity of a power system comes near it, and sums of larger ones would lose the small ones.
    private const double Largest = 1e12;

    public Location Where => source.Table.Where(row);

    public InputException Fault(string column, string message) => new(Where, $"{Spelling.Quote(column)}: {message}");

    /// <summary>The table has the column, and the cell is not blank or NA.</summary>
    public bool Has(string column) => source.Table.Has(column) && !NumberColumn.IsBlank(row[source.Column(column)]);

    public string Text(string column) =>
        row[source.Column(column)] is { Length: > 0 } text ? text : throw Fault(column, "This is blank. Fill it in.");

    /// <summary>A name that may be a whole number, which some programs write as 101.0.</summary>
    public string Id(string column) =>
        Text(column) is [_, .., '.', '0'] text && text[..^2].All(char.IsAsciiDigit) ? text[..^2] : Text(column);

    /// <summary>A cell that holds one name, or several as <c>(a, b)</c>.</summary>
    public string[] Names(string column) =>
        Text(column)
            .Trim('(', ')')
            .Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <param name="unit">A unit that the cell may repeat.</param>
    public double Number(string column, string unit = "", bool mayBeNegative = false)
    {
        var text = Text(column);
        var read = new Problems().Try(() => NumberColumn.Read(source.Table, [row], source.Column(column), null, unit));
        if (read is not [not double.NaN and var value])
        {
            throw Fault(
                column,
                $"{Spelling.Quote(text)} is not a clear number. Write it with a decimal point, and no marks for thousands."
            );
        }

        return Math.Abs(value) <= Largest && (mayBeNegative || value >= 0)
            ? value
            : throw Fault(
                column,
                $"{Spelling.Quote(text)} is out of range. Give a number from {(mayBeNegative ? "-1e12" : "0")} to 1e12."
            );
    }

    public double Positive(string column, string unit = "") =>
        Number(column, unit) is > 0 and var value ? value : throw Fault(column, "Give a number above 0.");
}
