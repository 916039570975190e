namespace IesActors.Model.Assets.SolarFarms;

/// <summary>A farm's weather in each member of <see cref="PeriodSlices"/>, as a scenario has drawn it.</summary>
internal sealed class SiteWeather
{
    private readonly SolarFarm _farm;
    private readonly Adjustments? _adjustments;
    private readonly PeriodSlices _periods;
    private readonly WeatherReader _reader;

    public SiteWeather(SolarFarm farm, Binder binder, SunPath path, PeriodSlices periods)
    {
        _farm = farm;
        _adjustments = binder.Adjustments;
        _periods = periods;
        _reader = new WeatherReader(farm, binder, path);
        Rows = _reader.Rows(year: null);
        var sky = new Sky(path, Rows);
        var skyOfYear = Remembered(year => new Sky(path, _reader.Rows(year)));
        Dni = Drawn(Follows("dni"), sky.Dni, year => skyOfYear(year).Dni);
        Dhi = Drawn(Follows("dhi"), sky.Dhi, year => skyOfYear(year).Dhi);
        Air = Read("temperature");
        Albedo = farm.Gives("albedo") ? Read("albedo") : null;
    }

    /// <summary>The irradiance as the case gives it, before any draw.</summary>
    public List<WeatherRow> Rows { get; }

    public double[] Dni { get; }

    public double[] Dhi { get; }

    public double[] Air { get; }

    /// <summary>Null if the default holds.</summary>
    public double[]? Albedo { get; }

    private static Func<int, T> Remembered<T>(Func<int, T> read)
    {
        var known = new Dictionary<int, T>();
        return year =>
        {
            if (!known.TryGetValue(year, out var value))
            {
                value = read(year);
                known[year] = value;
            }

            return value;
        };
    }

    private Perturbation? DrawOf(string key) =>
        _adjustments?.Perturbations.GetValueOrDefault(Binder.Join(_farm.Path, key));

    // The beam and the diffuse light make up GHI, so its draw holds for each that has none of its own.
    private string Follows(string key) => DrawOf(key) is null && _farm.Gives("ghi") ? "ghi" : key;

    private double[] Read(string key) =>
        Drawn(key, _reader.BySlice(key, year: null), Remembered(year => _reader.BySlice(key, year)));

    private double[] Drawn(string key, double[] bySlice, Func<int, double[]> ofYear)
    {
        var draw = DrawOf(key);
        return _periods.Draw(bySlice, draw, draw is not null && _reader.IsFromFile(key) ? ofYear : null);
    }
}
