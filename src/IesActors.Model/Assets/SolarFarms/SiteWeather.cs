using IesActors.Model.Assets.Renewables;

namespace IesActors.Model.Assets.SolarFarms;

/// <summary>A farm's weather in each member of <see cref="PeriodSlices"/>, as a scenario has drawn it.</summary>
internal sealed class SiteWeather
{
    public SiteWeather(SolarFarm farm, Binder binder, SunPath path)
    {
        var sliced = new SlicedWeather(farm, binder, path.Steps, path.SlicesPerStep);
        var reader = new WeatherReader(farm, binder, path, sliced);
        Periods = sliced.Periods;
        Rows = reader.Rows(year: null);
        var sky = new Sky(path, Rows);
        var skyOfYear = SlicedWeather.Remembered(year => new Sky(path, reader.Rows(year)));
        Dni = sliced.Drawn(Follows("dni"), sky.Dni, year => skyOfYear(year).Dni);
        Dhi = sliced.Drawn(Follows("dhi"), sky.Dhi, year => skyOfYear(year).Dhi);
        Air = sliced.Read("temperature");
        Albedo = farm.Gives("albedo") ? sliced.Read("albedo") : null;

        // The beam and the diffuse light make up GHI, so its draw holds for each that has none of its own.
        string Follows(string key) => sliced.DrawOf(key) is null && farm.Gives("ghi") ? "ghi" : key;
    }

    public PeriodSlices Periods { get; }

    /// <summary>The irradiance as the case gives it, before any draw.</summary>
    public List<WeatherRow> Rows { get; }

    public double[] Dni { get; }

    public double[] Dhi { get; }

    public double[] Air { get; }

    /// <summary>Null if the default holds.</summary>
    public double[]? Albedo { get; }
}
