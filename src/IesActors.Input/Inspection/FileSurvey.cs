using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.Sheets;
using IesActors.Input.Tables;
using IesActors.Input.TimeSeries;

namespace IesActors.Input.Inspection;

/// <summary>How a data file is understood. The entry it proposes is loaded as a case would load it, so its figures are what a run would get.</summary>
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

        // A column may be named without the unit that stands below it.
        if (
            given["column"] is ScalarNode column
            && !Table.Has(column.Text)
            && !form.Has("header_rows")
            && new TableFinder(chosen).Find([column.Text], 1) is (var plain, > 0)
        )
        {
            Table = plain;
        }

        _guess = new EntryGuess(Table, given, isOnlySheet: sheets.Count == 1);
        Notes.AddRange(
            headers.Count > 1
                ? [$"The sheets with numbers are: {string.Join(", ", headers.Select(sheet => sheet.Sheet.Tab))}."]
                : []
        );
        if (!IsCurve)
        {
            Problems.Try(Settle);
        }
        else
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

    /// <summary>Set if the entry is that of a series, and loads.</summary>
    public EntryTrial? Trial { get; private set; }

    public List<string> Notes => _guess.Notes;

    /// <summary>What keeps the entry from being read.</summary>
    public Problems Problems { get; } = new();

    /// <summary>Loads the entry as the keys of a power curve, whose type this project does not know.</summary>
    public void TryAs<T>()
        where T : Settings
    {
        var keys = Entry["unit"] is ScalarNode { Text: EntryGuess.UnknownUnit }
            ? Entry.With("unit", new ScalarNode(Entry.Where, "kW"))
            : Entry;
        Problems.Try(() => _binder.Bind<T>(EntryTrial.Pasted(keys, Problems), "power_curve"));
    }

    private bool Settle()
    {
        if (!Read(ProposeWhatRowsShow) || !Read(ProposeInterval) || !Read(Measure))
        {
            return false;
        }

        Trial = EntryTrial.Of(Entry, Coverage, _binder);
        Notes.AddRange(Trial?.Doubts ?? []);
        return true;
    }

    // False if the keys are wrong.
    private bool Read(Action<SeriesEntry, List<SeriesRows>> look) =>
        _binder.Bind<SeriesEntry>(Entry, "series") is { } entry
        && _binder.SeriesFiles.Use(entry, allColumns: true, parts =>
        {
            look(entry, parts.FindAll(part => part.Rows.Count > 0));
            return true;
        });

    private void ProposeWhatRowsShow(SeriesEntry entry, List<SeriesRows> parts)
    {
        var part = parts[0];
        if (part.Table.Preamble.Missing is [_, ..] marks)
        {
            _guess.Propose(
                "missing",
                new ListNode(Entry.Where, [.. marks.Select(mark => new ScalarNode(Entry.Where, $"{mark}"))])
            );
        }

        if (part.Times is not [var first, ..])
        {
            Notes.Add(
                _guess.UndatedClock is { } clock
                    ? $"{Spelling.Quote(clock)} has times but no dates, so row n is step n. Give the case the step of these rows."
                    : "No column of time was found, so row n is step n. If there is one, name it with --set time=NAME."
            );
            return;
        }

        if (first.IsStamp)
        {
            ProposeSide(parts);
        }

        _guess.Propose("zone", part.Zone?.Name);
        _guess.Propose("typical_year", TypicalYear.IsLikely(part) ? "true" : null);
        Notes.AddRange(part.Doubts);
        if (part.MayBeLocalTime && part.Zone is null)
        {
            Notes.Add(
                "The file names no zone that is known, so its stamps are read at the offset of time.start. For a local time with summer time, add its 'zone', as in Europe/Berlin."
            );
        }
    }

    private void ProposeSide(List<SeriesRows> parts)
    {
        if (parts[0].MarksMiddleOfHours)
        {
            Notes.Add("Stamps mark the middle of their hours, as is the rule in this format.");
            return;
        }

        if (parts[0].Side is { } side)
        {
            _guess.Propose("stamp", side == StampSide.End ? "end" : null);
            return;
        }

        // Days that start an interval after midnight and end at midnight are stamped at the ends.
        var first = parts[0].Times[0].Start.Time;
        var second = parts[0].Times.Select(time => time.Start.Time).FirstOrDefault(time => time != first);
        if (first > TimeSpan.Zero && second == 2 * first && parts[^1].Times[^1].Start.Time == TimeSpan.Zero)
        {
            _guess.Propose("stamp", "end");
            Notes.Add(
                "The last stamp is at midnight and the first is not, so stamps are taken to end their intervals."
            );
        }
        else if (first.Minutes == 30 && second - first == TimeSpan.FromHours(1))
        {
            Notes.Add(
                "Stamps are taken to start their hours. If they mark the middle, as NSRDB's do, add 'shift: -30 min'."
            );
        }
        else
        {
            Notes.Add("Stamps are taken to start their intervals. If they end them, add 'stamp: end'.");
        }
    }

    private void ProposeInterval(SeriesEntry entry, List<SeriesRows> parts)
    {
        // An error is left to the next reading, which shows the columns first.
        if (
            entry.Time is null
            || entry.Has("interval")
            || new Problems().Try(() => new Coverage(SeriesColumn.Of(entry, parts, 0)))
                is not { SparseInterval: { } interval }
        )
        {
            return;
        }

        _guess.Propose("interval", $"{interval.TotalMinutes} min");
        Notes.Add(
            $"Values stand every {interval.TotalMinutes} min with blank rows between, so each is taken to last that long."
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
        Coverage = entry.Time is null ? null : new Coverage(column);
        if (!entry.Has("gaps"))
        {
            ProposeGaps(column);
        }
    }

    // Where most is missing, or a zone would close the gap, the trial's error says so.
    private void ProposeGaps(SeriesColumn column)
    {
        const string Remedy = "'gaps: interpolate' fills them from both sides; 'gaps: zero' is the alternative.";
        if (Coverage is { FirstGap: { } gap, MayLackZone: false } && Coverage.Missing < Coverage.Span / 2)
        {
            _guess.Propose("gaps", "interpolate");
            Notes.Add($"{Coverage.Missing.TotalHours:G6} h have no value, the first after {gap}. {Remedy}");
        }
        else if (Coverage is null && column.Values.Sum(values => values.Count(double.IsNaN)) is > 0 and var blanks)
        {
            _guess.Propose("gaps", "interpolate");
            Notes.Add($"{blanks} row(s) have no value. {Remedy}");
        }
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
