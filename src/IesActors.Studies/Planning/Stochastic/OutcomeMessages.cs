namespace IesActors.Studies.Planning.Stochastic;

/// <summary>
/// Trials of one stage, solved in turn on a new solver. Their results depend on the batch and the stage's cuts alone, so any thread
/// of any silo may take it. The first two numbers are those of a <see cref="StageOrder"/>.
/// </summary>
internal sealed record TrialBatch(
    int Stage,
    double FutureFloor,
    double Penalty,
    double[] SafeLevels,
    WarmStart? Start,
    Trial[] Trials
);

/// <summary>End is where the solver stood after the last trial.</summary>
internal sealed record BatchResult(TrialResult[] Results, WarmStart? End, int Retries);

/// <summary>Wherever the batches of a stochastic plan are solved.</summary>
internal interface IOutcomeHost
{
    /// <summary>The facts of every stage.</summary>
    Task<StageFacts[]> Start();

    /// <summary>Solves all batches at once. Cuts are by stage, and between calls are only added to.</summary>
    Task<BatchResult[]> Solve(TrialBatch[] batches, List<Cut>[] cuts);
}
