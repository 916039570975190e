using System.Globalization;
using IesActors.Input.Files;
using IesActors.Input.Matpower;

namespace IesActors.Input.GasFiles;

/// <summary>A row of a matgas table, or the file's single values. A text is NaN among the numbers.</summary>
internal sealed record MatgasRow(Location Where, Dictionary<string, double> Numbers)
{
    public string Id => Name("id");

    public double this[string column] =>
        Optional(column) ?? throw new InputException(Where, $"A number is missing for '{column}'. Add it.");

    public double? Optional(string column) =>
        Numbers.TryGetValue(column, out var value) && !double.IsNaN(value) ? value : null;

    public string Name(string column) => this[column].ToString("R", CultureInfo.InvariantCulture);
}

/// <summary>The values and tables of a matgas file, read as data.</summary>
internal sealed class MatgasTables
{
    private const string NamesMark = "%column_names%";
    private const string Ends = "id fr_junction to_junction ";

    // The order of the columns, unless a header gives another.
    private static readonly Dictionary<string, string> Columns = new()
    {
        ["junction"] = "id p_min p_max p_nominal junction_type status",
        ["pipe"] = Ends + "diameter length friction_factor p_min p_max status is_bidirectional",
        ["compressor"] =
            Ends
            + "c_ratio_min c_ratio_max power_max flow_min flow_max inlet_p_min inlet_p_max outlet_p_min outlet_p_max status",
        ["short_pipe"] = Ends + "status is_bidirectional",
        ["resistor"] = Ends + "drag diameter status is_bidirectional",
        ["loss_resistor"] = Ends + "p_loss status is_bidirectional",
        ["regulator"] = Ends + "reduction_factor_min reduction_factor_max flow_min flow_max status",
        ["valve"] = Ends + "status",
        ["receipt"] = "id junction_id injection_min injection_max injection_nominal is_dispatchable status",
        ["delivery"] = "id junction_id withdrawal_min withdrawal_max withdrawal_nominal is_dispatchable status",
        ["transfer"] = "id junction_id withdrawal_min withdrawal_max withdrawal_nominal is_dispatchable status",
    };

    private readonly Tokens _tokens;
    private readonly string[] _lines;

    public MatgasTables(CaseFile file)
    {
        var text = file.Text();
        (_tokens, _lines, Values) = (
            new Tokens(text, file.Name, "correct it"),
            text.Split('\n'),
            new(new Location(file.Name, 1), [])
        );
        while (_tokens.Current.Kind != TokenKind.End)
        {
            Statement();
        }

        // A table such as pipe_data adds columns to the rows of another.
        foreach (
            var (name, rows) in Tables
                .Where(table => table.Key.EndsWith("_data", StringComparison.Ordinal) && table.Value.Count > 0)
                .ToList()
        )
        {
            var extended =
                Tables.GetValueOrDefault(name[..^"_data".Length]) is { } other && other.Count == rows.Count
                    ? other
                    : throw new InputException(
                        rows[0].Where,
                        $"{name} needs as many rows as the table it extends. Add or remove some."
                    );
            extended
                .Zip(rows)
                .ToList()
                .ForEach(pair =>
                    pair.Second.Numbers.ToList().ForEach(cell => pair.First.Numbers[cell.Key] = cell.Value)
                );
            Tables.Remove(name);
        }
    }

    public MatgasRow Values { get; }

    public string Units { get; private set; } = "si";

    public OrderedDictionary<string, List<MatgasRow>> Tables { get; } = [];

    public static bool IsKnown(string table) => Columns.ContainsKey(table);

    private void Statement()
    {
        var first = _tokens.Take();
        if (first.Text == "function")
        {
            while (_tokens.Current.Kind is not (TokenKind.LineEnd or TokenKind.End))
            {
                _tokens.Take();
            }
        }
        else if (first.Kind == TokenKind.Name && _tokens.Take("="))
        {
            Assign(first.Text[(first.Text.IndexOf('.') + 1)..], first.Line);
        }
        else if (first.Kind != TokenKind.LineEnd && first.Text is not (";" or "end"))
        {
            throw _tokens.Refuse("only values and tables are understood", first.Line);
        }
    }

    private void Assign(string name, int line)
    {
        if (_tokens.Take("[") || _tokens.Take("{"))
        {
            Tables[name] = Rows(ColumnsOf(name, line > 1 ? _lines[line - 2].Trim() : ""), line);
        }
        else
        {
            Units = name == "units" ? _tokens.Current.Text.ToLowerInvariant() : Units;
            Values.Numbers[name] = Cell();
        }
    }

    // A plain comment above a table counts as its header only if it names every column that the table needs.
    private static string[] ColumnsOf(string table, string above)
    {
        static string[] Words(string text) => text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);
        if (above.StartsWith(NamesMark, StringComparison.Ordinal))
        {
            return Words(above[NamesMark.Length..]);
        }

        var usual = Words(Columns.GetValueOrDefault(table, "id"));
        var commented = above.StartsWith('%') ? Words(above.TrimStart('%')) : [];
        var isHeader = commented is ["id", ..] && usual.Except(commented).All(column => column == "is_bidirectional");
        return isHeader ? commented : usual;
    }

    private List<MatgasRow> Rows(string[] columns, int opened)
    {
        var (rows, cells, width) = (new List<MatgasRow>(), new List<double>(), 0);
        for (var closed = false; !closed; )
        {
            var token =
                _tokens.Current.Kind != TokenKind.End
                    ? _tokens.Current
                    : throw _tokens.Refuse("the table is not closed", opened);
            closed = token.Is("]") || token.Is("}");
            if (closed || token.Is(";") || token.Kind == TokenKind.LineEnd)
            {
                _tokens.Take();
                if (cells.Count > 0)
                {
                    width =
                        rows.Count == 0 || cells.Count == width
                            ? cells.Count
                            : throw _tokens.Refuse(
                                $"this row has {cells.Count} values and the first {width}",
                                token.Line
                            );
                    rows.Add(
                        new(
                            Values.Where with
                            {
                                Line = token.Line,
                            },
                            columns.Zip(cells).DistinctBy(cell => cell.First).ToDictionary()
                        )
                    );
                    cells.Clear();
                }
            }
            else if (!_tokens.Take(","))
            {
                cells.Add(Cell());
            }
        }

        return rows;
    }

    private double Cell()
    {
        var sign = _tokens.Take("-") ? -1 : 1;
        return _tokens.Take() switch
        {
            { Kind: TokenKind.Number } token => sign * token.Number,
            { Kind: TokenKind.Name, Text: "Inf" or "inf" } => sign * double.PositiveInfinity,
            { Kind: TokenKind.Text } or { Kind: TokenKind.Name, Text: "NaN" } => double.NaN,
            var token => throw _tokens.Refuse("expected a number or a quoted text", token.Line),
        };
    }
}
