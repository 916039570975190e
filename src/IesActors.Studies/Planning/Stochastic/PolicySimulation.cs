using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Planning.Stochastic;

/// <summary>One scenario so far: its levels, and its totals in the order of <see cref="PolicySimulation.Keys"/>.</summary>
internal sealed record SimulatedPath(double[] Figures)
{
    public required double[] Levels { get; set; }

    public StoreBreach? Breach { get; set; }
}

/// <summary>The mean figures of a stage, and the values of its traces for each scenario that has them.</summary>
internal sealed record SimulatedStage(double[] Means, List<double[]> Traces)
{
    /// <summary>How many scenarios have been through it.</summary>
    public int Done { get; set; }
}

internal sealed record SimulationState(SimulatedPath[] Paths, SimulatedStage[] Stages);

/// <summary>Runs the policy on scenarios, which all pass through one stage before the next.</summary>
internal sealed class PolicySimulation(StochasticStages stages, int count, SimulationState? saved)
{
    public const string RealCostKey = "cost_without_penalty";

    private const int ScenariosAtOnce = 1000;

    private static readonly string[] Keys = ["total_cost", "costs.breach_penalty", .. StageFigures.Keys, RealCostKey];

    private readonly int[][] _draws = [.. Enumerable.Range(1, count).Select(stages.Outcomes.Scenario)];

    public SimulationState State { get; } = saved ?? FirstState(stages, count);

    /// <summary>Solves what is left, and calls <paramref name="pause"/> with the stage wherever it could go on from <see cref="State"/>.</summary>
    public async Task<PolicyCost> Finish(Func<int, Task> pause)
    {
        foreach (var (stage, simulated) in State.Stages.Index())
        {
            Trial TrialOf(int scenario) =>
                new(State.Paths[scenario].Levels)
                {
                    Outcome = stages.OutcomeOn(_draws[scenario], stage),
                    WantsFigures = true,
                };
            foreach (var some in Enumerable.Range(simulated.Done, count - simulated.Done).Chunk(ScenariosAtOnce))
            {
                Array.ForEach(await stages.Decide(stage, Array.ConvertAll(some, TrialOf)), next => Take(stage, next));
                await pause(stage);
            }
        }

        return Cost();
    }

    /// <summary>Reads the scenarios off a walk of the tree, so that they take the very decisions whose cost it found.</summary>
    public PolicyCost Along(TreeWalk tree)
    {
        for (var stage = 0; stage < stages.Count; stage++)
        {
            foreach (var path in _draws)
            {
                Take(stage, tree.NodeOn(path, stage));
            }
        }

        return Cost();
    }

    private static SimulationState FirstState(StochasticStages stages, int count)
    {
        var paths = Enumerable
            .Range(0, count)
            .Select(_ => new SimulatedPath(new double[Keys.Length]) { Levels = stages.Future.InitialLevels });
        var means = StageFigures.Keys.Length + (2 * stages.Facts[0].Stores.Length);
        return new([.. paths], [.. stages.Facts.Select(_ => new SimulatedStage(new double[means], []))]);
    }

    // The result is that of the stage's next scenario.
    private void Take(int stage, TrialResult result)
    {
        var simulated = State.Stages[stage];
        var path = State.Paths[simulated.Done];
        var figures = result.Figures!;
        path.Levels = result.Levels;
        path.Breach ??= result.BreachedStore is { } store ? new(stage, store) : null;
        double[] totals =
        [
            result.OwnCost + result.Penalty,
            result.Penalty,
            .. figures.AsSpan(0, StageFigures.Keys.Length),
            result.OwnCost,
        ];
        for (var i = 0; i < totals.Length; i++)
        {
            path.Figures[i] += totals[i];
        }

        for (var i = 0; i < simulated.Means.Length; i++)
        {
            simulated.Means[i] += figures[i] / count;
        }

        if (simulated.Done < ScenarioBatch.Traced)
        {
            simulated.Traces.Add(figures[simulated.Means.Length..]);
        }

        simulated.Done++;
    }

    private PolicyCost Cost()
    {
        var paths = State.Paths;
        var (mean, std) = MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(
            paths.Select(path => path.Figures[0])
        );
        var results = paths.Select((path, i) => new ScenarioResult(i + 1, path.Figures, null, TracesOf(i)));
        var means = Array.ConvertAll(State.Stages, stage => stage.Means);
        return new(
            mean,
            Statistics.Margin(std, count),
            Upper: stages.Risk.IsNeutral ? mean : double.NaN,
            Penalty: paths.Average(path => path.Figures[1]),
            BreachChance: (double)paths.Count(path => path.Breach is not null) / count,
            Array.Find(paths, path => path.Breach is not null)?.Breach,
            new ScenarioBatch(Keys, [.. results]),
            Trajectory.Of(stages.Outcomes.Base, stages.Facts[0].Stores, means)
        );
    }

    private Trace[]? TracesOf(int scenario)
    {
        Trace TraceOf(string name, int i) => new(name, Array.ConvertAll(State.Stages, at => at.Traces[scenario][i]));
        return scenario < ScenarioBatch.Traced ? [.. stages.Facts[0].Traces.Select(TraceOf)] : null;
    }
}
