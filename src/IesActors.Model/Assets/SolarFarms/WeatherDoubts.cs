namespace IesActors.Model.Assets.SolarFarms;

/// <summary>Holds irradiance against the sun at the site, which shows up a wrong position, time zone, unit or column.</summary>
internal static class WeatherDoubts
{
    // Twilight, refraction and readings of an instant put this much, in W/m², beyond what geometry allows.
    private const double Twilight = 30;
    private const double MostImpossibleShare = 0.002;
    private const double MostImbalance = 0.1;
    private const double LeastClearness = 0.02;

    public static IEnumerable<string> Of(SunPath path, List<WeatherRow> rows)
    {
        var light = 0.0;
        var possible = 0.0;
        var impossible = 0.0;
        var fromParts = 0.0;
        WeatherRow? worst = null;
        var worstExcess = 0.0;
        foreach (var row in rows)
        {
            var sun = SunMeans.Over(path, row);
            var parts = (row.Dni * sun.BeamCosine) + row.Dhi ?? 0;
            var ghi = row.Ghi ?? parts;
            var excess = Math.Max(0, ghi - sun.AboveAtmosphere - Twilight);
            light += row.Slices * ghi;
            possible += row.Slices * sun.AboveAtmosphere;
            impossible += row.Slices * excess;
            fromParts += row.Slices * parts;
            if (excess > worstExcess)
            {
                worst = row;
                worstExcess = excess;
            }
        }

        if (rows.TrueForAll(row => row.Slices * path.Slices.StepHours >= 7 * 24))
        {
            yield return "Each value of irradiance stands for a week or more, which hides clear and cloudy days. "
                + "That overstates the yield of tilted panels by several percent. Use hourly or daily data.";
        }

        var isADayOrMore = path.Steps.TotalHours >= 24;
        if (impossible > MostImpossibleShare * light && worst is { } example)
        {
            yield return $"{100 * impossible / light:0.#} % of the irradiance comes while the sun is below the horizon or too low to give it, "
                + $"as at {path.Slices.Describe(Math.Max(0, example.First))}.{Lateness(path, rows)} "
                + "Check 'latitude' and 'longitude' (south and west are negative), and the series' 'zone', 'stamp' and 'unit'.";
        }
        else if (isADayOrMore && light > 0 && light < LeastClearness * possible)
        {
            yield return $"The irradiance is only {100 * light / possible:G2} % of that above the atmosphere. Check the series' 'unit'.";
        }
        else if (
            isADayOrMore
            && rows[0] is { Ghi: not null, Dni: not null, Dhi: not null }
            && Math.Abs(fromParts - light) > MostImbalance * light
        )
        {
            yield return $"'dni' and 'dhi' add up to {100 * fromParts / light:0} % of 'ghi', and the yield follows those two. "
                + "Check their columns and units: 'dni' is the beam on a plane that faces the sun, not on the ground.";
        }
    }

    // The mean time of day of the light, taken round the clock, lies near solar noon.
    private static string Lateness(SunPath path, List<WeatherRow> rows)
    {
        var sin = 0.0;
        var cos = 0.0;
        foreach (var row in rows.Where(row => row.Slices * path.Slices.StepHours <= 6))
        {
            var middle = path.StartOf(row.First) + (row.Slices * path.Slices.Step.Ticks / 2);
            var angle = path.Site.HourAngle(middle);
            var light = row.Slices * (row.Ghi ?? row.Dni + row.Dhi ?? 0);
            sin += light * Math.Sin(angle);
            cos += light * Math.Cos(angle);
        }

        var hours = Math.Atan2(sin, cos) * 24 / Math.Tau;
        return path.Steps.TotalHours < 24 || Math.Abs(hours) < 0.4
            ? ""
            : $" The data's noon is about {Math.Abs(hours):0.#} h {(hours > 0 ? "later" : "earlier")} than the sun's.";
    }
}
