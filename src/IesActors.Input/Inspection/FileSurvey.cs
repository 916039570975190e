using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.Sheets;
using IesActors.Input.Tables;
using IesActors.Input.TimeSeries;

namespace IesActors.Input.Inspection;

/// <summary>How a data file is understood. The entry it proposes is read by the same code as a case's, so its figures are what a run would get.</summary>
internal sealed class FileSurvey
{
    private readonly Binder _binder;
    private readonly EntryGuess _guess;

    /// <param name="given">Keys of a series: its file, and any that the user has settled.</param>
    public FileSurvey(MapNode given, ICaseFiles files)
    {
        _binder = new Binder(Problems, new SeriesFiles(files));
        var form = _binder.Bind<ListEntry>(
            new MapNode(
                given.Where,
                [
                    .. given.Entries.Where(key =>
                        key.Key is "file" or "sheet" or "encoding" or "separator" or "header_rows"
                    ),
                ]
            ),
            "series"
        );
        Problems.ThrowIfAny();
        var opened = files.Open(form!.File!, given.Where);
        var sheets = Sheet.Read(opened[0], form.Options, _ => true);
        var headers = sheets
            .Select(sheet =>
                (Sheet: sheet, At: HeaderGuess.Of(sheet, form.Has("header_rows") ? form.HeaderRows : null))
            )
            .Where(sheet => sheet.At is not null)
            .ToList();
        var (chosen, at) = headers
            .Where(sheet =>
                form.Sheet is null || string.Equals(sheet.Sheet.Tab, form.Sheet, StringComparison.OrdinalIgnoreCase)
            )
            .OrderByDescending(sheet => sheet.Sheet.Rows.Count)
            .FirstOrDefault();
        (FileCount, Table) = (
            opened.Count,
            at is var (first, count) ? new TableFinder(chosen).At(first, count)
            : headers.Count > 0
                ? throw form.Fault(
                    "sheet",
                    $"No such sheet has numbers. {Spelling.Suggest(form.Sheet!, headers.Select(sheet => sheet.Sheet.Tab ?? ""))}"
                )
            : throw new InputException(
                new Location(opened[0].Name),
                "No header with numbers below it was found. Name the columns in a row above the data, or check the 'separator'."
            )
        );
        _guess = new EntryGuess(Table, given, isOnlySheet: sheets.Count == 1);
        Notes.AddRange(
            headers.Count > 1
                ? [$"The sheets with numbers are: {string.Join(", ", headers.Select(sheet => sheet.Sheet.Tab))}."]
                : []
        );
        if (!IsCurve && Problems.Try(() => Read(Refine)) is not null)
        {
            Problems.Try(() => Read(Measure));
        }
        else if (IsCurve)
        {
            Columns.AddRange(
                _guess
                    .NumberColumns.Where(i => Table.IsName(Table.Header[i]))
                    .Select(i => Figures(Table.Header[i], () => NumberColumn.Read(Table, Table.Rows, i, null)))
                    .OfType<ColumnFigures>()
            );
        }
    }

    public Table Table { get; }

    public int FileCount { get; }

    public MapNode Entry => _guess.Keys;

    public bool IsCurve => _guess.IsCurve;

    public List<ColumnFigures> Columns { get; } = [];

    public Coverage? Coverage { get; private set; }

    public List<string> Notes => _guess.Notes;

    /// <summary>What keeps the entry from being read.</summary>
    public Problems Problems { get; } = new();

    private SeriesEntry? Read(Action<SeriesEntry, List<SeriesRows>> look) =>
        _binder.Bind<SeriesEntry>(Entry, "series") is not { } entry
            ? null
            : _binder.SeriesFiles.Use(entry, allColumns: true, parts =>
            {
                look(entry, parts.FindAll(part => part.Rows.Count > 0));
                return entry;
            });

    private void Refine(SeriesEntry entry, List<SeriesRows> parts)
    {
        if (parts[0].Times is not [var first, ..] times)
        {
            Notes.Add(
                "No column of time was found, so row n is step n. If there is one, name it with --set time=NAME."
            );
            return;
        }

        // Days that start an interval after midnight and end at midnight are stamped at the ends.
        var (last, second) = (
            parts[^1].Times[^1].Start.Time,
            times.Select(time => time.Start.Time).FirstOrDefault(time => time != first.Start.Time)
        );
        var isInterval = first.End is not null || first.Period is not null;
        var endsAtMidnight =
            first.Start.Time > TimeSpan.Zero
            && second == 2 * first.Start.Time
            && last.Ticks % TimeSpan.TicksPerDay == 0;
        _guess.Propose("stamp", !isInterval && (parts[0].EndsAtMidnight || endsAtMidnight) ? "end" : null);
        _guess.Propose("typical_year", TypicalYear.IsLikely(parts[0]) ? "true" : null);
        Notes.AddRange(
            isInterval || entry.Has("stamp") || parts[0].EndsAtMidnight
                ? []
                :
                [
                    endsAtMidnight
                        ? "The last stamp is at midnight and the first is not, so stamps are taken to end their intervals."
                        : "Stamps are taken to start their intervals. If they end them, add 'stamp: end'.",
                ]
        );
        Notes.AddRange(
            first.Start.Offset is not null || entry.Zone is not null || Table.Sheet.Zone is not null
                ? []
                :
                [
                    "The file names no zone, so its stamps are read at the offset of time.start. For a local time with summer time, add its 'zone', as in Europe/Berlin.",
                ]
        );
    }

    private void Measure(SeriesEntry entry, List<SeriesRows> parts)
    {
        foreach (
            var name in entry.DayRows
                ? []
                : _guess
                    .NumberColumns.Select(i => Table.Header[i])
                    .Where(name => parts.TrueForAll(part => part.Table.Has(name)))
        )
        {
            double[] Values() => [.. parts.SelectMany(part => part.Numbers(part.Table.Column(name, entry.Where())))];
            Columns.AddRange(Figures(name, Values) is { } figures ? [figures] : []);
        }

        var column = SeriesColumn.Of(entry, parts, 0);
        Columns.AddRange(
            entry.DayRows
                ? [ColumnFigures.Of("(all intervals)", null, [.. column.Values.SelectMany(values => values)])]
                : []
        );
        Coverage = entry.Time is null ? null : Coverage.Of(column);
        Notes.AddRange(
            Coverage is { FirstGap: { } gap } && !entry.Has("gaps")
                ?
                [
                    $"{Coverage.Missing.TotalHours:G6} h have no value, the first after {gap}. Add 'gaps: interpolate' or 'gaps: zero'.",
                ]
                : []
        );
    }

    private ColumnFigures? Figures(string name, Func<double[]> read)
    {
        try
        {
            return ColumnFigures.Of(name, ColumnFigures.UnitIn(name), read());
        }
        catch (InputException error)
        {
            Notes.Add(error.Message);
            return null;
        }
    }
}
