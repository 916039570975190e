using IesActors.Input.Sheets;
using IesActors.Input.Tables;

namespace IesActors.Input.Time;

/// <summary>The cells of a table that hold the parts of a row's time.</summary>
internal sealed class TimeCells(Table table, Dictionary<TimePart, int> parts)
{
    public Table Table { get; } = table;

    /// <summary>The name of the column that places a row within its day.</summary>
    public string ClockName =>
        Table.Header[
            parts.TryGetValue(TimePart.Time, out var column) || parts.TryGetValue(TimePart.Hour, out column)
                ? column
                : parts.Values.First()
        ];

    public bool Has(TimePart part) => parts.ContainsKey(part);

    public string Text(Row row, TimePart part) => row[parts[part]];

    /// <summary>A part that no column gives is at its lowest.</summary>
    public int Whole(Row row, TimePart part, int lowest, int highest) =>
        !Has(part) ? lowest
        : ClockNumber.Parse(Text(row, part)) is { } value && value >= lowest && value <= highest ? value
        : throw Unreadable(
            row,
            part,
            $"a whole number from {lowest} to {highest}, as the {part.ToString().ToLowerInvariant()} must be. Correct it, or check 'time'"
        );

    public InputException Unreadable(Row row, TimePart part, string expected) =>
        new(
            Table.Where(row),
            $"{Spelling.Quote(Text(row, part))} in column {Spelling.Quote(Table.Header[parts[part]])} is not {expected}."
        );
}
