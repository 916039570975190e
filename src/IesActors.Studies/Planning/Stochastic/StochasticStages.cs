using System.Security.Cryptography;
using System.Text;

namespace IesActors.Studies.Planning.Stochastic;

/// <summary>The stages of a stochastic plan as their coordinator sees them: their outcomes, and the cuts that they decide by.</summary>
internal sealed class StochasticStages(IOutcomeHost host, OutcomeSet outcomes, StageFacts[] facts, RiskMeasure risk)
{
    private const int DecisionsInBatch = 20;

    private readonly double[][] _safeLevels = SafeLevels.Of(Array.ConvertAll(facts, stage => stage.Outcomes!.Groups));

    public OutcomeSet Outcomes { get; } = outcomes;

    public RiskMeasure Risk { get; } = risk;

    public FutureCosts Future { get; } = new(facts);

    public OutcomeFacts[] Facts { get; } = Array.ConvertAll(facts, stage => stage.Outcomes!);

    public int Count => Facts.Length;

    /// <summary>The solves that it takes to walk the whole scenario tree.</summary>
    public double Nodes => Facts.Reverse().Aggregate(0.0, (below, stage) => stage.Chances.Length * (1 + below));

    /// <summary>It changes with anything that would make a cut invalid.</summary>
    public string Fingerprint()
    {
        var text =
            string.Concat(Facts.Select(stage => stage.Fingerprint))
            + (Risk.IsNeutral ? "" : $"{Risk.Tail} {Risk.Weight}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    /// <summary>The distinct outcome that a path meets in a stage.</summary>
    public int OutcomeOn(int[] path, int stage) => Facts[stage].Merged[path[stage]];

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
    public async Task<double> Bound()
    {
        Trial[] trials = [.. Facts[0].Chances.Select((_, k) => new Trial(Future.InitialLevels) { Outcome = k })];
        return Learn(0, Future.InitialLevels, await Decide(0, trials));
    }

    public TrialBatch Batch(int stage, WarmStart? start, Trial[] trials) =>
        new(stage, Future.Floor(stage), Future.Penalty, _safeLevels[stage], start, trials);

    public Task<BatchResult[]> Solve(TrialBatch[] batches) => host.Solve(batches, Future.Cuts);

    /// <summary>
    /// Solves trials by the cuts alone. Where several decisions are equally cheap, a start left by training would choose among them,
    /// and saved cuts would decide otherwise than in the run that made them.
    /// </summary>
    public async Task<TrialResult[]> Decide(int stage, Trial[] trials)
    {
        var first = (await Solve([Batch(stage, Facts[stage].Start, trials[..1])]))[0];

        // Trials of the same outcome are few pivots apart.
        int[] order = [.. Enumerable.Range(1, trials.Length - 1).OrderBy(i => trials[i].Outcome)];
        var batches = order
            .Select(i => trials[i])
            .Chunk(DecisionsInBatch)
            .Select(some => Batch(stage, first.End, some));
        var results = new TrialResult[trials.Length];
        results[0] = first.Results[0];
        foreach (var (i, result) in order.Zip((await Solve([.. batches])).SelectMany(batch => batch.Results)))
        {
            results[i] = result;
        }

        return results;
    }
}
