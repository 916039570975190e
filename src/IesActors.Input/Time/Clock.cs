using NodaTime;

namespace IesActors.Input.Time;

/// <summary>Turns wall-clock times into instants, as UTC ticks.</summary>
internal abstract class Clock
{
    public static IEnumerable<string> ZoneNames => DateTimeZoneProviders.Tzdb.Ids;

    public static Clock At(TimeSpan offset) => new Fixed(offset);

    /// <summary>Of an offset or a zone of the IANA database. Null if it is neither.</summary>
    public static Clock? Named(string name) =>
        Stamp.ParseOffset(name) is { } offset ? new Fixed(offset)
        : DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) is { } zone ? new Zoned(zone)
        : null;

    /// <summary>A Sunday of a month in which Europe, North America or Australia change their clocks.</summary>
    public static bool MayChangeOn(DateTime day) =>
        day is { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 9 or 10 or 11 };

    /// <summary>Two instants in the hour that is repeated in autumn, and none in the hour that is skipped in spring.</summary>
    public abstract (long Early, long Late)? Instants(DateTime local);

    /// <summary>The end of an interval may also be named by the clock as it stood just before a change.</summary>
    public (long Early, long Late)? Endings(DateTime local) =>
        (Instants(local.AddTicks(-1)), Instants(local)) switch
        {
            ({ } before, { } at) => (Math.Min(before.Early + 1, at.Early), Math.Max(before.Late + 1, at.Late)),
            ({ } before, null) => (before.Early + 1, before.Late + 1),
            var (_, at) => at,
        };

    /// <summary>Where the clocks skip midnight, a day starts as the one before ends.</summary>
    public long StartOfDay(DateTime day) => (Instants(day) ?? Endings(day))?.Early ?? day.Ticks;

    private sealed class Fixed(TimeSpan offset) : Clock
    {
        public override (long Early, long Late)? Instants(DateTime local) =>
            (local.Ticks - offset.Ticks, local.Ticks - offset.Ticks);
    }

    private sealed class Zoned(DateTimeZone zone) : Clock
    {
        public override (long Early, long Late)? Instants(DateTime local)
        {
            var mapping = zone.MapLocal(LocalDateTime.FromDateTime(local));
            return mapping.Count == 0
                ? null
                : (mapping.First().ToDateTimeUtc().Ticks, mapping.Last().ToDateTimeUtc().Ticks);
        }
    }
}
