using IesActors.Input.Diagnostics;
using NodaTime;

namespace IesActors.Input.TimeSeries;

/// <summary>Turns wall-clock times into instants, as UTC ticks.</summary>
internal abstract class Clock
{
    public static Clock Of(SeriesEntry entry, TimeSpan defaultOffset) =>
        (entry.Zone is null ? defaultOffset : Stamp.ParseOffset(entry.Zone)) is { } offset ? new Fixed(offset) : Zoned.Named(entry, entry.Zone!);

    /// <summary>Two instants in the hour that is repeated in autumn, and none in the hour that is skipped in spring.</summary>
    public abstract (long Early, long Late)? Instants(DateTime local);

    private sealed class Fixed(TimeSpan offset) : Clock
    {
        public override (long Early, long Late)? Instants(DateTime local) => (local.Ticks - offset.Ticks, local.Ticks - offset.Ticks);
    }

    private sealed class Zoned(DateTimeZone zone) : Clock
    {
        public static Zoned Named(SeriesEntry entry, string name) => new(DateTimeZoneProviders.Tzdb.GetZoneOrNull(name)
            ?? throw entry.Fault("zone", $"Unknown zone {Spelling.Quote(name)}. {Spelling.Suggest(name, DateTimeZoneProviders.Tzdb.Ids)} An offset such as +10:00 will do too."));

        public override (long Early, long Late)? Instants(DateTime local)
        {
            var mapping = zone.MapLocal(LocalDateTime.FromDateTime(local));
            return mapping.Count == 0 ? null : (mapping.First().ToDateTimeUtc().Ticks, mapping.Last().ToDateTimeUtc().Ticks);
        }
    }
}
