using System.Globalization;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.TimeSeries;
using IesActors.Input.Units;

namespace IesActors.Input.Binding;

/// <summary>Fills settings objects from a document, collecting every problem on the way.</summary>
internal sealed class Binder(Problems problems, SeriesFiles seriesFiles)
{
    public Problems Problems { get; } = problems;

    /// <summary>What was read by a default that is probably not meant.</summary>
    public List<string> Warnings { get; } = [];

    public UnitConverter Units { get; } = new();

    public SeriesFiles SeriesFiles { get; } = seriesFiles;

    public ICaseFiles Files => SeriesFiles.Files;

    /// <summary>The periods that series are read for. While it is null, series are checked but not read.</summary>
    public Horizon? Horizon { get; set; }

    public Adjustments? Adjustments { get; init; }

    /// <summary>The names that keys may refer to, by kind. A kind left out is not checked.</summary>
    public Dictionary<string, HashSet<string>> Names { get; } = [];

    public static string Join(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";

    public T? Bind<T>(Node? node, string path)
        where T : Settings =>
        node is null ? null : (T?)Bind(typeof(T), node, path, path[(path.LastIndexOf('.') + 1)..]);

    /// <summary>Returns null if anything inside is wrong.</summary>
    public Settings? Bind(Type type, Node node, string path, string name)
    {
        if ((node is ScalarNode { IsNull: true } ? new MapNode(node.Where, []) : node) is not MapNode map)
        {
            Problems.Add(node.Where, $"{path}: Expected keys, as in {{{KeyInfo.Of(type)[0].Name}: ...}}.");
            return null;
        }

        var (before, keys) = (Problems.Count, KeyInfo.Of(type));
        var settings = (Settings)Activator.CreateInstance(type)!;
        (settings.Name, settings.Path, settings.Source) = (name, path, map);
        var intended = new List<string>();
        foreach (
            var entry in settings.ReadsOtherKeys
                ? map.Entries.Where(entry => Array.Exists(keys, key => key.Name == entry.Key))
                : map.Entries
        )
        {
            if (Array.Find(keys, key => key.Name == entry.Key) is not { } key)
            {
                var hint =
                    entry.Key is [>= '0' and <= '9', ..] && entry.Value is ScalarNode { IsNull: true }
                        ? "A comma ends a value here: write numbers with a decimal point and no thousands marks."
                        : Spelling.Suggest(entry.Key, keys.Select(key => key.Name));
                intended.Add(hint);
                Problems.Add(
                    entry.Where,
                    $"{(path.Length > 0 ? path + ": " : "")}Unknown key {Spelling.Quote(entry.Key)}. {hint}"
                );
            }
            else if (
                entry.Value is not ScalarNode { IsNull: true }
                && Value(key.Type, settings.Declaration(key, this), entry.Value, Join(path, key.Name)) is { } value
            )
            {
                key.Property.SetValue(settings, value);
            }
        }

        // A key that was only misspelt is not reported as missing too.
        foreach (
            var key in keys.Where(key =>
                key.IsRequired && map[key.Name] is null && !intended.Contains(Spelling.Suggest(key.Name, [key.Name]))
            )
        )
        {
            Problems.Add(
                map.Where,
                $"{(path.Length > 0 ? path + ": " : "")}'{key.Name}' is missing. {key.Declaration.Meaning}"
            );
        }

        if (Problems.Count == before)
        {
            Adjustments?.ApplyOutage(settings, keys);
            settings.Check(this);
        }

        return Problems.Count == before ? settings : null;
    }

    /// <summary>The entries of a section of named things.</summary>
    public IEnumerable<MapEntry> Entries(Node? node, string path)
    {
        node = NodePath.AsNames(node);
        if (node is not (null or MapNode))
        {
            Problems.Add(node.Where, $"{path}: Expected names, each with its keys, as in {{name: {{...}}}}.");
        }

        var seen = new HashSet<string>();
        foreach (var entry in (node as MapNode)?.Entries ?? [])
        {
            if (entry.Key.Length == 0 || entry.Key.Any(c => c == '.' || char.IsControl(c)))
            {
                Problems.Add(
                    entry.Where,
                    $"{path}: The name {Spelling.Quote(entry.Key)} must not be empty, or hold a control character or a dot, which separates the parts of a path."
                );
            }
            else if (!seen.Add(entry.Key))
            {
                Problems.Add(entry.Where, $"{path}: {Spelling.Quote(entry.Key)} is given twice. Rename or remove one.");
            }

            // A fault of the entry as a whole is shown at its name, not at its first key.
            yield return entry.Value is MapNode map && map.Where.File == entry.Where.File
                ? entry with
                {
                    Value = new MapNode(entry.Where, map.Entries),
                }
                : entry;
        }
    }

    /// <summary>Reads a quantity whose measure depends on other keys.</summary>
    public double? Quantity(Node node, string path, Measure measure, Allowed allowed = Allowed.NotNegative) =>
        (double?)Value(typeof(double), new KeyAttribute("", measure, allowed), node, path);

    /// <summary>Reads one value of a declared type. Returns null if it is wrong.</summary>
    public object? Value(Type type, KeyAttribute key, Node node, string path)
    {
        try
        {
            return Problems.Try(() => Read(type, key, node, path));
        }
        catch (FormatException error)
        {
            Problems.Add(node.Where, $"{path}: {error.Message}");
            return null;
        }
    }

    private object? Read(Type type, KeyAttribute key, Node node, string path)
    {
        if (type == typeof(Node))
        {
            return node;
        }

        if (type == typeof(Series))
        {
            // A forecast is always read, so that its faults show at once.
            var forecast =
                node is MapNode map && Forecasts.Of(map) is { } keys
                    ? ReadSeries(key, keys, path, isForecast: true)
                    : null;
            return forecast is not null && Adjustments?.KnownAt is not null
                ? forecast
                : ReadSeries(key, node, path, isForecast: false);
        }

        if (type.IsSubclassOf(typeof(Settings)))
        {
            return Bind(type, node, path, path[(path.LastIndexOf('.') + 1)..]);
        }

        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Named<>))
        {
            var items = Entries(node, path)
                .Select(entry => Bind(type.GenericTypeArguments[0], entry.Value, Join(path, entry.Key), entry.Key));
            return Activator.CreateInstance(type, items.OfType<Settings>().ToList());
        }

