namespace IesActors.Input.TimeSeries;

/// <summary>Turns series over steps into load blocks: within each stage, the steps of highest load make up the first block, and so on.</summary>
internal sealed class Chronology
{
    private readonly List<(int Step, int Period, double Weight)> _parts = [];
    private readonly int _periods;

    /// <summary>A stage must be a whole number of steps, and the steps must cover all stages.</summary>
    public Chronology(StepHorizon steps, StageHorizon plan, Func<int, (double First, double Second)> load)
    {
        (Steps, _periods) = (steps, plan.Periods);
        var perStage = (int)Math.Round(plan.StageHours / steps.StepHours);
        for (var stage = 0; stage < plan.Stages; stage++)
        {
            var (ranked, from) = (Enumerable.Range(stage * perStage, perStage).OrderByDescending(load).ToArray(), 0.0);
            foreach (var (block, hours) in plan.BlockHours.Index())
            {
                // A step on the border of two blocks is shared between them.
                var to = from + (hours / steps.StepHours);
                for (var rank = (int)from; rank < Math.Min(perStage, to); rank++)
                {
                    _parts.Add(
                        (
                            ranked[rank],
                            (stage * plan.Blocks) + block,
                            (Math.Min(to, rank + 1) - Math.Max(from, rank)) / (to - from)
                        )
                    );
                }

                from = to;
            }
        }
    }

    public StepHorizon Steps { get; }

    /// <summary>The steps of each block, with their shares of it, in the order of the blocks.</summary>
    public IReadOnlyList<(int Step, int Period, double Weight)> Parts => _parts;

    /// <summary>Each block's mean. It never lies outside the values, even by rounding, so limits that hold for them hold for it.</summary>
    public double[] ToBlocks(double[] byStep)
    {
        var (means, low, high) = (new double[_periods], byStep.Min(), byStep.Max());
        _parts.ForEach(part => means[part.Period] += part.Weight * byStep[part.Step]);
        return Array.ConvertAll(means, mean => Math.Clamp(mean, low, high));
    }
}
