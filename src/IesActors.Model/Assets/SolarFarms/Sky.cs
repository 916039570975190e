namespace IesActors.Model.Assets.SolarFarms;

/// <summary>
/// The beam and the diffuse light in each slice of a run. Within a row of weather, the beam follows that of a clear sky
/// and the diffuse light the sun's height, and the light on level ground keeps the row's mean.
/// </summary>
internal sealed class Sky
{
    private readonly SunPath _path;

    public Sky(SunPath path, List<WeatherRow> rows)
    {
        _path = path;
        Dni = new double[path.Slices.Steps];
        Dhi = new double[path.Slices.Steps];
        rows.ForEach(Spread);
    }

    public double[] Dni { get; }

    public double[] Dhi { get; }

    private void Spread(WeatherRow row)
    {
        var means = SunMeans.Over(_path, row);
        var from = Math.Max(0, row.First);
        var to = Math.Min(Dni.Length, row.End);
        if (means.ClearBeamOnGround == 0)
        {
            // Twilight has no beam.
            Array.Fill(Dhi, row.Dhi ?? row.Ghi ?? 0, from, to - from);
            return;
        }

        var beam = BeamOnGround(row, means);
        var diffuse = row.Dhi is { } given && row.Dni is not null ? given : row.Ghi!.Value - beam;
        for (var slice = from; slice < to; slice++)
        {
            // A beam that no sky could let through comes from a small error in time near sunrise, and counts as diffuse.
            var sun = _path[slice];
            var dni = beam * sun.ClearBeam / means.ClearBeamOnGround;
            Dni[slice] = Math.Min(dni, sun.ClearestBeam);
            Dhi[slice] =
                (diffuse * sun.AboveAtmosphere / means.AboveAtmosphere) + ((dni - Dni[slice]) * sun.Direction.Up);
        }
    }

    // GHI = DNI · cos(zenith) + DHI
    private double BeamOnGround(WeatherRow row, SunMeans means)
    {
        if (row.Dni is { } dni)
        {
            var beam = dni * means.BeamCosine;
            return row.Dhi is null ? Math.Min(beam, row.Ghi!.Value) : beam;
        }

        var ghi = row.Ghi!.Value;
        if (row.Dhi is { } dhi)
        {
            return Math.Max(0, ghi - dhi);
        }

        var hours = row.Slices * _path.Slices.StepHours;
        return ghi * (1 - Erbs.DiffuseShare(ghi / means.AboveAtmosphere, hours, means.Lit));
    }
}

/// <summary>The means of the sun over the slices of one row.</summary>
internal readonly record struct SunMeans(double Lit, double AboveAtmosphere, double ClearBeam, double ClearBeamOnGround)
{
    /// <summary>The cosine of the zenith angle, weighted by the beam.</summary>
    public double BeamCosine => ClearBeam > 0 ? ClearBeamOnGround / ClearBeam : 0;

    public static SunMeans Over(SunPath path, WeatherRow row)
    {
        var sums = default(SunMeans);
        for (var slice = row.First; slice < row.End; slice++)
        {
            var sun = path[slice];
            sums = new(
                sums.Lit + sun.Lit,
                sums.AboveAtmosphere + sun.AboveAtmosphere,
                sums.ClearBeam + sun.ClearBeam,
                sums.ClearBeamOnGround + (sun.ClearBeam * sun.Direction.Up)
            );
        }

        var count = row.Slices;
        return new(
            sums.Lit / count,
            sums.AboveAtmosphere / count,
            sums.ClearBeam / count,
            sums.ClearBeamOnGround / count
        );
    }
}
