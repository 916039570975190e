namespace IesActors.Input.TimeSeries;

/// <summary>One column of a series, with its values in each file. Name is for messages.</summary>
internal sealed record SeriesColumn(SeriesEntry Entry, string Name, List<SeriesRows> Parts, List<double[]> Values)
{
    public string GapAdvice =>
        Entry.Gaps == GapRule.Interpolate
            ? "Interpolation needs a value on both sides: fill it in, or give 'gaps: zero'."
            : "Fill it in, or give 'gaps: interpolate' or 'gaps: zero'.";

    /// <summary>The n-th of those that the entry adds up.</summary>
    public static SeriesColumn Of(SeriesEntry entry, List<SeriesRows> parts, int n) =>
        new(
            entry,
            entry.DayRows ? "The table" : Spelling.Quote(parts[0].Table.Header[parts[0].Columns[n]]),
            parts,
            parts.ConvertAll(part => part.Values(n))
        );
}
