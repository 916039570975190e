namespace IesActors.Studies.Planning.Stochastic;

/// <summary>All batches on the calling thread.</summary>
internal sealed class LocalOutcomes(OutcomeSet outcomes) : IOutcomeHost
{
    private readonly OutcomeSolver[] _stages =
    [
        .. Enumerable.Range(0, outcomes.Base.Plan.Stages).Select(stage => new OutcomeSolver(outcomes, stage)),
    ];

    public Task<StageFacts[]> Start() => Task.FromResult(Array.ConvertAll(_stages, stage => stage.Facts()));

    public Task<BatchResult[]> Solve(TrialBatch[] batches, List<Cut>[] cuts) =>
        Task.FromResult(
            Array.ConvertAll(batches, batch =>
                _stages[batch.Stage].Solve(batch, cuts[batch.Stage], CancellationToken.None)
            )
        );
}
