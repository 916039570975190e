namespace IesActors.Model.Assets.SolarFarms;

/// <summary>The correlations of Erbs, Klein and Duffie (1982) for the diffuse share of global horizontal irradiance.</summary>
internal static class Erbs
{
    // They tell winter by a sunset hour angle below 81.4°.
    private const double WinterDaylight = 81.4 / 180;

    /// <param name="clearness">The irradiance over that above the atmosphere.</param>
    /// <param name="hours">The time of which it is the mean.</param>
    /// <param name="daylight">The share of that time in which the sun is up.</param>
    public static double DiffuseShare(double clearness, double hours, double daylight) =>
        hours switch
        {
            < 12 => OfHour(clearness),
            < 7 * 24 => Math.Min(1, OfDay(clearness, daylight < WinterDaylight)),
            _ => OfMonth(Math.Clamp(clearness, 0.3, 0.8), daylight < WinterDaylight),
        };

    private static double OfHour(double k) =>
        k switch
        {
            <= 0.22 => 1 - (0.09 * k),
            <= 0.8 => Polynomial(k, 0.9511, -0.1604, 4.388, -16.638, 12.336),
            _ => 0.165,
        };

    private static double OfDay(double k, bool winter) =>
        (winter, k) switch
        {
            (true, < 0.715) => Polynomial(k, 1, -0.2727, 2.4495, -11.9514, 9.3879),
            (true, _) => 0.143,
            (false, < 0.722) => Polynomial(k, 1, 0.2832, -2.5557, 0.8448),
            (false, _) => 0.175,
        };

    private static double OfMonth(double k, bool winter) =>
        winter ? Polynomial(k, 1.391, -3.560, 4.189, -2.137) : Polynomial(k, 1.311, -3.022, 3.427, -1.821);

    private static double Polynomial(double x, params ReadOnlySpan<double> rising)
    {
        var sum = 0.0;
        for (var i = rising.Length - 1; i >= 0; i--)
        {
            sum = (sum * x) + rising[i];
        }

        return sum;
    }
}
