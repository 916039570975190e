using System.Globalization;
using IesActors.Input.Documents;

namespace IesActors.Input.Importing.PglibUc;

/// <summary>A JSON object whose fields are read by name. It notes which were read, so that the others can be reported.</summary>
internal sealed class JsonFields
{
    // No quantity of a power system comes near it, and sums of larger ones would lose the small ones.
    private const double Largest = 1e12;

    private readonly MapNode _map;
    private readonly string _path;
    private readonly HashSet<string> _read = [];
    private readonly List<JsonFields> _parts = [];

    /// <param name="path">The keys that lead to it, for messages: a file may be all on one line.</param>
    public JsonFields(Node node, string path)
    {
        _path = path;
        _map = node as MapNode ?? throw new InputException(node.Where, $"{path}: Expected an object in {{ }}.");
    }

    public Location Where => _map.Where;

    /// <summary>The keys that were not read, here and in the objects of its lists.</summary>
    public IEnumerable<string> Unread =>
        _map.Entries.Select(entry => entry.Key).Except(_read).Concat(_parts.SelectMany(part => part.Unread));

    public InputException Fault(string key, string message) =>
        new(_map[key]?.Where ?? Where, $"{PathOf(key)}: {message}");

    /// <summary>Null if the key is absent.</summary>
    public string? Text(string key)
    {
        _read.Add(key);
        return (_map[key] as ScalarNode)?.Text;
    }

    public double Number(string key, bool mayBeNegative = false) => Number(Field(key), PathOf(key), mayBeNegative);

    public int Whole(string key) =>
        Number(key) is var value && double.IsInteger(value) && value <= int.MaxValue
            ? (int)value
            : throw Fault(key, $"Expected a whole number of hours, not {value}.");

    public bool Flag(string key) =>
        (Field(key) as ScalarNode)?.Text switch
        {
            "1" or "1.0" or "true" => true,
            "0" or "0.0" or "false" => false,
            _ => throw Fault(key, "Expected 0 or 1."),
        };

    /// <summary>A number for each period.</summary>
    public double[] Series(string key, int periods) =>
        Field(key) is not ListNode list ? throw Fault(key, $"Expected a list of {periods} numbers in [ ].")
        : list.Items.Count != periods
            ? throw Fault(
                key,
                $"There are {list.Items.Count} values, and 'time_periods' is {periods}. Give one for each."
            )
        : [.. list.Items.Select((item, i) => Number(item, $"{PathOf(key)}, value {i + 1}", mayBeNegative: false))];

    /// <summary>A list of at least one object.</summary>
    public List<JsonFields> Objects(string key)
    {
        var objects = Field(key) is ListNode { Items.Count: > 0 } list
            ? list.Items.Select((item, i) => new JsonFields(item, $"{PathOf(key)}.{i + 1}")).ToList()
            : throw Fault(key, "Expected a list of at least one object, as in [{...}].");
        _parts.AddRange(objects);
        return objects;
    }

    /// <summary>An object that holds objects by name. Some writers give an empty one as [].</summary>
    public List<(string Name, JsonFields Fields)> Named(string key)
    {
        var entries = Field(key) switch
        {
            MapNode map => map.Entries,
            ListNode { Items.Count: 0 } => [],
            _ => throw Fault(key, "Expected names, each with its object, as in {\"name\": {...}}."),
        };
        var named = entries
            .Select(entry => (entry.Key, Fields: new JsonFields(entry.Value, $"{PathOf(key)}.{Shown(entry.Key)}")))
            .ToList();
        _parts.AddRange(named.Select(entry => entry.Fields));
        return named;
    }

    private static string Shown(string name) => Spelling.Quote(name)[1..^1];

    private static double Number(Node node, string path, bool mayBeNegative)
    {
        var text = (node as ScalarNode)?.Text;
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            throw new InputException(
                node.Where,
                $"{path}: Expected a number with a decimal point, not {(text is null ? "a list or an object" : Spelling.Quote(text))}."
            );
        }

        return Math.Abs(value) <= Largest && (mayBeNegative || value >= 0)
            ? value
            : throw new InputException(
                node.Where,
                $"{path}: {Spelling.Quote(text)} is out of range. Give a number from {(mayBeNegative ? "-1e12" : "0")} to 1e12."
            );
    }

    private string PathOf(string key) => _path.Length == 0 ? key : $"{_path}.{key}";

    private Node Field(string key)
    {
        _read.Add(key);
        return _map[key] ?? throw Fault(key, "This is missing. Add it, or correct the spelling of its key.");
    }
}
