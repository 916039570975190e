namespace IesActors.Model.Assets.GasPlants;

/// <summary>
/// A forecast made every 24 hours for the next 24, from the load seen so far (battery paper, section 2).
/// The load is modelled as a₀ + Σₖ (aₖ·cos kωt + bₖ·sin kωt), with ω one turn a day.
/// </summary>
internal abstract class LoadForecast
{
    private double[]? _issued;

    protected LoadForecast(int stepsPerDay, int harmonics) =>
        Terms = [
            .. Enumerable
                .Range(0, stepsPerDay)
                .Select(step =>
                    Enumerable
                        .Range(0, (2 * harmonics) + 1)
                        .Select(term => (term, angle: 2 * Math.PI * ((term + 1) / 2) * step / stepsPerDay))
                        .Select(wave => wave.term % 2 == 0 ? Math.Cos(wave.angle) : Math.Sin(wave.angle))
                        .ToArray()
                ),
        ];

    /// <summary>The model's terms at each step of a day.</summary>
    protected double[][] Terms { get; }

    public static LoadForecast For(GasPlantStrategy strategy, double stepHours)
    {
        var (stepsPerDay, window) = (
            (int)Math.Round(24 / stepHours),
            (int)Math.Min(int.MaxValue, Math.Round(strategy.Window / stepHours))
        );
        return strategy.Forecast == ForecastMethod.Kalman
            ? new KalmanForecast(stepsPerDay, strategy.Harmonics, window)
            : new LeastSquaresForecast(stepsPerDay, strategy.Harmonics, window);
    }

    /// <summary>NaN during the first day.</summary>
    public double Predict(int step) => _issued is null ? double.NaN : Dot(Terms[step % Terms.Length], _issued);

    public void Observe(int step, double load)
    {
        Learn(Terms[step % Terms.Length], load);
        if ((step + 1) % Terms.Length == 0)
        {
            Coefficients().CopyTo(_issued ??= new double[Terms[0].Length], 0);
        }
    }

    protected static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    protected abstract void Learn(double[] terms, double load);

    protected abstract double[] Coefficients();
}
