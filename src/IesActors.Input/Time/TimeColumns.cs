using IesActors.Input.Documents;
using IesActors.Input.Tables;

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
    Hour,
    Minute,
    Second,

    /// <summary>The number of the interval within its day, from 1.</summary>
    Period,

    /// <summary>Seconds or milliseconds since 1970, in UTC.</summary>
    Unix,

    /// <summary>Days as Excel counts them.</summary>
    Serial,
}

/// <summary>Reads the <c>time</c> key of a series: a column, a list of columns, or columns by their parts.</summary>
internal static class TimeColumns
{
    private static readonly Dictionary<string, TimePart> UsualNames = new (TimePart Part, string Names)[]
    {
        (TimePart.Year, "YEAR YR YYYY JAHR AÑO ANO ANNÉE"),
        (TimePart.Month, "MONTH MO MON MM MONAT MES MOIS"),
        (TimePart.Day, "DAY DY DD TAG DÍA DIA JOUR"),
        (TimePart.Hour, "HOUR HR HH HE HOURENDING HOUREND HOURBEGINNING HOUROFDAY OPRHR STUNDE HORA HEURE ORA"),
        (TimePart.Minute, "MINUTE MIN MINUTES"),
        (TimePart.Second, "SECOND SEC SECONDS"),
        (TimePart.Period, "PERIOD PERIODO SETTLEMENTPERIOD TRADINGPERIOD TRADINGINTERVAL INTERVAL"),
    }
        .SelectMany(entry => entry.Names.Split(' ').Select(name => (name, entry.Part)))
        .ToDictionary();

    public static TimePart? PartNamed(string column) =>
        UsualNames.TryGetValue(ColumnName.Plain(ColumnName.Split(column).Stem), out var part) ? part : null;

    /// <summary>The zone that a column's name gives, as in "HourUTC", "Time (GMT+1)" or "MTU (CET/CEST)".</summary>
    public static string? ZoneIn(string column)
    {
        var name = column.ToUpperInvariant();
        var utc = Math.Max(
            name.IndexOf("UTC", StringComparison.Ordinal),
            name.IndexOf("GMT", StringComparison.Ordinal)
        );
        return utc < 0
                ? Array.Find(["CET", "EET", "WET"], zone =>
                    name.Contains($"{zone}/{zone[..2]}ST", StringComparison.Ordinal)
                )
            : name[(utc + 3)..].TrimEnd(')', ']') is ['+' or '-', ..] offset && Stamp.ParseOffset(offset) is not null
                ? offset
            : "UTC";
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
        foreach (var (column, name, given, sample) in columns)
        {
            var part = given
                ?? (
                    Stamp.ParseTime(sample) is not null || Stamp.ParseTimeRange(sample) is not null
                        ? (parts.ContainsKey(TimePart.Time) ? TimePart.End : TimePart.Time)
                    : Stamp.Parse(sample) is not null || Stamp.ParseRange(sample) is not null
                        ? (parts.ContainsKey(TimePart.Date) ? TimePart.End : TimePart.Date)
                    : PartNamed(name) ?? (parts.Count == 0 ? TimePart.Date : null)
                );
            if (part is null || !parts.TryAdd(part.Value, column))
            {
                return null;
            }
        }

        int Count(params TimePart[] among) => among.Count(parts.ContainsKey);
        var dated =
            Count(TimePart.Date, TimePart.Unix, TimePart.Serial) + Math.Min(1, Count(TimePart.Year, TimePart.Month))
            == 1;
        var timed = Count(TimePart.Time, TimePart.Hour, TimePart.Period);
        var whole =
            Count(TimePart.Day) <= Count(TimePart.Month)
            && timed <= Count(TimePart.Date, TimePart.Serial, TimePart.Day)
            && Count(TimePart.Minute) <= Count(TimePart.Hour)
            && Count(TimePart.Second) <= Count(TimePart.Minute);
        return dated && whole ? parts : null;
    }

    private static TimePart? PartOf(string key) =>
        key == "start" ? TimePart.Date
        : key.All(char.IsAsciiLetterLower) && Enum.TryParse<TimePart>(key, ignoreCase: true, out var part) ? part
        : null;
}
