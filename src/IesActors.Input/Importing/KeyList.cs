using System.Globalization;
using IesActors.Input.Documents;

namespace IesActors.Input.Importing;

/// <summary>Collects the keys of one part of an imported case, which all came from one place. A null leaves its key out.</summary>
internal sealed class KeyList(Location where)
{
    private readonly List<MapEntry> _entries = [];

    public Location Where { get; } = where;

    public KeyList Add(string key, Node? value)
    {
        if (value is not null)
        {
            _entries.Add(new(key, value.Where, value));
        }

        return this;
    }

    public KeyList Add(string key, string? text) => Add(key, text is null ? null : new ScalarNode(Where, text));

    /// <summary>Twelve digits keep a file's numbers, and hide the rounding of those that are computed from them.</summary>
    public KeyList Add(string key, double? value, string unit) =>
        Add(key, value is null ? null : string.Create(CultureInfo.InvariantCulture, $"{value:G12} {unit}").TrimEnd());

    public KeyList Add(string key, KeyList? keys) => Add(key, keys?.ToNode());

    public KeyList Add(string key, IEnumerable<string> names) =>
        Add(key, new ListNode(Where, [.. names.Select(name => new ScalarNode(Where, name))]));

    public KeyList Add(string key, IEnumerable<KeyList> items) =>
        Add(key, items.Select(item => item.ToNode()).ToList() is [_, ..] nodes ? new ListNode(Where, nodes) : null);

    /// <summary>For a key whose default is zero.</summary>
    public KeyList AddUnlessZero(string key, double value, string unit) => Add(key, value == 0 ? null : value, unit);

    public MapNode ToNode() => new(Where, [.. _entries]);
}
