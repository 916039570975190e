using IesActors.Studies.Planning;
using Orleans.Concurrency;

namespace IesActors.Grains.Planning;

/// <summary>Keeps the solver of one stage warm. Its coordinator makes one call at a time.</summary>
[Alias("ies.stage")]
internal interface IStageGrain : IGrainWithStringKey
{
    /// <summary>Returns how many cuts the stage has.</summary>
    [Alias("start"), ResponseTimeout("01:00:00")]
    Task<Parcel<int>> Start(CaseKey key, int stage);

    [Alias("facts"), ResponseTimeout("01:00:00")]
    Task<Parcel<StageFacts>> Facts();

    [Alias("solve"), ResponseTimeout("01:00:00")]
    Task<Parcel<TrialResult>> Solve(Parcel<StageOrder> order);

    [Alias("warm"), ResponseTimeout("01:00:00")]
    Task<Parcel<WarmStart?>> WarmStart();

    /// <summary>Returns how many cuts the stage has.</summary>
    [Alias("reopen"), ResponseTimeout("01:00:00")]
    Task<Parcel<int>> Reopen(Parcel<ReopenOrder> order);

    [Alias("price"), ResponseTimeout("01:00:00")]
    Task<Parcel<BlockResult[]>> PriceBlocks(Parcel<BlockOrder> order);

    /// <summary>Renews the lease under which the grain stays, however long it is idle.</summary>
    [Alias("keep"), OneWay, AlwaysInterleave]
    Task Keep();

    /// <summary>Interrupts a solve under way.</summary>
    [Alias("stop"), OneWay, AlwaysInterleave]
    Task Stop();
}

[GrainType("ies.stage")]
internal sealed class StageGrain(CaseCache cases, SolverThreads solvers) : Grain, IStageGrain, IDisposable
{
    /// <summary>The request context's entry for the caller's span.</summary>
    public const string TraceKey = "ies.trace";

    /// <summary>The stages of a coordinator that has died leave once this has run out.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromMinutes(15);

    private readonly CancellationTokenSource _stopped = new();
    private StageSolver? _solver;
    private int _stage;
    private Task _solving = Task.CompletedTask;

    private StageSolver Solver => _solver ?? throw new StateLostException("A stage lost its solver.");

    public async Task<Parcel<int>> Start(CaseKey key, int stage)
    {
        DelayDeactivation(Lease);
        var system = await cases.Load(key, Study.Plan);
        _stage = stage;
        return await Run(_ =>
        {
            _solver = new StageSolver(system, stage);
            return _solver.CutCount;
        });
    }

    public Task<Parcel<StageFacts>> Facts() => Run(_ => Solver.Facts());

    public Task<Parcel<TrialResult>> Solve(Parcel<StageOrder> order) => Run(stop => Solver.Solve(order.Value, stop));

    public Task<Parcel<WarmStart?>> WarmStart() => Task.FromResult(Parcel.Of(Solver.WarmStart()));

    public Task<Parcel<int>> Reopen(Parcel<ReopenOrder> order) =>
        Run(_ =>
        {
            Solver.Reopen(order.Value);
            return Solver.CutCount;
        });

    public Task<Parcel<BlockResult[]>> PriceBlocks(Parcel<BlockOrder> order) =>
        Run(stop => Solver.PriceBlocks(order.Value, stop));

    public Task Keep()
    {
        DelayDeactivation(Lease);
        return Task.CompletedTask;
    }

    public Task Stop()
    {
        DeactivateOnIdle();
        return _stopped.CancelAsync();
    }

    // The solver's memory is freed only once no thread is inside it.
    public void Dispose() =>
        _solving.ContinueWith(
            _ =>
            {
                _solver?.Dispose();
                _stopped.Dispose();
            },
            TaskScheduler.Default
        );

    private Task<Parcel<T>> Run<T>(Func<CancellationToken, T> work)
    {
        var stop = _stopped.Token;
        var parent = RequestContext.Get(TraceKey) as string;
        var solving = solvers.Run(() =>
        {
            using var span = new StageSpan(_stage, parent);
            var retries = _solver?.Retries ?? 0;
            var result = work(stop);
            span.Describe(Solver.CutCount, Solver.Retries - retries);
            return Parcel.Of(result);
        });
        _solving = solving;
        return solving;
    }
}
