using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Tables;
using IesActors.Input.Time;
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
internal sealed class SeriesEntry : FileSettings
{
    [Key(
        "The values, one for each step; in a plan, one for each stage or for each block of each stage.",
        Measure.Number,
        Allowed.Any
    )]
    public double[]? Values { get; init; }

    [Key("Start `values` again when they run out.")]
    public bool Repeat { get; init; }

    [Key(
        "The column of values. Case, spaces and a unit in brackets do not count. A list, or a name with `*`, adds columns up."
    )]
    public string[]? Column { get; init; }

    [Key("Instead of `column`: each row is a day, and each column named by a time or a number one of its intervals.")]
    public bool DayRows { get; init; }

    [Key("The unit of the values. An amount given for a rate is divided by the length of its interval or block.")]
    public string Unit { get; init; } = "";

    [Key(
        "What an [optimal dispatch](dispatch.md#forecasts-and-outages) expects instead: another column of the file, or the keys in which that series differs from this one."
    )]
    public Node? Forecast { get; init; }

    [Key("Multiplies every value.", Measure.Number, Allowed.Any)]
    public double Scale { get; init; } = 1;

    [Key(
        "The [column or columns of time](series.md#time). Without it, row n is step n; in a plan, rows go by the `stage` and optional `block` columns."
    )]
    public Node? Time { get; init; }

    [Key(
        "Which end of its interval a stamp marks. The default is what [the file shows](series.md#time), or else the start."
    )]
    public StampSide Stamp { get; init; }

    [Key(
        "The length of a row's interval. The default is what the file states, or else the most common distance between stamps.",
        Measure.Duration,
        Allowed.Positive
    )]
    public double? Interval { get; init; }

    [Key(
        "For stamps without an offset: `UTC`, `+10:00` or `Europe/Berlin`. The default is the zone that [the file states](series.md#zones), or else the offset of `time.start`."
    )]
    public string? Zone { get; init; }

    [Key("Added to every stamp, to use another period's data.", Measure.Duration, Allowed.Any)]
    public double Shift { get; set; }

    [Key("Lays the data over every year of the run by month and day, whichever years it is from.")]
    public bool TypicalYear { get; init; }

    [Key(
        "Values that stand for a blank, such as -999, beside those that the file states.",
        Measure.Number,
        Allowed.Any
    )]
    public double[] Missing { get; init; } = [];

    [Key("What to do about blank cells and missing rows.")]
    public GapRule Gaps { get; init; }

    [Key("How to read `01/02/2026`, where the files leave it open.")]
    public DateOrder? DateOrder { get; init; }

    public List<(string Column, TimePart? Part)> TimeColumns =>
        (Time is null ? null : Input.Time.TimeColumns.Read(Time)) ?? [];

    public Clock? Clock => Zone is null ? null : Clock.Named(Zone);

    /// <summary>Equal for entries that read the same numbers from their files.</summary>
    public string Identity =>
        string.Join(
            '\n',
            File,
            Sheet,
            Options,
            Decimal,
            HeaderRows,
            string.Join('\t', Conditions),
            string.Join('\t', Column ?? []),
            DayRows,
            Unit,
            Has("scale"),
            Has("missing"),
            string.Join('\t', Missing),
            string.Join('\t', TimeColumns),
            Has("stamp"),
            Stamp,
            Interval,
            Zone,
            Shift,
            TypicalYear,
            Gaps,
            DateOrder
        );

