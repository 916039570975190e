namespace IesActors.Model.Assets.SolarFarms;

/// <summary>The means of irradiance, in W/m², over the slices from First up to End. What the case does not give is null.</summary>
internal readonly record struct WeatherRow(int First, int End, double? Ghi, double? Dni, double? Dhi)
{
    public int Slices => End - First;
}
