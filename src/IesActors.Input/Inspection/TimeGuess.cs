using System.Text.RegularExpressions;
using IesActors.Input.Tables;
using IesActors.Input.Time;

namespace IesActors.Input.Inspection;

/// <summary>Proposes the columns of a table's time, and what their names say of the zone and of the end that stamps mark.</summary>
internal sealed partial class TimeGuess
{
    private const int FewestNumberedIntervals = 12;

    private readonly Table _table;

    public TimeGuess(Table table)
    {
        _table = table;
        var (all, first) = (Enumerable.Range(0, table.Header.Length).ToList(), table.Rows[0]);
        var named = all.FindAll(i =>
            TimeColumns.PartNamed(table.Header[i]) is { } part
            && (IsWhole(i) || (part == TimePart.Month && StampScanner.Month(first[i]) > 0))
        );
        var stamps = all.FindAll(i =>
            HeaderGuess.IsStamp(first[i])
            && (
                !NumberColumn.IsNumber(first[i])
                || table.Rows.Take(50).Count(row => HeaderGuess.IsStamp(row[i])) > 0.9 * Math.Min(50, table.Rows.Count)
            )
        );
        Columns =
            stamps.Count > 0 ? AroundStamps(stamps, all, named)
            : named.Exists(i => TimeColumns.PartNamed(table.Header[i]) == TimePart.Month)
                ? [.. named, .. all.Where(IsTimeOfDay).Take(1)]
            : [.. all.Where(i => CountIn(first[i]) is not null && TimeName().IsMatch(table.Header[i])).Take(1)];
        Count = stamps.Count == 0 && Columns is [var only] ? CountIn(first[only]) : null;
        var intervals = DayColumns.Of(table.Header);
        HasDayRows =
            Columns.Count > 0
            && intervals is [var interval, ..]
            && (interval.Period is null || intervals.Count >= FewestNumberedIntervals)
            && !Columns.Exists(i =>
                IsTimeOfDay(i)
                || TimeColumns.PartNamed(table.Header[i]) is TimePart.Hour or TimePart.Period
                || HasTimes(i)
            );
        NotValues = [.. stamps, .. named, .. Columns, .. HasDayRows ? intervals.Select(column => column.Index) : []];
    }

    public List<int> Columns { get; }

    /// <summary>The kind of number that stands for the time, if one does.</summary>
    public string? Count { get; }

    public bool HasDayRows { get; }

    public HashSet<int> NotValues { get; }

    public string? Zone =>
        Columns.Select(i => TimeColumns.ZoneIn(_table.Header[i])).FirstOrDefault(zone => zone is not null)
        ?? (
            _table
                .Sheet.Rows.Take(200)
                .Any(row => row[0].Contains("Universal time", StringComparison.OrdinalIgnoreCase))
                ? "UTC"
                : null
        );

    public bool NamesTheEnd => Columns.Count > 0 && EndName().IsMatch(_table.Header[Columns[^1]]);

    private static string? CountIn(string cell) =>
        cell.Split('.', ',')[0] is var whole && long.TryParse(whole, out _)
            ? whole.Length switch
            {
                10 or 13 => "unix",
                5 => "serial",
                _ => null,
            }
            : null;

    [GeneratedRegex(
        "ending|(interval|hour|period|time|date)[ _]?end|(^|[ _])(end|to|bis|until)($|[ _(])|^HE$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EndName();

    [GeneratedRegex("time|date|unix|epoch|^t$|^ts$|^dt$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    private bool IsWhole(int column) => long.TryParse(_table.Rows[0][column], out _);

    private bool IsTimeOfDay(int column) =>
        _table.Rows[0][column] is var cell
        && (Stamp.ParseTime(cell) is not null || Stamp.ParseTimeRange(cell) is not null);

    private bool HasTimes(int column) =>
        _table
            .Rows.Take(500)
            .Any(row => Stamp.ParseRange(row[column]) is not null || Stamp.Parse(row[column])?.Time > TimeSpan.Zero);

    // Stamps that fix their own zone come first, and a start before an end.
    private List<int> AroundStamps(List<int> stamps, List<int> all, List<int> named)
    {
        var date = stamps
            .OrderByDescending(HasTimes)
            .ThenByDescending(i =>
                Stamp.Parse(_table.Rows[0][i])?.Offset is not null || TimeColumns.ZoneIn(_table.Header[i]) == "UTC"
            )
            .ThenBy(i => EndName().IsMatch(_table.Header[i]))
            .First();
        return HasTimes(date) ? [date]
            : all.Find(IsTimeOfDay) is var time && IsTimeOfDay(time) ? [date, time]
            : named.FindAll(i => TimeColumns.PartNamed(_table.Header[i]) is TimePart.Hour or TimePart.Minute)
                is [_, ..] clock
                ? [date, .. clock]
            : [date, .. named.Where(i => TimeColumns.PartNamed(_table.Header[i]) == TimePart.Period).Take(1)];
    }
}