    public override void Check(Binder binder)
    {
        base.Check(binder);
        var problems = binder.Problems;
        Require(
            problems,
            DayRows ? "'day_rows'" : "a series without 'values'",
            Values is not null ? []
                : DayRows ? ["file", "time"]
                : ["file", "column"]
        );
        Forbid(
            problems,
            "beside 'values'",
            Values is null ? [] : ["file", "column", "day_rows", "time", "gaps", "missing"]
        );
        Forbid(problems, "on a file", Values is null ? ["repeat"] : []);
        Forbid(problems, "beside 'day_rows'", DayRows ? ["column"] : []);
        Forbid(
            problems,
            "without a 'time' column",
            Time is null ? ["stamp", "interval", "zone", "shift", "date_order", "typical_year"] : []
        );
        if (Column is [])
        {
            Reject(problems, "column", "Name at least one column.");
        }

        if (Time is not null && TimeColumns.Count == 0)
        {
            Reject(
                problems,
                "time",
                $"Give a column, a list of columns, or columns by their parts: {string.Join(", ", Enum.GetNames<TimePart>()).ToLowerInvariant()}."
            );
        }

        if (Zone is not null && Clock is null)
        {
            Reject(
                problems,
                "zone",
                $"Unknown zone {Spelling.Quote(Zone)}. {Spelling.Suggest(Zone, Clock.ZoneNames)} An offset such as +10:00 will do too."
            );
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
        var (raw, doubts) = Values is null
            ? binder.SeriesFiles.Read(this, horizon, conversion.PerHour)
            : (Inline(Values, horizon, conversion.PerHour), []);
        binder.Warnings.AddRange(doubts.Select(doubt => $"{Path}: {doubt}"));
        var values = new double[raw.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = conversion.Apply(Scale * raw[i]) + 0.0;
            if (!key.Allowed.Contains(values[i]) || !(Math.Abs(values[i]) <= 1e30))
            {
                throw Fault(
                    null,
                    $"The value at {horizon.Describe(i)} is {key.Measure.Write(values[i])}. It must be {key.Allowed.Describe()}; check 'scale' and the data."
                );
            }
        }

        return new Series(chronology?.ToBlocks(values) ?? values);
    }

    /// <summary>The same series from the same date of another year or, without stamps, from the rows whose <c>year</c> column has it.</summary>
    public SeriesEntry OfYear(int year, Horizon horizon)
    {
        if (TypicalYear)
        {
            throw Fault(
                "typical_year",
                "A typical year is the same in every year, so no other year can be drawn. Use a record of several years."
            );
        }

        var copy = (SeriesEntry)MemberwiseClone();
        if (
            Time is not null
            && ((horizon as StageHorizon)?.Chronology?.Steps ?? horizon) is StepHorizon { Start: var start }
        )
        {
            // A shift of less than a day corrects the stamps, and holds for every year.
            copy.Shift = (start - start.AddYears(year - start.Year)).TotalHours + (Math.Abs(Shift) < 24 ? Shift : 0);
        }
        else
        {
            copy.Filter = (Filter as MapNode ?? new MapNode(Where(), [])).With(
                "year",
                new ScalarNode(Where(), $"{year}")
            );
        }

        return copy;
    }

    private double[] Inline(double[] values, Horizon horizon, bool perHour)
    {
        if (horizon is StageHorizon plan && values.Length == plan.Stages && !(Repeat && values.Length == plan.Blocks))
        {
            return
            [
                .. Enumerable
                    .Range(0, plan.Periods)
                    .Select(i => values[i / plan.Blocks] / (perHour ? plan.StageHours : 1)),
            ];
        }

        var fits = horizon is StageHorizon stages
            ? values.Length == stages.Periods || (Repeat && values.Length % stages.Blocks == 0)
            : values.Length >= horizon.Periods || Repeat;
        return fits && values.Length > 0
            ?
            [
                .. Enumerable
                    .Range(0, horizon.Periods)
                    .Select(i => values[i % values.Length] / (perHour ? horizon.Hours(i) : 1)),
            ]
            : throw Fault(
                "values",
                horizon is StageHorizon wanted
                    ? $"There are {values.Length} values. Give {wanted.Stages} (one a stage), {wanted.Periods} (one a block), or whole stages of {wanted.Blocks} with 'repeat: true'."
                    : $"There are {values.Length} values for {horizon.Periods} steps. Add values, shorten the run, or give 'repeat: true'."
            );
    }
}
