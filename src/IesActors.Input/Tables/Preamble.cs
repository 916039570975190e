using System.Globalization;
using System.Text.RegularExpressions;
using IesActors.Input.Sheets;
using IesActors.Input.Time;

namespace IesActors.Input.Tables;

/// <summary>What the lines above a table's header state about its data: the zone, marks of missing values, and the interval.</summary>
internal sealed partial class Preamble
{
    private const int LongestLine = 2000;

    private readonly List<string> _lines;

    // A value follows its key after a colon, in the next cell, or in the cell below.
    private readonly List<(string Key, string Value)> _pairs = [];

    public Preamble(List<Row> rows)
    {
        _lines =
        [
            .. rows.Select(row => string.Join(", ", row.Cells).TrimEnd(',', ' '))
                .Where(line => line.Length <= LongestLine),
        ];
        foreach (var (i, row) in rows.Index())
        {
            foreach (var (column, cell) in row.Cells.Index().Where(cell => cell.Item.Length > 0))
            {
                if (cell.Split([':', '='], 2, StringSplitOptions.TrimEntries) is [var key, { Length: > 0 } value])
                {
                    _pairs.Add((key, value));
                    continue;
                }

                _pairs.Add((cell.TrimEnd(':'), row[column + 1]));
                _pairs.Add((cell, i + 1 < rows.Count ? rows[i + 1][column] : ""));
            }
        }

        Missing =
        [
            .. _lines
                .SelectMany(line => MissingMark().Matches(line))
                .Select(match => double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
                .Distinct(),
        ];
        Interval = _pairs
            .Where(pair => IntervalKey().IsMatch(ColumnName.Plain(ColumnName.Split(pair.Key).Stem)))
            .Select(pair => ParseInterval(pair.Value + ColumnName.Split(pair.Key).Unit))
            .FirstOrDefault(interval => interval is not null);
        StampsEnd = _lines.Exists(Ending().IsMatch);
    }

    /// <summary>The values that stand for a blank.</summary>
    public double[] Missing { get; }

    public TimeSpan? Interval { get; }

    /// <summary>Stamps are said to end their intervals.</summary>
    public bool StampsEnd { get; }

    /// <summary>Reads "PT15M", "15 min" or "hourly". Days and months vary in length, so the stamps tell those better.</summary>
    public static TimeSpan? ParseInterval(string text)
    {
        if (Duration().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var count = match.Groups["count"].Success
            ? int.Parse(match.Groups["count"].ValueSpan, CultureInfo.InvariantCulture)
            : 1;
        var length = match.Groups["minutes"].Success ? TimeSpan.FromMinutes(count) : TimeSpan.FromHours(count);
        return length > TimeSpan.Zero && length < TimeSpan.FromDays(1) ? length : null;
    }

    /// <summary>The zone that is stated for this column of stamps, or else for the whole file.</summary>
    public StatedZone? ZoneOf(string column)
    {
        var own = _lines
            .SelectMany(line =>
                Regex.Matches(line, $"""(?<![\w ] |\w){Regex.Escape(column)}"?(?: in |: *)"?(?=(.*))""")
            )
            .Select(match => StatedZone.Starting(match.Groups[1].Value))
            .FirstOrDefault(zone => zone is not null);
        var general = Keyed() ?? InSentence();
        var isOtherClock = general?.Name == "UTC" && column.Contains("local", StringComparison.OrdinalIgnoreCase);
        return own ?? (isOtherClock ? null : general);
    }

    private static StatedZone? AtOffset(string number, double hoursEach)
    {
        var hours = double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var count)
            ? count * hoursEach
            : double.NaN;
        var offset = Math.Abs(hours) <= 14 ? TimeSpan.FromMinutes(Math.Round(60 * hours)) : (TimeSpan?)null;
        return offset is { } known
            ? new(known == TimeSpan.Zero ? "UTC" : $"{(hours < 0 ? '-' : '+')}{known:hh\\:mm}")
            : null;
    }

    // Open-Meteo names a zone too, but writes all stamps at the one offset.
    private StatedZone? Keyed() =>
        _pairs
            .OrderByDescending(pair => pair.Key == "utc_offset_seconds")
            .Select(pair =>
                pair.Key == "utc_offset_seconds" ? AtOffset(pair.Value, 1.0 / 3600)
                : !ZoneKey().IsMatch(ColumnName.Plain(ColumnName.Split(pair.Key).Stem)) ? null
                : AtOffset(pair.Value, 1)
                    ?? (
                        Stamp.ParseOffset(pair.Value) is { } offset
                            ? AtOffset($"{offset.TotalHours}", 1)
                            : StatedZone.Starting(pair.Value)
                    )
            )
            .FirstOrDefault(zone => zone is not null);

    private StatedZone? InSentence() =>
        _lines
            .Where(line => !OfPublication().IsMatch(line))
            .SelectMany(line => TimesAreIn().Matches(line))
            .Select(match => StatedZone.Starting(match.Groups[1].Value))
            .FirstOrDefault(zone => zone is not null);

    // Only a number that looks like a mark counts, since "Missing values: 12" is a count.
    [GeneratedRegex(
        @"(?:missing|no[ _-]?data|no[ _]?value|fill[ _]?value|fehlwert)[^0-9]*?(?<![\w-])(-(?:9{2,}|8{3,}|7{3,}|32768|9900)(?:\.[09]+)?|9{3,}(?:\.[09]+)?|99\.9+)(?!\.?[0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MissingMark();

    [GeneratedRegex("^(TIME|TEMPORAL|DATA)?(INTERVAL|INTERVALLENGTH|RESOLUTION|GRANULARITY)$|^TIMESTEP$")]
    private static partial Regex IntervalKey();

    [GeneratedRegex("^(TIMEZONE|TZ|ZEITZONE|TIMEREFERENCE|TIMESTANDARD|UTCOFFSET)$")]
    private static partial Regex ZoneKey();

    [GeneratedRegex(
        "^(?:PT(?<count>[0-9]{1,4})(?:(?<minutes>M)|H)|(?<count>[0-9]{1,4})[ -]?(?:(?<minutes>min|mins|minutes?)|h|hours?)|hourly)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Duration();

    [GeneratedRegex(
        @"\b(?:(?:hour|interval)s?[ -]ending|end of (?:the |each )?(?:hour|interval))\b(?!:? *[0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Ending();

    [GeneratedRegex(
        @"(?<=\b(?:times?|dates?|time ?stamps?|hours?)\b.*)\b(?:in|are|is) (?=(.*))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimesAreIn();

    [GeneratedRegex("created|generated|exported|issued|updated|published|downloaded", RegexOptions.IgnoreCase)]
    private static partial Regex OfPublication();
}
