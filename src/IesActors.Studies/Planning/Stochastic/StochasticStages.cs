namespace IesActors.Studies.Planning.Stochastic;

/// <summary>The stages of a stochastic plan as their coordinator sees them: their outcomes, and the cuts that they decide by.</summary>
internal sealed class StochasticStages(IStageHost host, OutcomeSet outcomes, StageFacts[] facts, RiskMeasure risk)
{
    public OutcomeSet Outcomes { get; } = outcomes;

    public RiskMeasure Risk { get; } = risk;

    public FutureCosts Future { get; } = new(facts);

    public OutcomeFacts[] Facts { get; } = Array.ConvertAll(facts, stage => stage.Outcomes!);

    public int Count => Facts.Length;

    /// <summary>The solves that it takes to walk the whole scenario tree.</summary>
    public double Nodes => Facts.Reverse().Aggregate(0.0, (below, stage) => stage.Chances.Length * (1 + below));

    public Trial One(int stage, double[] levels, int[] path) =>
        new(levels) { Outcome = Facts[stage].Merged[path[stage]] };

    public IEnumerable<Trial> Every(int stage, double[] levels) =>
        Facts[stage].Chances.Select((_, outcome) => new Trial(levels) { Outcome = outcome });

    /// <summary>Turns the results of every outcome at some levels into a cut for the stage before. Returns their risk.</summary>
    public double Learn(int stage, double[] levels, TrialResult[] results)
    {
        var weights = Risk.Weights(Facts[stage].Chances, Array.ConvertAll(results, result => result.Objective));
        double Mean(Func<TrialResult, double> of) =>
            results.Zip(weights, (result, weight) => weight * of(result)).Sum();
        var cost = Mean(result => result.Objective);
        _ =
            stage > 0
            && Future.TryAdd(stage - 1, levels, cost, [.. levels.Select((_, i) => Mean(result => result.Slopes[i]))]);
        return cost;
    }

    /// <summary>The lower bound that the cuts so far prove.</summary>
    public async Task<double> Bound() => Learn(0, Future.InitialLevels, await Solve(0, Every(0, Future.InitialLevels)));

    public Task<TrialResult[]> Solve(int stage, IEnumerable<Trial> trials) =>
        host.Solve(stage, Future.Order(stage, [.. trials]));

    /// <summary>Makes every stage forget its earlier solves, and keep only its cuts.</summary>
    public Task StartAfresh() =>
        Task.WhenAll(
            Enumerable
                .Range(0, Count)
                .Select(stage => host.Solve(stage, Future.Order(stage, []) with { Afresh = true }))
        );
}
