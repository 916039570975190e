using IesActors.Studies.Planning;

namespace IesActors.Grains.Planning;

/// <summary>A grain for each stage, dealt round the silos. Outcomes is zero for a plan without uncertainty.</summary>
internal sealed class GrainStages(Job job, int count, int outcomes, CancellationToken stop) : IStageHost, IDisposable
{
    private readonly SiloAddress[] _silos = job.Silo.Placement.ActiveSilos();
    private readonly IStageGrain?[] _grains = new IStageGrain?[count];

    public Task<StageFacts> Start(int stage)
    {
        var grain = _grains[stage] = job.Silo.Grains.GetGrain<IStageGrain>($"{job.GrainKey}/{stage}");
        return Answer(() => Placement.On(_silos[stage % _silos.Length], () => grain.Start(job.Case, stage, outcomes)));
    }

    public Task<TrialResult[]> Solve(int stage, StageOrder order) =>
        Answer(() => _grains[stage]!.Solve(Parcel.Of(order)));

    public Task<BlockResult[]> PriceBlocks(int stage, BlockOrder order) =>
        Answer(() => _grains[stage]!.PriceBlocks(Parcel.Of(order)));

    public void Dispose() => Array.ForEach(_grains, grain => grain?.Stop().Ignore());

    private async Task<T> Answer<T>(Func<Task<Parcel<T>>> ask)
    {
        if (System.Diagnostics.Activity.Current?.Id is { } span)
        {
            RequestContext.Set(StageGrain.TraceKey, span);
        }

        var call = ask();
        call.Ignore();
        return (await call.WaitAsync(stop)).Value;
    }
}
