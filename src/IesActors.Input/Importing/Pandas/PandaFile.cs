using System.Text.RegularExpressions;
using IesActors.Input.Documents;
using IesActors.Input.Files;

namespace IesActors.Input.Importing.Pandas;

internal enum PandaKind
{
    None,
    Pandapower,
    Pandapipes,
    Multinet,
}

/// <summary>The tables and values that <c>to_json</c> of pandapower or pandapipes wrote.</summary>
/// <remarks>The file names a Python class for each object. Those names are only compared, and nothing is made from them.</remarks>
internal sealed partial class PandaFile
{
    // pandapipes also solves components of a user's own, whose tables need not say what is in service.
    private static readonly string[] ElementColumns = ["in_service", "junction", "from_junction"];

    private readonly MapNode _net;
    private readonly Dictionary<string, PandaTable> _tables = [];

    public PandaFile(CaseFile file)
    {
        Whole = new(file.Name);
        _net =
            PythonJson.Unwrap(PythonJson.Read(file)) as MapNode
            ?? throw new InputException(Whole, $"This holds no network. {PythonJson.SaveAgain}");
        Values = PandaRow.Of("", _net);
    }

    public Location Whole { get; }

    /// <summary>The network's single values, such as its frequency.</summary>
    public PandaRow Values { get; }

    /// <summary>The options that were stored for the solver.</summary>
    public PandaRow Options => Values.Part("user_pf_options");

    public static PandaKind KindOf(CaseFile file)
    {
        var opening = file.Opening();
        if (!ObjectStart().IsMatch(opening))
        {
            return PandaKind.None;
        }

        // A tool that sorts keys may put the network's class last, and early releases wrote none.
        var hasTables = TableMark().IsMatch(opening);
        var text = hasTables && !NetClass().IsMatch(opening) ? file.Text() : opening;
        return NetClass().Match(text).Groups[1].Value switch
        {
            "pandapowerNet" => PandaKind.Pandapower,
            "pandapipesNet" => PandaKind.Pandapipes,
            "MultiNet" => PandaKind.Multinet,
            _ when hasTables => text.Contains("\"junction\"", StringComparison.Ordinal)
                ? PandaKind.Pandapipes
                : PandaKind.Pandapower,
            _ => PandaKind.None,
        };
    }

    /// <summary>A table that the file lacks is empty.</summary>
    public PandaTable Table(string name)
    {
        if (!_tables.TryGetValue(name, out var table))
        {
            _tables[name] = table = new(name, _net[name], Whole);
        }

        return table;
    }

    /// <summary>Refuses the elements in service of every table that was not read. Returns the other unread tables that have rows.</summary>
    /// <param name="harmless">Whether a table cannot change a flow, and needs no mention.</param>
    /// <param name="problems">Takes the refusals.</param>
    public List<string> RefuseUnread(Func<string, bool> harmless, Problems problems)
    {
        var unread = _net
            .Entries.Where(entry => PythonJson.ClassOf(entry.Value) is "DataFrame" or "GeoDataFrame")
            .Select(entry => entry.Key)
            .Where(name => !_tables.ContainsKey(name) && !IsByProduct(name) && !harmless(name))
            .ToList();
        var others = new List<string>();
        foreach (var table in unread.Select(name => problems.Try(() => Table(name))).OfType<PandaTable>())
        {
            if (ElementColumns.Any(table.HasColumn))
            {
                table.ForEachInService(problems, row => throw Refusal(table, row));
            }
            else if (table.Rows.Count > 0)
            {
                others.Add(table.Name);
            }
        }

        return others;
    }

    private static bool IsByProduct(string table) =>
        table.StartsWith("res_", StringComparison.Ordinal)
        || table.StartsWith('_')
        || table.EndsWith("_geodata", StringComparison.Ordinal);

    private static InputException Refusal(PandaTable table, PandaRow row) =>
        table.Name == "controller"
            ? row.Fault(
                $"Controllers are not run, and this {Spelling.Quote(row.ClassOf("object") ?? "controller")} may change the flow. "
                    + "Run it first and save the network with its 'in_service' false, so that the state it left is read."
            )
            : row.Fault(
                $"Elements of the table {Spelling.Quote(table.Name)} are not modelled. Replace this one, or take it out of service."
            );

    [GeneratedRegex(@"\A(\s|//[^\n]*\n)*\{")]
    private static partial Regex ObjectStart();

    [GeneratedRegex("""["“”']_class["“”']\s*:\s*["“”'](pandapowerNet|pandapipesNet|MultiNet)["“”']""")]
    private static partial Regex NetClass();

    // A table, or the bare column of voltages that pandapower 1 wrote.
    [GeneratedRegex(@"""_class""\s*:\s*""DataFrame""|""vn_kv""\s*:\s*\{\s*""\d")]
    private static partial Regex TableMark();
}
