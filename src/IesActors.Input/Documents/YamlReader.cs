using System.Text.RegularExpressions;
using IesActors.Input.Files;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace IesActors.Input.Documents;

/// <summary>Turns YAML into nodes, with anchors, aliases and merge keys resolved.</summary>
internal sealed partial class YamlReader
{
    // Where a case has the keys of an asset, whose type is a keyword.
    private const int AssetDepth = 2;

    private readonly Dictionary<AnchorName, (Node Node, long Size)> _anchors = [];
    private readonly string _text;
    private readonly bool _isCase;
    private readonly Parser _parser;
    private readonly Func<long, Location> _locate;
    private readonly Problems _problems;
    private long _nodes;
    private long _aliasedNodes;

    private YamlReader(string text, Func<long, Location> locate, Problems problems, bool isCase = false)
    {
        _isCase = isCase;
        _text = text;
        _parser = new Parser(new StringReader(text));
        _locate = locate;
        _problems = problems;
    }

    /// <summary>Repeated keys go to <paramref name="problems"/>; broken syntax throws.</summary>
    public static Node ReadFile(string text, string file, Problems problems)
    {
        // Tabs show the depth beyond doubt as long as no line uses spaces for it.
        if (text.Contains("\n\t", StringComparison.Ordinal) && !SpaceIndent().IsMatch(text))
        {
            text = TabIndent().Replace(text, indent => indent.Value.Replace("\t", "  ", StringComparison.Ordinal));
        }

        RefuseLongLists(text, file);
        return new YamlReader(text, line => new(file, (int)line), problems, isCase: true).Document();
    }

    /// <summary>Reads a value from the command line.</summary>
    public static Node ReadValue(string text, Location where, Problems problems) =>
        new YamlReader(Characters.Composed(text), _ => where, problems).Document();

    [GeneratedRegex(@"^\t* [ \t]*[^#\s]", RegexOptions.Multiline)]
    private static partial Regex SpaceIndent();

    [GeneratedRegex(@"^ *\t[ \t]*(?=[^#\s])", RegexOptions.Multiline)]
    private static partial Regex TabIndent();

    // Parsing that many entries takes seconds, and counting the keys that follow each other at one indentation does not.
    private static void RefuseLongLists(string text, string file)
    {
        var (siblings, number) = (new int[4 * Limits.Nesting], 0);
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            number++;
            if (
                line.IndexOfAnyExcept(' ') is >= 0 and var indent
                && indent < siblings.Length
                && line[indent] is not ('#' or '-')
                && line.Contains(':')
            )
            {
                siblings.AsSpan(indent + 1).Clear();
                _ =
                    ++siblings[indent] <= Limits.Entries
                        ? 0
                        : throw new InputException(new Location(file, number), Limits.TooManyEntries);
            }
        }
    }

    private Node Document()
    {
        try
        {
            _parser.Consume<StreamStart>();
            if (!_parser.TryConsume<DocumentStart>(out _))
            {
                return new ScalarNode(_locate(1), "", isNull: true);
            }

            var root = Read(0);
            _parser.Consume<DocumentEnd>();
            return _parser.TryConsume<DocumentStart>(out var second)
                ? throw new InputException(
                    _locate(second.Start.Line),
                    "A second YAML document starts here. Keep one in a file."
                )
                : root;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            // The parser puts a tab at the start of the section that holds it, or of the value before it.
            if (
                TabIndent().Match(_text) is { Success: true } tab
                && error.Message.Contains(" tab ", StringComparison.Ordinal)
            )
            {
                throw new InputException(
                    _locate(_text.AsSpan(0, tab.Index).Count('\n') + 1),
                    "This is not valid YAML: the line is indented with a tab, and others with spaces. Use spaces."
                );
            }

            var line = error is YamlException yaml ? yaml.Start.Line : _parser.Current?.End.Line ?? 1;
            var cause = error is YamlException ? $" {error.Message.TrimEnd('.')}." : "";
            throw new InputException(
                _locate(line),
                $"This is not valid YAML.{cause} Check the indentation (spaces, no tabs), brackets and quotes from here on."
            );
        }
    }

    private Node Read(int depth)
    {
        var where = _locate(_parser.Current?.Start.Line ?? 1);
        if (depth > Limits.Nesting)
        {
            throw new InputException(where, $"Values are nested more than {Limits.Nesting} deep. Flatten them.");
        }

        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Resolve(alias, where);
        }

        var before = _nodes++;
        var start = _parser.Consume<NodeEvent>();
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(
                where,
                scalar.Value,
                scalar.Style == ScalarStyle.Plain && scalar.Value is "" or "~" or "null"
            ),
            SequenceStart => List(where, depth),
            _ => Map(where, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (node, _nodes - before);
        }

        return node;
    }

    private Node Resolve(AnchorAlias alias, Location where)
    {
        if (!_anchors.TryGetValue(alias.Value, out var anchored))
        {
            throw new InputException(
                where,
                $"No anchor &{alias.Value} comes before this alias. Put text that starts with * in quotes."
            );
        }

        _nodes += anchored.Size;
        _aliasedNodes += anchored.Size;
        return _aliasedNodes > Limits.AliasedValues
            ? throw new InputException(
                where,
                $"Aliases expand to more than {Limits.AliasedValues:N0} values. Use fewer."
            )
            : anchored.Node;
    }

    private ListNode List(Location where, int depth)
    {
        var items = new List<Node>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read(depth + 1));
        }

        return new ListNode(where, items);
    }

    private MapNode Map(Location where, int depth)
    {
        var (entries, merged, seen) = (new List<MapEntry>(), new List<MapEntry>(), new HashSet<string>());
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var key = Read(depth + 1);
            var name = (key as ScalarNode)?.Text ?? throw new InputException(key.Where, "A key must be a plain name.");
            var value = Read(depth + 1);
            if (name == "type" && depth == AssetDepth && _isCase && value is ScalarNode { IsNull: false } type)
            {
                value = new ScalarNode(type.Where, Characters.Keyword(type.Text));
            }

            if (name == "<<")
            {
                merged.AddRange(
                    ((value as ListNode)?.Items ?? [value]).SelectMany(source =>
                        (source as MapNode)?.Entries
                        ?? throw new InputException(key.Where, "'<<' needs an alias of a set of keys.")
                    )
                );
            }
            else if (seen.Add(name))
            {
                entries.Add(new(name, key.Where, value));
            }
            else
            {
                _problems.Add(key.Where, $"{Spelling.Quote(name)} is given twice. Rename or remove one.");
            }
        }

        entries.AddRange(merged.Where(entry => seen.Add(entry.Key)));
        return new MapNode(where, entries);
    }
}
