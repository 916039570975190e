namespace IesActors.Studies.Planning;

/// <summary>All stages on the calling thread.</summary>
internal sealed class LocalStages(Case system, CancellationToken cancel) : IStageHost, IDisposable
{
    private readonly Dictionary<int, StageSolver> _stages = [];

    public Task Start(int stage)
    {
        _stages[stage] = new StageSolver(system, stage);
        return Task.CompletedTask;
    }

    public Task<StageFacts> Facts(int stage) => Task.FromResult(_stages[stage].Facts());

    public Task<TrialResult> Solve(int stage, StageOrder order) => Task.FromResult(_stages[stage].Solve(order, cancel));

    public Task<WarmStart?> WarmStartOf(int stage) => Task.FromResult(_stages[stage].WarmStart());

    public Task Reopen(int stage, ReopenOrder order)
    {
        _stages[stage].Reopen(order);
        return Task.CompletedTask;
    }

    public Task<BlockResult[]> PriceBlocks(int stage, BlockOrder order) =>
        Task.FromResult(_stages[stage].PriceBlocks(order, cancel));

    public void Dispose()
    {
        foreach (var stage in _stages.Values)
        {
            stage.Dispose();
        }
    }
}
