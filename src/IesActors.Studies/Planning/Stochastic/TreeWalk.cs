namespace IesActors.Studies.Planning.Stochastic;

/// <summary>The policy's decision at every node of the scenario tree. Nodes are by stage, and children of one parent stand together.</summary>
internal sealed class TreeWalk(StochasticStages stages, List<TrialResult>[]? saved)
{
    private const int NodesAtOnce = 1000;

    public List<TrialResult>[] Nodes { get; } = saved ?? [.. stages.Facts.Select(_ => new List<TrialResult>())];

    /// <summary>Solves the nodes that are left, and calls <paramref name="pause"/> with the stage wherever it could go on from <see cref="Nodes"/>.</summary>
    public async Task<PolicyCost> Finish(Func<int, Task> pause)
    {
        List<double[]> starts = [stages.Future.InitialLevels];
        foreach (var (stage, nodes) in Nodes.Index())
        {
            var trials = starts.SelectMany(levels =>
                stages.Facts[stage].Chances.Select((_, k) => new Trial(levels) { Outcome = k, WantsFigures = true })
            );
            foreach (var some in trials.Skip(nodes.Count).Chunk(NodesAtOnce))
            {
                nodes.AddRange(await stages.Decide(stage, some));
                await pause(stage);
            }

            starts = nodes.ConvertAll(node => node.Levels);
        }

        static double Cost(TrialResult node, double after) => node.Objective - node.FutureCost + after;
        var breaches = Nodes.SelectMany(
            (nodes, stage) =>
                nodes.Where(node => node.Breached).Select(node => new StoreBreach(stage, node.BreachedStore!))
        );
        return new(
            Mean: Fold(new(), Cost),
            Margin: 0,
            Upper: Fold(stages.Risk, Cost),
            Penalty: Fold(new(), (node, after) => node.Penalty + after),
            BreachChance: Fold(new(), (node, after) => node.Breached ? 1 : after),
            breaches.FirstOrDefault()
        );
    }

    /// <summary>The walk has solved every outcome at every node, which gives a cut at each for free.</summary>
    public void Learn()
    {
        for (var stage = 1; stage < Nodes.Length; stage++)
        {
            foreach (var (parent, children) in Nodes[stage - 1].Zip(Nodes[stage].Chunk(Branches(stage))))
            {
                stages.Learn(stage, parent.Levels, children);
            }
        }
    }

    public TrialResult NodeOn(int[] path, int stage)
    {
        var node = 0;
        for (var earlier = 0; earlier <= stage; earlier++)
        {
            node = (node * Branches(earlier)) + stages.OutcomeOn(path, earlier);
        }

        return Nodes[stage][node];
    }

    private int Branches(int stage) => stages.Facts[stage].Chances.Length;

    // From the leaves up: a node's value follows from its own result and the measure of its children's values.
    private double Fold(RiskMeasure measure, Func<TrialResult, double, double> value)
    {
        var after = new double[Nodes[^1].Count];
        for (var stage = Nodes.Length - 1; stage >= 0; stage--)
        {
            var chances = stages.Facts[stage].Chances;
            after = [.. Nodes[stage].Zip(after, value).Chunk(chances.Length).Select(some => measure.Of(chances, some))];
        }

        return after[0];
    }
}
