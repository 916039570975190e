using IesActors.Studies.Planning;

namespace IesActors.Grains.Planning;

/// <summary>A grain for each stage.</summary>
internal sealed class GrainStages(Job job, int count, CancellationToken stop) : IStageHost, IDisposable
{
    private readonly SiloAddress[] _silos = job.Silo.Placement.ActiveSilos();
    private readonly IStageGrain?[] _grains = new IStageGrain?[count];
    private Timer? _leases;

    public Task Start(int stage)
    {
        var grain = _grains[stage] = job.Silo.Grains.GetGrain<IStageGrain>($"{job.GrainKey}/{stage}");
        _leases ??= new Timer(
            _ => Array.ForEach(_grains, each => each?.Keep().Ignore()),
            null,
            StageGrain.Lease / 10,
            StageGrain.Lease / 10
        );

        // The passes under way are spaced evenly over the stages, so runs of stages give each silo its share of them.
        var silo = _silos[(int)((long)stage * _silos.Length / count)];
        return Answer(() => Placement.On(silo, () => grain.Start(job.Case, stage)));
    }

    public Task<StageFacts> Facts(int stage) => Answer(() => _grains[stage]!.Facts());

    public Task<TrialResult> Solve(int stage, StageOrder order) =>
        Answer(() => _grains[stage]!.Solve(Parcel.Of(order)));

    public Task<WarmStart?> WarmStartOf(int stage) => Answer(() => _grains[stage]!.WarmStart());

    public Task Reopen(int stage, ReopenOrder order) => Answer(() => _grains[stage]!.Reopen(Parcel.Of(order)));

    public Task<BlockResult[]> PriceBlocks(int stage, BlockOrder order) =>
        Answer(() => _grains[stage]!.PriceBlocks(Parcel.Of(order)));

    public void Dispose()
    {
        _leases?.Dispose();
        Array.ForEach(_grains, grain => grain?.Stop().Ignore());
    }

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
