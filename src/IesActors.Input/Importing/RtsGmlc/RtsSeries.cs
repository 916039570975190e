using IesActors.Input.Files;

namespace IesActors.Input.Importing.RtsGmlc;

/// <summary>The day-ahead series that <c>timeseries_pointers.csv</c> names. The case reads their files as they are.</summary>
internal sealed class RtsSeries
{
    private readonly RtsFolder _folder;
    private readonly ImportedCase _case;
    private readonly OrderedDictionary<Target, SourceRow> _pointers = [];
    private readonly HashSet<Target> _used = [];
    private readonly Dictionary<string, (string Path, SourceTable Data)> _opened = [];

    public RtsSeries(SourceTable pointers, RtsFolder folder, ImportedCase imported)
    {
        _folder = folder;
        _case = imported;
        foreach (var row in pointers.Rows)
        {
            var simulation = row.Text("Simulation");
            if (!simulation.Equals(RtsGmlcReader.DayAhead, StringComparison.OrdinalIgnoreCase))
            {
                _case.Note(row.Where, "Only the day-ahead simulation is run. These are left out", simulation);
                continue;
            }

            var target = Target.Of(row.Text("Category"), row.Id("Object"), row.Text("Parameter"));
            if (!_pointers.TryAdd(target, row))
            {
                throw row.Fault("Object", $"Line {_pointers[target].Where.Line} gives this series too. Remove one.");
            }
        }
    }

    /// <summary>The series of a parameter, in MW. Null if it has none.</summary>
    /// <param name="otherColumn">The column to read if none is named after the object.</param>
    public KeyList? Find(string category, string name, string parameter, string? otherColumn = null)
    {
        var target = Target.Of(category, name, parameter);
        if (!_pointers.TryGetValue(target, out var pointer))
        {
            return null;
        }

        _used.Add(target);
        var (path, data) = Open(pointer, name);
        var column = new[] { name, otherColumn }.FirstOrDefault(known => known is not null && data.Table.Has(known));
        var entry = new KeyList(pointer.Where).Add("file", path);
        if (column is null && category == "Reserve" && data.Table.Has("24") && !data.Table.Has("Period"))
        {
            entry.Add("day_rows", "true").Add("time", ["Year", "Month", "Day"]);
        }
        else
        {
            entry.Add("column", column ?? name).Add("time", ["Year", "Month", "Day", "Period"]);
        }

        // The values are in MW already, whatever the pointer's 'Scaling Factor' is.
        return entry.Add("zone", "UTC").Add("unit", "MW");
    }

    /// <summary>The series of something that makes no sense without one.</summary>
    public KeyList Require(
        Location askedAt,
        string category,
        string name,
        string parameter,
        string? otherColumn = null
    ) =>
        Find(category, name, parameter, otherColumn)
        ?? throw new InputException(
            askedAt,
            $"{category} {Spelling.Quote(name)} has no series. Add a {RtsGmlcReader.DayAhead} row for its '{parameter}' to timeseries_pointers.csv."
        );

    public void NoteUnused()
    {
        foreach (var (_, row) in _pointers.Where(pointer => !_used.Contains(pointer.Key)))
        {
            _case.Note(
                row.Where,
                "These series belong to nothing in the case, and are not used",
                $"{row.Text("Parameter")} of {row.Text("Object")}"
            );
        }
    }

    private (string Path, SourceTable Data) Open(SourceRow pointer, string column)
    {
        var path = _folder.PathOf(pointer.Text("Data File"));
        if (!_opened.TryGetValue(path, out var opened))
        {
            var file = DiskFiles.Read(path, pointer.Where);
            var data = new SourceTable(file, "Year", "Month", "Day", column);
            _opened[path] = opened = (_case.AddFile(file), data);
        }

        return opened;
    }

    private readonly record struct Target(string Category, string Name, string Parameter)
    {
        public static Target Of(string category, string name, string parameter) =>
            new(Tables.ColumnName.Plain(category), name, Tables.ColumnName.Plain(parameter));
    }
}
