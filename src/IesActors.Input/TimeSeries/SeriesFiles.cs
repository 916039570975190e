using IesActors.Input.Diagnostics;
using IesActors.Input.Files;
using IesActors.Input.Tables;

namespace IesActors.Input.TimeSeries;

/// <summary>The rows of one file that a series uses, with their values. NaN is a blank.</summary>
internal sealed record SeriesRows(Table Table, List<Row> Rows, double[] Values);

/// <summary>Reads series from files. It remembers each, since a search reads one case thousands of times.</summary>
internal sealed class SeriesFiles(ICaseFiles files)
{
    private readonly Dictionary<string, CsvFile> _parsed = [];
    private readonly Dictionary<(string Entry, Horizon Horizon, bool PerHour), double[]> _read = [];
    private readonly Lock _gate = new();

    public ICaseFiles Files { get; } = files;

    /// <summary>A value for each period, in the file's unit, or in that unit an hour.</summary>
    public double[] Read(SeriesEntry entry, Horizon horizon, bool perHour)
    {
        var identity = string.Join(
            '\n', entry.File, entry.Column, entry.Time, entry.Stamp, entry.Interval, entry.Zone, entry.Shift, entry.Gaps, entry.DateOrder, entry.Decimal, entry.HeaderRows, string.Join('\n', entry.Conditions));
        lock (_gate)
        {
            if (!_read.TryGetValue((identity, horizon, perHour), out var values))
            {
                _read[(identity, horizon, perHour)] = values = Load(entry, horizon, perHour);
            }

            return values;
        }
    }

    public CsvFile Parse(CaseFile file)
    {
        lock (_gate)
        {
            return _parsed.TryGetValue(file.Name, out var parsed) ? parsed : _parsed[file.Name] = new CsvFile(file);
        }
    }

    /// <summary>Frees the text of the files; the series read from them stay.</summary>
    public void ForgetTables()
    {
        lock (_gate)
        {
            _parsed.Clear();
        }
    }

    private static SeriesRows Select(SeriesEntry entry, Table table)
    {
        var conditions = entry.Conditions.Select(condition => (Column: table.Column(condition.Column), condition.Value)).ToList();
        var rows = table.Rows.FindAll(row => conditions.TrueForAll(condition => row[condition.Column] == condition.Value));
        return new(table, rows, NumberColumn.Read(table, rows, table.Column(entry.Column!), entry.Decimal));
    }

    private double[] Load(SeriesEntry entry, Horizon horizon, bool perHour)
    {
        string[] wanted = [entry.Column!, .. entry.Time is null ? [] : new[] { entry.Time }, .. entry.Conditions.Select(condition => condition.Column)];
        var parts = Files.Open(entry.File!, entry.Where("file"))
            .Select(file => Select(entry, new Table(Parse(file), wanted, entry.HeaderRows, entry.Where("column"))))
            .ToList();
        if (parts.TrueForAll(part => part.Rows.Count == 0))
        {
            var table = parts[0].Table;
            var hints = entry.Conditions.Select(condition =>
                $"{condition.Column}: {Spelling.Suggest(condition.Value, table.Rows.Select(row => row[table.Column(condition.Column)]).Distinct().Take(2000))}");
            throw entry.Fault("where", $"No row matches 'where'. {string.Join(' ', hints)}");
        }

        return (horizon, entry.Time) switch
        {
            (StepHorizon steps, not null) => new Resampler(entry, steps).Resample(StampedRows.Read(entry, parts, steps), perHour),
            (StageHorizon stages, null) => NumberedRows.ByStage(entry, parts, stages, perHour),
            (_, null) => NumberedRows.ByStep(entry, parts, horizon, perHour),
            _ => throw entry.Fault("time", "To derive a plan's blocks from time stamps, give the case a 'time' section and leave 'plan.from_series' on. Or use a file with a 'stage' column."),
        };
    }
}
