using System.Globalization;
using IesActors.Input.Documents;

namespace IesActors.Input.Importing.Pandas;

/// <summary>The values of one element, or of one object, by name. A blank is null, NaN or a missing column.</summary>
internal sealed class PandaRow(string table, string id, Location where, Func<string, Node?> cell)
{
    // No quantity of a network comes near it, and the squares of larger ones would overflow.
    private const double Largest = 1e30;

    /// <summary>The row's index.</summary>
    public string Id => id;

    /// <summary>What it is called in the case, such as <c>line_3</c>.</summary>
    public string Name => $"{table}_{id}";

    /// <summary>What a message calls it, such as <c>line 3</c>.</summary>
    public string Label => $"{table} {id}".Trim();

    /// <summary>A whole table lies on one line of the file.</summary>
    public Location Where => where;

    /// <summary>The keys of an object. A row of a table has none.</summary>
    public IEnumerable<string> Keys { get; private init; } = [];

    public bool InService => cell("in_service") is null || Flag("in_service");

    public static PandaRow Of(string name, MapNode values) =>
        new(name, "", values.Where, key => values[key]) { Keys = values.Entries.Select(entry => entry.Key) };

    public InputException Fault(string message) => Fault(null, message);

    public InputException Fault(string? column, string message)
    {
        string?[] parts = [Label, column is null ? null : Spelling.Quote(column)];
        var place = string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)));
        var line = id.Length == 0 && column is not null ? cell(column)?.Where : null;
        return new(line ?? where, $"{place}: {message}");
    }

    public bool Has(string column) => Value(column) is not null;

    public bool HasColumn(string column) => cell(column) is not null;

    public string? ClassOf(string column) => PythonJson.ClassOf(cell(column));

    /// <summary>An object within this one. It is empty if there is none.</summary>
    public PandaRow Part(string key) =>
        Value(key) switch
        {
            null => Of(key, new MapNode(where, [])),
            MapNode values => Of(key, values),
            _ => throw Fault(key, $"Expected names with their values. {PythonJson.SaveAgain}"),
        };

    public string? Text(string column) =>
        Value(column) switch
        {
            null => null,
            ScalarNode scalar => scalar.Text,
            _ => throw Fault(column, "Expected a single value. Correct it."),
        };

    public bool Flag(string column, bool? blank = null) =>
        Text(column)?.ToLowerInvariant() switch
        {
            "true" or "1" or "1.0" => true,
            "false" or "0" or "0.0" => false,
            null when blank is { } otherwise => otherwise,
            _ => throw Fault(column, "Give true or false."),
        };

    public double? Optional(string column) => Text(column) is { } text ? Parse(column, text) : null;

    public double Number(string column) => Optional(column) ?? throw Fault(column, "This is blank. Give a number.");

    /// <summary>For a column that older files lack. Where the column exists, a blank is still a fault.</summary>
    public double Number(string column, double absent) => HasColumn(column) ? Number(column) : absent;

    public double Positive(string column) =>
        Number(column) is > 1 / Largest and var value ? value : throw Fault(column, "Give a number above 0.");

    public double Positive(string column, double absent) => HasColumn(column) ? Positive(column) : absent;

    public long Whole(string column) =>
        Number(column) is var value && double.IsInteger(value) && Math.Abs(value) < 1e15
            ? (long)value
            : throw Fault(column, "Give a whole number.");

    public double[] Numbers(string column) =>
        Value(column) is ListNode list
            ? [.. list.Items.Select(item => Parse(column, (PythonJson.Unwrap(item) as ScalarNode)?.Text ?? ""))]
            : throw Fault(column, "Expected a list of numbers. Correct it.");

    /// <summary>Refuses a switch that is on, since it asks for something that is not modelled.</summary>
    public void RefuseFlag(string column, string what, string advice)
    {
        if (Flag(column, blank: false))
        {
            throw Fault(column, $"{what} not modelled. {advice}");
        }
    }

    private Node? Value(string column) =>
        PythonJson.Unwrap(cell(column))
            is { } value
                and not ScalarNode { IsNull: true }
                and not ScalarNode { Text: "" or "nan" or "None" or "<NA>" }
            ? value
            : null;

    private double Parse(string column, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && Math.Abs(value) <= Largest
            ? value
            : throw Fault(column, $"{Spelling.Quote(text)} is not a number between -1e30 and 1e30. Correct it.");
}
