namespace IesActors.Studies.Planning;

/// <summary>What the coordinator knows of each stage's future cost, and which of it the stage has yet to hear.</summary>
internal sealed class FutureCosts
{
    // Stored energy can be worth more than any price in the case, but seldom several times more.
    private const double PenaltyOverCeiling = 3;

    private readonly double[] _floors;
    private readonly int[] _sent;

    public FutureCosts(StageFacts[] stages)
    {
        if (stages.FirstOrDefault(stage => stage.Outcome != Outcome.Optimal) is { } unsolved)
        {
            throw new UnsolvedException(unsolved.Outcome);
        }

        Facts = stages;
        Cuts = [.. stages.Select(_ => new List<Cut>())];
        Penalty = PenaltyOverCeiling * stages.Max(stage => stage.PriceCeiling);
        InitialLevels = stages[0].InitialLevels;
        (_floors, _sent) = (new double[stages.Length], new int[stages.Length]);
        for (var stage = stages.Length - 2; stage >= 0; stage--)
        {
            _floors[stage] = _floors[stage + 1] + stages[stage + 1].LeastCost;
        }
    }

    public StageFacts[] Facts { get; }

    public List<Cut>[] Cuts { get; }

    public double[] InitialLevels { get; }

    /// <summary>Raising it keeps every cut valid, since costs can only rise with it.</summary>
    public double Penalty { get; set; }

    /// <summary>A bound on the cost of all stages after this one.</summary>
    public double Floor(int stage) => _floors[stage];

    /// <summary>The initial levels for every stage, which a pass replaces as it goes.</summary>
    public double[][] InitialPath() => Array.ConvertAll(Cuts, _ => InitialLevels);

    /// <summary>Takes the cuts and the penalty of an earlier run or attempt. Call it before any cut is added.</summary>
    public void Restore(IEnumerable<IEnumerable<Cut>> cuts, double penalty)
    {
        Penalty = penalty;
        foreach (var (own, saved) in Cuts.Zip(cuts))
        {
            own.AddRange(saved);
        }
    }

    /// <summary>Keeps the cut only if it raises the stage's future cost at the levels it was made at.</summary>
    public bool TryAdd(int stage, double[] levels, double cost, double[] slopes)
    {
        var known = Cuts[stage].Aggregate(_floors[stage], (highest, cut) => Math.Max(highest, cut.At(levels)));
        var raises = cost > known + (1e-10 * Math.Abs(cost));
        if (raises)
        {
            Cuts[stage].Add(Cut.Through(levels, cost, slopes));
        }

        return raises;
    }

    public StageOrder Order(int stage, Trial trial) => new(Unsent(stage), _floors[stage], Penalty, trial);

    /// <summary>The cuts that the stage has yet to hear of. They then count as sent.</summary>
    public Cut[] Unsent(int stage)
    {
        var news = Cuts[stage][_sent[stage]..];
        _sent[stage] = Cuts[stage].Count;
        return [.. news];
    }
}
