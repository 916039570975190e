using IesActors.Input.Files;
using IesActors.Input.Tables;

namespace IesActors.Input.TimeSeries;

/// <summary>Reads series from files. It remembers each, since a search reads one case thousands of times.</summary>
internal sealed class SeriesFiles(ICaseFiles files)
{
    private readonly Dictionary<(string Entry, Horizon Horizon, bool PerHour), (double[], string[])> _read = [];
    private readonly Dictionary<(string Entry, Horizon Horizon), long[]> _edges = [];
    private readonly Dictionary<string, TimeSpan> _lags = [];
    private readonly Lock _gate = new();

    public TableFiles Tables { get; } = new(files);

    public ICaseFiles Files => Tables.Files;

    /// <summary>Whether the case's files may be run. Whoever opens the case sets it, before reading any asset.</summary>
    public Binding.CodePermit Permit { get; set; } = Binding.CodePermit.NotGiven;

    /// <summary>A value for each period, in the file's unit, or in that unit an hour. Doubts are where the reading may not be meant.</summary>
    public (double[] Values, string[] Doubts) Read(SeriesEntry entry, Horizon horizon, bool perHour)
    {
        var identity = (entry.Identity, horizon, perHour);
        lock (_gate)
        {
            return _read.TryGetValue(identity, out var values)
                ? values
                : _read[identity] = Use(entry, allColumns: entry.DayRows, parts =>
                    (Sum(entry, parts, horizon, perHour), parts.SelectMany(part => part.Doubts).Distinct().ToArray())
                );
        }
    }

    /// <summary>Where the rows of a series with stamps start and end, on the run's own dates.</summary>
    public long[] RowEdges(SeriesEntry entry, StepHorizon horizon)
    {
        lock (_gate)
        {
            if (!_edges.TryGetValue((entry.Identity, horizon), out var edges))
            {
                edges = Use(entry, allColumns: entry.DayRows, parts =>
                    new Resampler(SeriesColumn.Of(entry, parts, 0), horizon).Edges()
                );
                _edges[(entry.Identity, horizon)] = edges;
            }

            return edges;
        }
    }

    /// <summary>How long after its value was taken the middle of a row lies. It is zero unless instants start their rows.</summary>
    public TimeSpan Lag(SeriesEntry entry)
    {
        lock (_gate)
        {
            if (!_lags.TryGetValue(entry.Identity, out var lag))
            {
                lag = Use(entry, allColumns: entry.DayRows, parts =>
                    parts[0] is { MarksInstants: true, MarksMiddleOfHours: false }
                        ? StampedRows.UsualLength(SeriesColumn.Of(entry, parts, 0)) / 2
                        : TimeSpan.Zero
                );
                _lags[entry.Identity] = lag;
            }

            return lag;
        }
    }

    /// <summary>Hands over the rows of each file.</summary>
    public T Use<T>(SeriesEntry entry, bool allColumns, Func<List<SeriesRows>, T> read) =>
        Tables.Use(
            entry,
            [
                .. entry.Column ?? [],
                .. entry.TimeColumns.Select(time => time.Column),
                .. entry.Time is null ? NumberedRows.Columns : [],
            ],
            onlyWanted: !allColumns,
            tables =>
            {
                var parts = tables.ConvertAll(table => new SeriesRows(entry, table));
                return parts.TrueForAll(part => part.Rows.Count == 0)
                        ? throw entry.NoRowMatches(tables[0], tables[0].Rows)
                    : parts.Find(part => part.Columns.Length != parts[0].Columns.Length) is { } other
                        ? throw entry.Fault(
                            "column",
                            $"It matches {parts[0].Columns.Length} columns of {tables[0].Sheet.Name} and {other.Columns.Length} of {other.Table.Sheet.Name}. List the columns by name."
                        )
                    : read(parts);
            }
        );

    // Each column has its gaps filled before it is added.
    private static double[] Sum(SeriesEntry entry, List<SeriesRows> parts, Horizon horizon, bool perHour)
    {
        var sum = new double[horizon.Periods];
        for (var n = 0; n < Math.Max(1, parts[0].Columns.Length); n++)
        {
            var column = SeriesColumn.Of(entry, parts, n);
            var values = (horizon, entry.Time) switch
            {
                (StepHorizon steps, not null) => new Resampler(column, steps).Resample(perHour),
                (StageHorizon stages, null) => NumberedRows.ByStage(column, stages, perHour),
                (_, null) => NumberedRows.ByStep(column, horizon, perHour),
                _ => throw entry.Fault(
                    "time",
                    "To derive a plan's blocks from time stamps, give the case a 'time' section and leave 'plan.from_series' on. Or use a file with a 'stage' column."
                ),
            };
            for (var i = 0; i < sum.Length; i++)
            {
                sum[i] += values[i];
            }
        }

        return sum;
    }
}
