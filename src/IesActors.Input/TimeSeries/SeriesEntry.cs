using IesActors.Input.Binding;
using IesActors.Input.Diagnostics;
using IesActors.Input.Documents;
using IesActors.Input.Tables;
using IesActors.Input.Units;

namespace IesActors.Input.TimeSeries;

internal enum StampSide
{
    Start,
    End,
}

internal enum GapRule
{
    Fail,
    Interpolate,
    Zero,
}

/// <summary>A series as a case describes it.</summary>
internal sealed class SeriesEntry : Settings
{
    [Key("The values, one for each step; in a plan, one for each stage or for each block of each stage.", Measure.Number, Allowed.Any)]
    public double[]? Values { get; init; }

    [Key("Start `values` again when they run out.")]
    public bool Repeat { get; init; }

    [Key("A CSV file, relative to the case file. A `*` joins several files.")]
    public string? File { get; init; }

    [Key("The column of values. Case and spaces do not count.")]
    public string? Column { get; init; }

    [Key("The unit of the values. An amount given for a rate is divided by the length of its interval or block.")]
    public string Unit { get; init; } = "";

    [Key("Multiplies every value.", Measure.Number, Allowed.Any)]
    public double Scale { get; init; } = 1;

    [Key("The column of time stamps. Without it, row n is step n; in a plan, rows go by the `stage` and optional `block` columns.")]
    public string? Time { get; init; }

    [Key("Which end of its interval a stamp marks.")]
    public StampSide Stamp { get; init; }

    [Key("The length of a row's interval. The default is the most common distance between stamps.", Measure.Duration, Allowed.Positive)]
    public double? Interval { get; init; }

    [Key("For stamps without an offset: `UTC`, `+10:00` or `Europe/Berlin`. The default is the offset of `time.start`.")]
    public string? Zone { get; init; }

    [Key("Added to every stamp, to use another period's data.", Measure.Duration, Allowed.Any)]
    public double Shift { get; set; }

    [Key("Keeps the matching rows of a long-format file: `{BAA: SPP}`.", Spelled = "where")]
    public Node? Filter { get; set; }

    [Key("What to do about blank cells and missing rows.")]
    public GapRule Gaps { get; init; }

    [Key("How to read `01/02/2026`, where the files leave it open.")]
    public DateOrder? DateOrder { get; init; }

    [Key("How to read `1,234`, where the file leaves it open.")]
    public DecimalMark? Decimal { get; init; }

    [Key("How many rows the header has. A column is named by its cells, with spaces between.", Measure.Number, Allowed.Positive)]
    public int HeaderRows { get; init; } = 1;

    public IEnumerable<(string Column, string Value)> Conditions =>
        ((Filter as MapNode)?.Entries ?? []).Select(entry => (entry.Key, (entry.Value as ScalarNode)?.Text ?? ""));

    public override void Check(Binder binder)
    {
        var problems = binder.Problems;
        if (Values is null)
        {
            Require(problems, "a series without 'values'", "file", "column");
            Forbid(problems, "on a file", "repeat");
        }
        else
        {
            Forbid(problems, "beside 'values'", "file", "column", "time", "where", "gaps", "decimal", "header_rows");
        }

        if (Time is null)
        {
            Forbid(problems, "without a 'time' column", "stamp", "interval", "zone", "shift", "date_order");
        }

        if (Filter is not null && (Filter is not MapNode filter || filter.Entries.Any(entry => entry.Value is not ScalarNode)))
        {
            Reject(problems, "where", "Give one value for each column, as in {BAA: SPP}.");
        }

        if (Math.Abs(Shift) > 500 * 8760 || Interval is > 10 * 8760 or < 1e-7)
        {
            Reject(problems, null, "'shift' must be within 500 a, and 'interval' from a millisecond to 10 a.");
        }
    }

    public Series Read(Binder binder, KeyAttribute key)
    {
        var conversion = binder.Units.To(key.Measure, Unit, allowAmount: true);
        if (binder.Horizon is not { } horizon)
        {
            return Series.One;
        }

        var chronology = (horizon as StageHorizon)?.Chronology;
        horizon = chronology?.Steps ?? horizon;
        var raw = Values is null ? binder.SeriesFiles.Read(this, horizon, conversion.PerHour) : Inline(Values, horizon, conversion.PerHour);
        var values = new double[raw.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = conversion.Apply(Scale * raw[i]) + 0.0;
            if (!key.Allowed.Contains(values[i]) || !(Math.Abs(values[i]) <= 1e30))
            {
                throw Fault(null, $"The value at {horizon.Describe(i)} is {key.Measure.Write(values[i])}. It must be {key.Allowed.Describe()}; check 'scale' and the data.");
            }
        }

        return new Series(chronology?.ToBlocks(values) ?? values);
    }

    /// <summary>The same series from the same date of another year or, without stamps, from the rows whose <c>year</c> column has it.</summary>
    public SeriesEntry OfYear(int year, Horizon horizon)
    {
        var copy = (SeriesEntry)MemberwiseClone();
        if (Time is not null && ((horizon as StageHorizon)?.Chronology?.Steps ?? horizon) is StepHorizon { Start: var start })
        {
            copy.Shift = (start - start.AddYears(year - start.Year)).TotalHours;
        }
        else
        {
            copy.Filter = (Filter as MapNode ?? new MapNode(Where(), [])).With("year", new ScalarNode(Where(), $"{year}"));
        }

        return copy;
    }

    public InputException Fault(string? key, string message) => new(Where(key), $"{Path}: {message}");

    private double[] Inline(double[] values, Horizon horizon, bool perHour)
    {
        if (horizon is StageHorizon plan && values.Length == plan.Stages && !(Repeat && values.Length == plan.Blocks))
        {
            return [.. Enumerable.Range(0, plan.Periods).Select(i => values[i / plan.Blocks] / (perHour ? plan.StageHours : 1))];
        }

        var fits = horizon is StageHorizon stages
            ? values.Length == stages.Periods || (Repeat && values.Length % stages.Blocks == 0)
            : values.Length >= horizon.Periods || Repeat;
        return fits && values.Length > 0
            ? [.. Enumerable.Range(0, horizon.Periods).Select(i => values[i % values.Length] / (perHour ? horizon.Hours(i) : 1))]
            : throw Fault("values", horizon is StageHorizon wanted
                ? $"There are {values.Length} values. Give {wanted.Stages} (one a stage), {wanted.Periods} (one a block), or whole stages of {wanted.Blocks} with 'repeat: true'."
                : $"There are {values.Length} values for {horizon.Periods} steps. Add values, shorten the run, or give 'repeat: true'.");
    }
}
