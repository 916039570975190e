namespace IesActors.Studies.Scenarios;

/// <summary>
/// A periodic autoregressive model of order one, fitted to history. With r the inflow over its stage's mean,
/// r_t = shock · (1 − φ_t + φ_t · r_(t−1)). It is linear in the past, as cuts need, and never negative.
/// </summary>
internal sealed class InflowModel
{
    private const double MostMemory = 0.99;

    private readonly int _blocks;
    private readonly double[] _memory;
    private readonly double[][] _shocks;

    /// <summary>The first <paramref name="known"/> stages keep the given inflow.</summary>
    /// <exception cref="FormatException">The history cannot be fitted.</exception>
    public InflowModel(Series given, Series[] history, StageHorizon horizon, int known)
    {
        double StageMean(Series series, int stage) =>
            horizon.BlockHours.Select((hours, block) => hours * series[(stage * horizon.Blocks) + block]).Sum()
            / horizon.StageHours;
        (_blocks, Means, _memory, _shocks) = (
            horizon.Blocks,
            new double[horizon.Stages],
            new double[horizon.Stages],
            new double[horizon.Stages][]
        );
        var before = Array.ConvertAll(history, _ => 1.0);
        for (var stage = 0; stage < horizon.Stages; stage++)
        {
            var inflows = Array.ConvertAll(history, year => StageMean(year, stage));
            var mean = Means[stage] = inflows.Average() is > 0 and var positive
                ? positive
                : throw new FormatException(
                    $"No year has any inflow in stage {stage + 1}, so 'autoregressive' cannot be fitted. Remove it, or correct the history."
                );
            var ratios = Array.ConvertAll(inflows, inflow => inflow / mean);

            // Least squares of r_t on r_(t−1); both have a mean of 1.
            var spread = before.Sum(ratio => (ratio - 1) * (ratio - 1));
            var memory = _memory[stage] =
                stage < known || spread < 1e-12
                    ? 0
                    : Math.Clamp(before.Zip(ratios, (x, y) => (x - 1) * (y - 1)).Sum() / spread, 0, MostMemory);
            double[] shocks = [.. before.Zip(ratios, (x, y) => y / (1 - memory + (memory * x)))];
            var scale = shocks.Average();
            _shocks[stage] = Array.ConvertAll(shocks, shock =>
                stage < known ? StageMean(given, stage) / mean : shock / scale
            );
            before = ratios;
        }
    }

    public double[] Means { get; }

    public Series MeanSeries => ByPeriod(Means);

    /// <summary>The ratio of a stage is Constant + Slope · the ratio before. All inflows of a source take the shock of the same year.</summary>
    public (double Constant, double Slope) Step(int stage, int year) =>
        (_shocks[stage][year] * (1 - _memory[stage]), _shocks[stage][year] * _memory[stage]);

    public Series Generate(int[] years)
    {
        var (inflows, ratio) = (new double[Means.Length], 1.0);
        for (var stage = 0; stage < inflows.Length; stage++)
        {
            var (constant, slope) = Step(stage, years[stage]);
            inflows[stage] = Means[stage] * (ratio = constant + (slope * ratio));
        }

        return ByPeriod(inflows);
    }

    private Series ByPeriod(double[] stages) => new([.. stages.SelectMany(value => Enumerable.Repeat(value, _blocks))]);
}
