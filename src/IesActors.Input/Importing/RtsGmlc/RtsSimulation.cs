using System.Globalization;
using IesActors.Input.Time;

namespace IesActors.Input.Importing.RtsGmlc;

/// <summary>The day-ahead column of <c>simulation_objects.csv</c>: the period, the windows and the reserves to hold.</summary>
internal sealed class RtsSimulation(SourceTable table)
{
    private const string Value = RtsGmlcReader.DayAhead;
    private const string Parameter = "Simulation_Parameters";

    private readonly HashSet<SourceRow> _read = [];

    private string[] Products => Row("Reserve_Products") is var row && row.Has(Value) ? row.Names(Value) : [];

    public bool Holds(string product) => Products.Any(listed => Covers(listed, product));

    public void NoteUndefined(ImportedCase imported, List<string> defined)
    {
        foreach (var listed in Products.Where(listed => !defined.Exists(product => Covers(listed, product))))
        {
            imported.Note(
                table.Table.HeaderAt,
                "These 'Reserve_Products' have no row in reserves.csv, and are not held",
                listed
            );
        }
    }

    public void AddTo(ImportedCase imported)
    {
        var step = Row("Period_Resolution").Positive(Value) / 3600;
        var commit = Row("Periods_per_Step").Positive(Value) * step;
        var lookAhead =
            Row("Look_Ahead_Periods_per_Step").Number(Value) * Row("Look_Ahead_Resolution").Number(Value) / 3600;

        // 'Date_To' leaves room for the last look-ahead. A run needs no data past its end, so it covers those hours too.
        var (from, to) = Dates();
        var steps = Math.Floor((((to - from).TotalHours + lookAhead) / step) + 1e-9);
        if (to < from || steps is < 1 or > Limits.Steps)
        {
            throw Row("Date_To").Fault(Value, $"Give a date after 'Date_From', for at most {Limits.Steps:N0} steps.");
        }

        var time = new KeyList(Row("Date_From").Where)
            .Add("start", from.ToString("yyyy-MM-dd'T'HH:mm'Z'", CultureInfo.InvariantCulture))
            .Add("step", step, "h")
            .Add("steps", steps, "");
        var dispatch = new KeyList(Row("Periods_per_Step").Where)
            .Add("method", "optimal")
            .Add("window", commit + lookAhead, "h")
            .Add("commit", commit, "h")
            .Add("gap", "0.5 %");
        imported.Sections.Add("time", time).Add("dispatch", dispatch);
        _read.Add(Row("Reserve_Products"));
        foreach (var row in table.Rows.Except(_read))
        {
            imported.Note(row.Where, "These rows are not used", row.Text(Parameter));
        }
    }

    // A product is listed by its name, or by the start that it shares with those of other regions.
    private static bool Covers(string listed, string product) =>
        $"{product}_".StartsWith($"{listed}_", StringComparison.OrdinalIgnoreCase);

    private SourceRow Row(string name)
    {
        var rows = table.Rows.FindAll(row => row.Text(Parameter).Equals(name, StringComparison.OrdinalIgnoreCase));
        _read.UnionWith(rows);
        return rows switch
        {
            [var only] => only,
            [] => throw new InputException(
                table.Table.HeaderAt,
                $"There is no row '{name}'. Add it, or correct its name."
            ),
            _ => throw rows[1].Fault(Parameter, $"'{name}' is given twice. Remove one."),
        };
    }

    // The published file puts the month first. A spreadsheet may have saved it with the day first.
    private (DateTime From, DateTime To) Dates()
    {
        SourceRow[] rows = [Row("Date_From"), Row("Date_To")];
        var stamps = Array.ConvertAll(rows, row => Stamp.Parse(row.Text(Value)));
        var order = stamps.Any(stamp => stamp is { EitherOrder: true } and ({ Dotted: true } or { Month: > 12 }))
            ? DateOrder.DayFirst
            : DateOrder.MonthFirst;
        DateTime Date(int i) =>
            stamps[i]?.Local(order) - (stamps[i]?.Offset ?? TimeSpan.Zero)
            ?? throw rows[i]
                .Fault(Value, $"{Spelling.Quote(rows[i].Text(Value))} is not a time. Write it as 2020-01-01 00:00.");
        return (Date(0), Date(1));
    }
}
