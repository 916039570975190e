using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using IesActors.Input.Documents;
using IesActors.Input.Files;

namespace IesActors.Input.Importing.PglibUc;

/// <summary>Reads an instance of the IEEE PES unit commitment library: one bus, and one window over all its hours.</summary>
internal sealed partial class PglibUcReader
{
    public const string Bus = "system";

    private const string SeriesFile = "series/pglib-uc.csv";

    private readonly ImportedCase _case;
    private readonly JsonFields _root;
    private readonly int _periods;
    private readonly List<(string Name, double[] Values)> _columns = [];
    private readonly HashSet<string> _columnNames = ["HOUR"];
    private readonly Problems _problems = new();

    private PglibUcReader(CaseFile file)
    {
        _case = new(file.Name);
        _root = new(JsonReader.Read(file), "");
        _periods = _root.Whole("time_periods");
        if (_periods == 0)
        {
            throw _root.Fault("time_periods", "Give at least 1.");
        }
    }

    /// <summary>A case may be written as JSON too, and is told by its <c>format</c>.</summary>
    public static bool Recognises(CaseFile file) =>
        ObjectStart().IsMatch(file.Opening())
        && file.Text() is var text
        && OwnKey().IsMatch(text)
        && !CaseFormat().IsMatch(text);

    public static ImportedCase Read(CaseFile file) => new PglibUcReader(file).Read();

    [GeneratedRegex(@"\A(\s|//[^\n]*\n)*\{")]
    private static partial Regex ObjectStart();

    [GeneratedRegex("""["“”'](time_periods|thermal_generators)["“”']\s*:""")]
    private static partial Regex OwnKey();

    [GeneratedRegex("""\bformat["']?\s*:\s*["']?[0-9]""")]
    private static partial Regex CaseFormat();

    [GeneratedRegex(@"\A(19|20)\d\d-\d\d-\d\d")]
    private static partial Regex LeadingDate();

    // The format has no dates, but the library names its files by their first day.
    private static string StartOf(string name) =>
        DateOnly.TryParseExact(LeadingDate().Match(name).Value, "yyyy-MM-dd", out var day)
            ? string.Create(CultureInfo.InvariantCulture, $"{day:yyyy-MM-dd}T00:00Z")
            : "2000-01-01T00:00Z";

    private ImportedCase Read()
    {
        var where = _root.Where;
        var name = Path.GetFileNameWithoutExtension(where.File);
        var time = new KeyList(where).Add("start", StartOf(name)).Add("step", "1 h").Add("steps", _periods, "");
        var dispatch = new KeyList(where)
            .Add("method", "optimal")
            .Add("window", _periods, "h")
            .Add("commit", _periods, "h");

        // Without a shortage cost all demand must be met, as the library's model asks.
        var power = new KeyList(where).Add("model", "dc").Add("buses", [Bus]);
        _case.Sections.Add("name", name).Add("time", time).Add("dispatch", dispatch).Add("power", power);

        var demand = Column("demand", _root.Series("demand", _periods));
        if (_root.Series("reserves", _periods) is var reserves && reserves.Max() > 0)
        {
            _case.Add("reserves", "spinning", new KeyList(where).Add("amount", Column("reserves", reserves)));
        }

        AddUnits("thermal_generators", (_, unit) => PglibUnit.Read(unit));
        AddUnits("renewable_generators", Renewable);
        _problems.ThrowIfAny();
        var load = new KeyList(where).Add("type", "load").Add("bus", Bus).Add("demand", demand);
        _case.Add("assets", _case.FreeName("assets", "demand"), load);
        _case.Files[SeriesFile] = new(SeriesFile, Encoding.UTF8.GetBytes(SeriesTable()));
        if (_root.Unread.ToList() is [_, ..] unread)
        {
            _case.Note(where, "These keys are no part of the PGLib-UC model, and are not used", unread);
        }

        return _case;
    }

    private void AddUnits(string key, Func<string, JsonFields, KeyList> read)
    {
        foreach (var (name, unit) in _root.Named(key))
        {
            if (unit.Text("name") is { } other && other != name)
            {
                _case.Note(unit.Where, "These units are named by their key, and not by their 'name'", name);
            }

            if (_problems.Try(() => read(name, unit)) is { } keys)
            {
                _case.Add("assets", name, keys);
            }
        }
    }

    private KeyList Renewable(string name, JsonFields unit)
    {
        var least = unit.Series("power_output_minimum", _periods);
        var most = unit.Series("power_output_maximum", _periods);
        if (Enumerable.Range(0, _periods).FirstOrDefault(t => least[t] > most[t], -1) is >= 0 and var hour)
        {
            throw unit.Fault(
                "power_output_minimum",
                $"Value {hour + 1} is {least[hour]}, above the 'power_output_maximum' of {most[hour]}. Lower it."
            );
        }

        var available = Column(name, most);
        var mustTake =
            least.Max() == 0 ? null
            : least.SequenceEqual(most) ? available
            : Column($"{name}_min", least);
        return new KeyList(unit.Where)
            .Add("type", "renewable")
            .Add("bus", Bus)
            .Add("available", available)
            .Add("min_output", mustTake);
    }

    // Columns are told apart by their letters and digits alone, so a name is reduced to those and made unique.
    private KeyList Column(string wanted, double[] values)
    {
        var stem = string.Concat(wanted.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_')) + "_mw";
        var name = stem;
        while (!_columnNames.Add(Tables.ColumnName.Plain(name)))
        {
            name = $"{stem}_{_columnNames.Count}{name[stem.Length..]}";
        }

        _columns.Add((name, values));
        return new KeyList(_root.Where).Add("file", SeriesFile).Add("column", name).Add("unit", "MW");
    }

    private string SeriesTable()
    {
        var text = new StringBuilder("hour,").AppendJoin(',', _columns.Select(column => column.Name)).Append('\n');
        for (var t = 0; t < _periods; t++)
        {
            var cells = _columns.Select(column => column.Values[t].ToString("R", CultureInfo.InvariantCulture));
            text.Append(t + 1).Append(',').AppendJoin(',', cells).Append('\n');
        }

        return text.ToString();
    }
}
