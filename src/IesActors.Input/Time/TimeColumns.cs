using System.Text.RegularExpressions;
using IesActors.Input.Documents;
using IesActors.Input.Tables;
using IesActors.Input.TimeSeries;

namespace IesActors.Input.Time;

/// <summary>What a column adds to a row's time.</summary>
internal enum TimePart
{
    /// <summary>A date, a whole stamp or a range.</summary>
    Date,

    /// <summary>A time of day, or a range of two.</summary>
    Time,
    End,
    Year,
    Month,
    Day,

    /// <summary>The day of the year, from 1.</summary>
    Doy,
    Hour,
    Minute,
    Second,

    /// <summary>The number of the interval within its day, or within its hour if that has a column too.</summary>
    Period,

    /// <summary>Seconds or milliseconds since 1970, in UTC.</summary>
    Unix,

    /// <summary>Days as Excel counts them.</summary>
    Serial,
}

/// <summary>Reads the <c>time</c> key of a series: a column, a list of columns, or columns by their parts.</summary>
internal static partial class TimeColumns
{
    private static readonly Dictionary<string, TimePart> UsualNames = new (TimePart Part, string Names)[]
    {
        (TimePart.Year, "YEAR YR YYYY JAHR AÑO ANO ANNÉE"),
        (TimePart.Month, "MONTH MO MON MM MONAT MES MOIS"),
        (TimePart.Day, "DAY DY DD TAG DÍA DIA JOUR"),
        (TimePart.Doy, "DOY DAYOFYEAR"),
        (
            TimePart.Hour,
            "HOUR HR HH HE HOURENDING HOUREND HREND HOURBEGINNING HOUROFDAY OPRHR DELIVERYHOUR STUNDE HORA HEURE ORA"
        ),
        (TimePart.Minute, "MINUTE MIN MINUTES"),
        (TimePart.Second, "SECOND SEC SECONDS"),
        (TimePart.Period, "PERIOD PERIODO SETTLEMENTPERIOD TRADINGPERIOD TRADINGINTERVAL DELIVERYINTERVAL INTERVAL"),
    }
        .SelectMany(entry => entry.Names.Split(' ').Select(name => (name, entry.Part)))
        .ToDictionary();

    public static TimePart? PartNamed(string column) =>
        UsualNames.TryGetValue(ColumnName.Plain(ColumnName.Split(column).Stem), out var part) ? part : null;

    /// <summary>The end of the interval that a column's name gives, as in "HourEnding", "period_to" or "Start time".</summary>
    public static StampSide? SideNamed(string column) =>
        (StartName().IsMatch(column), EndName().IsMatch(column)) switch
        {
            (true, false) => StampSide.Start,
            (false, true) => StampSide.End,
            _ => null,
        };

    /// <summary>Seconds since 1970 or Excel's days, if the cell has the digits of one for a recent year and is no stamp.</summary>
    public static TimePart? CountIn(string cell)
    {
        var whole = cell.Split('.', ',')[0];
        if (
            !long.TryParse(whole, out var count)
            || Stamp.Parse(cell)?.Local(DateOrder.DayFirst)?.Year is > 1800 and < 2300
        )
        {
            return null;
        }

        return whole.Length is 10 or 13 ? TimePart.Unix
            : count is > 10_000 and < 100_000 ? TimePart.Serial
            : null;
    }

    /// <summary>The columns, each with its part if the case gives that. Null if the key has no such form.</summary>
    public static List<(string Column, TimePart? Part)>? Read(Node time) =>
        time switch
        {
            ScalarNode column => [(column.Text, null)],
            ListNode { Items: [_, ..] items } when items.All(item => item is ScalarNode) =>
            [
                .. items.Select(item => (((ScalarNode)item).Text, (TimePart?)null)),
            ],
            MapNode { Entries: [_, ..] entries }
                when entries.All(entry => entry.Value is ScalarNode && PartOf(entry.Key) is not null) =>
            [
                .. entries.Select(entry => (((ScalarNode)entry.Value).Text, PartOf(entry.Key))),
            ],
            _ => null,
        };

    /// <summary>A column's part shows in its cells or, if those are plain numbers, in its name. Null if they make no time together.</summary>
    public static Dictionary<TimePart, int>? Assign(
        IEnumerable<(int Column, string Name, TimePart? Part, string Sample)> columns
    )
    {
        var parts = new Dictionary<TimePart, int>();
        var all = columns.ToList();
        foreach (var (column, name, given, sample) in all)
        {
            var isTimeOfDay = Stamp.ParseTime(sample) is not null || Stamp.ParseTimeRange(sample) is not null;
            var part = given switch
            {
                TimePart.Hour or TimePart.Period when isTimeOfDay => TimePart.Time,
                TimePart.Time when !isTimeOfDay && ClockNumber.Parse(sample) is not null => TimePart.Hour,
                not null => given,
                _ when isTimeOfDay && all.Count == 1 => TimePart.Date,
                _ when isTimeOfDay => parts.ContainsKey(TimePart.Time) ? TimePart.End : TimePart.Time,
                _ when parts.Count == 0 && CountIn(sample) is { } count => count,
                _ when Stamp.Parse(sample) is not null || Stamp.ParseRange(sample) is not null => parts.ContainsKey(
                    TimePart.Date
                )
                    ? TimePart.End
                    : TimePart.Date,
                _ when all.Count == 1 && PartNamed(name) is not (TimePart.Year or TimePart.Month) => TimePart.Date,
                _ => PartNamed(name) ?? (parts.Count == 0 ? TimePart.Date : null),
            };
            if (part is null || !parts.TryAdd(part.Value, column))
            {
                return null;
            }
        }

        int Count(params TimePart[] among) => among.Count(parts.ContainsKey);
        var dated =
            Count(TimePart.Date, TimePart.Unix, TimePart.Serial) + Math.Min(1, Count(TimePart.Year, TimePart.Month))
            == 1;
        var timed = Math.Max(Count(TimePart.Time, TimePart.Hour), Count(TimePart.Period));
        var whole =
            Count(TimePart.Day) <= Count(TimePart.Month)
            && (Count(TimePart.Doy) == 0 || (Count(TimePart.Year) == 1 && Count(TimePart.Month) == 0))
            && timed <= Count(TimePart.Date, TimePart.Serial, TimePart.Day, TimePart.Doy)
            && Count(TimePart.Minute, TimePart.Period) <= 1
            && Count(TimePart.Minute) <= Count(TimePart.Hour)
            && Count(TimePart.Second) <= Count(TimePart.Minute);
        return dated && whole ? parts : null;
    }

    [GeneratedRegex(@"start|begin|(^|[ _])(from|von)($|[ _(\[])|^HB$", RegexOptions.IgnoreCase)]
    private static partial Regex StartName();

    [GeneratedRegex(
        @"(interval|hour|hr|period|time|date)[ _-]?end|(^|[ _(])end(ing|time|date)?($|[ _()])|(^|[ _])(to|bis|until) ?($|[(\[])|^HE$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EndName();

    private static TimePart? PartOf(string key) =>
        key == "start" ? TimePart.Date
        : key.All(char.IsAsciiLetterLower) && Enum.TryParse<TimePart>(key, ignoreCase: true, out var part) ? part
        : null;
}