        if (type.GetElementType() is { } element)
        {
            var nodes = (node as ListNode)?.Items ?? [node];
            var array = Array.CreateInstance(element, nodes.Count);
            for (var i = 0; i < nodes.Count; i++)
            {
                array.SetValue(Value(element, key, nodes[i], $"{path}.{i + 1}"), i);
            }

            return array;
        }

        var value = type == typeof(double) ? Number(key, node) : Scalar(type, key, Text(node, "a single value"));
        return value is double or int ? Adjustments?.Apply(path, key, value) ?? value : value;
    }

    private object? ReadSeries(KeyAttribute key, Node node, string path, bool isForecast)
    {
        var entry = node is MapNode ? Bind<SeriesEntry>(node, isForecast ? Join(path, "forecast") : path) : null;
        var series = node is MapNode ? entry?.Read(this, key) : new Series(Number(key, node));
        if (series is null || Horizon is null || Adjustments is null)
        {
            return series;
        }

        Func<int, Series>? ofYear = entry?.File is null ? null : year => entry.OfYear(year, Horizon).Read(this, key);
        return isForecast
            ? Adjustments.ApplyToForecast(path, series, ofYear)
            : Adjustments.Apply(path, key, series, ofYear);
    }

    private static string Text(Node node, string expected) =>
        (node as ScalarNode)?.Text
        ?? throw new FormatException(
            $"Expected {expected}, not a {(node is ListNode ? "list" : "series or a set of keys")}."
        );

    // 12.0 is twelve, but 12.000 is twelve thousand to many.
    private static bool MayBeThousands(string text) => text is [.., '.', _, _, _];

    private double Number(KeyAttribute key, Node node)
    {
        var text = Text(node, key.Measure.Expected());
        var value = Units.Quantity(text, key.Measure);
        return key.Allowed.Contains(value)
            ? value
            : throw new FormatException(
                $"{Spelling.Quote(text)} is out of range. It must be {key.Allowed.Describe()}."
            );
    }

    private object Scalar(Type type, KeyAttribute key, string text)
    {
        if (type == typeof(int))
        {
            return
                int.TryParse(Characters.Narrow(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var whole)
                && !MayBeThousands(text)
                && key.Allowed.Contains(whole)
                ? whole
                : throw new FormatException(
                    $"Expected a whole number, {key.Allowed.Describe()}, not {Spelling.Quote(text)}."
                );
        }

        if (type == typeof(bool))
        {
            return Characters.Keyword(text.Trim()) switch
            {
                "true" or "yes" => true,
                "false" or "no" => false,
                _ => throw new FormatException($"Expected true or false, not {Spelling.Quote(text)}."),
            };
        }

        if (type.IsEnum)
        {
            var choices = Array.ConvertAll(Enum.GetNames(type), KeyInfo.SnakeCase);
            return Array.IndexOf(choices, Characters.Keyword(text)) is >= 0 and var index
                ? Enum.ToObject(type, index)
                : throw new FormatException(
                    $"Unknown choice {Spelling.Quote(text)}. {Spelling.Suggest(text, choices)}"
                );
        }

        if (
            key.Names?.Split(' ') is { } kinds
            && kinds.All(Names.ContainsKey)
            && !kinds.Any(kind => Names[kind].Contains(text))
        )
        {
            throw new FormatException(
                $"No {string.Join(" or ", kinds)} is named {Spelling.Quote(text)}. {(Problems.Count < Problems.MostShown ? Spelling.Suggest(text, kinds.SelectMany(kind => Names[kind]).Take(Spelling.MostCompared)) : "")}"
            );
        }

        return text;
    }
}
