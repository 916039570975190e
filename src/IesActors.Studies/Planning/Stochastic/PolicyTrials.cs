using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Planning.Stochastic;

/// <summary>What a policy costs, penalties included. Over a whole tree the mean is exact. Upper is what the bound is held against; a sample has none for a risk.</summary>
internal sealed record PolicyCost(
    double Mean,
    double Margin,
    double Upper,
    double BreachChance,
    (int Stage, string Store)? FirstBreach,
    ScenarioBatch? Scenarios = null,
    Trajectory? Trajectory = null
);

/// <summary>
/// Runs the policy that the stages hold. Where several decisions are equally cheap by the cuts, a warm solver's past would choose
/// among them. Each trial therefore starts afresh, and saved cuts decide just as they did in the run that made them.
/// </summary>
internal sealed class PolicyTrials(StochasticStages stages)
{
    private const int PathsAtOnce = 20;

    private TrialResult[][] _walked = [];

    public async Task<PolicyCost> OverWholeTree()
    {
        await stages.StartAfresh();
        var nodes = new TrialResult[stages.Count][];
        double[][] starts = [stages.Future.InitialLevels];
        _walked = nodes;
        for (var stage = 0; stage < stages.Count; stage++)
        {
            var trials = starts.SelectMany(levels => stages.Every(stage, levels));
            nodes[stage] = await stages.Solve(stage, trials.Select(trial => trial with { WantsFigures = true }));
            starts = Array.ConvertAll(nodes[stage], node => node.Levels);
        }

        // From the leaves up: a node's value follows from its own result and the measure of its children's values.
        double Fold(RiskMeasure measure, Func<TrialResult, double, double> value) =>
            Enumerable
                .Range(0, stages.Count)
                .Reverse()
                .Aggregate(new double[starts.Length], (after, stage) =>
                    [
                        .. nodes[stage]
                            .Zip(after, value)
                            .Chunk(stages.Facts[stage].Chances.Length)
                            .Select(children => measure.Of(stages.Facts[stage].Chances, children)),
                    ]
                )[0];
        static double Cost(TrialResult node, double after) => node.Objective - node.FutureCost + after;
        var breach = nodes
            .SelectMany(
                (results, stage) =>
                    results.Where(node => node.Breached).Select(node => ((int, string)?)(stage, node.BreachedStore!))
            )
            .FirstOrDefault();
        return new(
            Fold(new(), Cost),
            0,
            Fold(stages.Risk, Cost),
            Fold(new(), (node, after) => node.Breached ? 1 : after),
            breach
        );
    }

    /// <summary>The last walk of the tree has solved every outcome at every node, which gives a cut at each for free.</summary>
    public void LearnFromTree()
    {
        for (var stage = 1; stage < _walked.Length; stage++)
        {
            foreach (
                var (parent, children) in _walked[stage - 1]
                    .Zip(_walked[stage].Chunk(stages.Facts[stage].Chances.Length))
            )
            {
                stages.Learn(stage, parent.Levels, children);
            }
        }
    }

    public async Task<PolicyCost> OnScenarios(int count)
    {
        await stages.StartAfresh();
        return await Follow(count, (stage, group) =>
            stages.Solve(
                stage,
                group.Select(journey => stages.One(stage, journey.Levels, journey.Path) with { WantsFigures = true })
            )
        );
    }

    /// <summary>Reads scenarios off the last walk of the tree, so that they take the very decisions whose cost it found.</summary>
    public Task<PolicyCost> AlongTree(int count) =>
        Follow(count, (stage, group) =>
            Task.FromResult(Array.ConvertAll(group, journey => _walked[stage][NodeOf(journey.Path, stage)]))
        );

    private int NodeOf(int[] path, int stage)
    {
        var node = 0;
        for (var earlier = 0; earlier <= stage; earlier++)
        {
            var facts = stages.Facts[earlier];
            node = (node * facts.Chances.Length) + facts.Merged[path[earlier]];
        }

        return node;
    }

    // Groups of scenarios follow each other through the stages, so that all stages work at once.
    private async Task<PolicyCost> Follow(int count, Func<int, Journey[], Task<TrialResult[]>> decide)
    {
        Journey[][] groups =
        [
            .. Enumerable.Range(1, count).Select(number => new Journey(number, stages)).Chunk(PathsAtOnce),
        ];
        var means = Array.ConvertAll(stages.Facts, stage =>
            new double[StageFigures.Keys.Length + (2 * stage.Stores.Length)]
        );
        for (var round = 0; round < groups.Length + stages.Count - 1; round++)
        {
            await Task.WhenAll(
                Enumerable
                    .Range(0, stages.Count)
                    .Where(stage => round - stage >= 0 && round - stage < groups.Length)
                    .Select(stage => Advance(stage, groups[round - stage], decide, means[stage], count))
            );
        }

        var journeys = groups.SelectMany(group => group).ToList();
        var (mean, std) = MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(
            journeys.Select(journey => journey.Figures[0])
        );
        var batch = new ScenarioBatch(
            ["total_cost", "costs.breach_penalty", .. StageFigures.Keys],
            [.. journeys.Select(journey => new ScenarioResult(journey.Number, journey.Figures, null, journey.Traces))]
        );
        var breaches = journeys.Select(journey => journey.Breach).Where(breach => breach is not null).ToList();
        return new(
            mean,
            Statistics.Margin(std, count),
            stages.Risk.IsNeutral ? mean : double.NaN,
            (double)breaches.Count / count,
            breaches.FirstOrDefault(),
            batch,
            Trajectory.Of(stages.Outcomes.Base, stages.Facts[0].Stores, means)
        );
    }

    private static async Task Advance(
        int stage,
        Journey[] group,
        Func<int, Journey[], Task<TrialResult[]>> decide,
        double[] means,
        int count
    )
    {
        var results = await decide(stage, group);
        foreach (var (journey, result) in group.Zip(results))
        {
            journey.Take(stage, result);
            for (var i = 0; i < means.Length; i++)
            {
                means[i] += result.Figures![i] / count;
            }
        }
    }

    private sealed class Journey(int number, StochasticStages stages)
    {
        public int Number { get; } = number;

        public int[] Path { get; } = stages.Outcomes.Scenario(number);

        public double[] Levels { get; private set; } = stages.Future.InitialLevels;

        public double[] Figures { get; } = new double[2 + StageFigures.Keys.Length];

        public Trace[]? Traces { get; } =
            number <= ScenarioBatch.Traced
                ? Array.ConvertAll(stages.Facts[0].Traces, name => new Trace(name, new double[stages.Count]))
                : null;

        public (int Stage, string Store)? Breach { get; private set; }

        public void Take(int stage, TrialResult result)
        {
            var penalty = result.Breached ? result.Objective - result.FutureCost - result.OwnCost : 0;
            Levels = result.Levels;
            Breach ??= result.BreachedStore is { } store ? (stage, store) : null;
            double[] figures = [result.OwnCost + penalty, penalty, .. result.Figures!];
            for (var i = 0; i < Figures.Length; i++)
            {
                Figures[i] += figures[i];
            }

            for (var i = 0; i < Traces?.Length; i++)
            {
                Traces[i].Values[stage] = figures[^(Traces.Length - i)];
            }
        }
    }
}
