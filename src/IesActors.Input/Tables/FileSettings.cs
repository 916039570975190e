using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.Sheets;
using IesActors.Input.Units;

namespace IesActors.Input.Tables;

/// <summary>The keys of everything that is read from a table.</summary>
internal abstract class FileSettings : Settings
{
    private const int MostHeaderRows = 100;

    [Key("A CSV, Excel, Parquet or EPW file, relative to the case file. A `*` joins several files.")]
    public string? File { get; init; }

    [Key("The sheet of a workbook, if several have the columns.")]
    public string? Sheet { get; init; }

    [Key("The code page of a text that is neither Unicode nor Windows-1252, as in `windows-1250`.")]
    public string? Encoding { get; init; }

    [Key("`\",\"`, `;`, `tab` or a quoted bar, where the file leaves it open.")]
    public string? Separator { get; init; }

    [Key("How to read `1,234`, where the file leaves it open.")]
    public DecimalMark? Decimal { get; init; }

    [Key(
        "How many rows the header has. A column is named by its cells, with spaces between.",
        Measure.Number,
        Allowed.Positive
    )]
    public int HeaderRows { get; init; } = 1;

    [Key("Keeps the matching rows of a long-format file: `{BAA: SPP}`.", Spelled = "where")]
    public Node? Filter { get; set; }

    public IEnumerable<(string Column, string Value)> Conditions =>
        ((Filter as MapNode)?.Entries ?? []).Select(entry => (entry.Key, (entry.Value as ScalarNode)?.Text ?? ""));

    public SheetOptions Options => new(Encoding, Separator is null ? null : CsvSheet.SeparatorNamed(Separator));

    public override void Check(Binder binder)
    {
        var problems = binder.Problems;
        Forbid(
            problems,
            "without a 'file'",
            File is null ? ["sheet", "encoding", "separator", "decimal", "header_rows", "where"] : []
        );
        if (
            Filter is not null
            && (Filter is not MapNode filter || filter.Entries.Any(entry => entry.Value is not ScalarNode))
        )
        {
            Reject(problems, "where", "Give one value for each column, as in {BAA: SPP}.");
        }

        if (Encoding is not null && TextDecoder.Named(Encoding) is null)
        {
            Reject(
                problems,
                "encoding",
                $"Unknown encoding {Spelling.Quote(Encoding)}. Give a name such as windows-1250 or shift_jis, or the number of a code page."
            );
        }

        if (Separator is not null && Options.Separator is null)
        {
            Reject(problems, "separator", "Choose from \",\", \";\", \"|\" and tab.");
        }

        if (HeaderRows > MostHeaderRows)
        {
            Reject(problems, "header_rows", $"Give at most {MostHeaderRows}. Titles above the header do not count.");
        }
    }

    public InputException Fault(string? key, string message) => new(Where(key), $"{Path}: {message}");

    /// <summary>The error for a filter that keeps none of these rows.</summary>
    public InputException NoRowMatches(Table table, IEnumerable<Row> rows) =>
        Fault(
            "where",
            "No row matches 'where'. "
                + string.Join(
                    ' ',
                    Conditions.Select(condition =>
                        $"{condition.Column}: {Spelling.Suggest(condition.Value, rows.Select(row => row[table.Column(condition.Column, Where("where"))]).Distinct().Take(2000))}"
                    )
                )
                + table.EncodingAdvice
        );

    public List<(int Column, string Value)> ConditionsIn(Table table) =>
        [.. Conditions.Select(condition => (table.Column(condition.Column, Where("where")), condition.Value))];
}
