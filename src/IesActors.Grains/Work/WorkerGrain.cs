using System.Collections.Concurrent;
using System.Diagnostics;
using IesActors.Studies.Flows;
using IesActors.Studies.Flows.Outages;
using IesActors.Studies.Planning;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Sizing;
using Orleans.Concurrency;

namespace IesActors.Grains.Work;

/// <summary>What all the work of one run has in common. Scenarios is how many a design is judged on, or zero.</summary>
internal sealed record WorkContext(
    CaseKey Case,
    RunKind Kind,
    PlanOptions Plan,
    long Seed,
    int Scenarios,
    string? TraceParent
);

/// <summary>Scenarios or outages by number, or designs. Each depends on its context alone, so it can be done again anywhere.</summary>
internal sealed record WorkItem(
    WorkContext Context,
    string[]? Keys = null,
    int First = 0,
    int Count = 0,
    DesignOrder? Designs = null
)
{
    /// <summary>Set if the numbers are those of this flow's outages.</summary>
    public FlowOptions? Flow { get; init; }
}

/// <summary>Workers is how many items the silo can solve at a time.</summary>
internal sealed record WorkResult(int Workers, double Seconds, ScenarioBatch? Scenarios, Evaluation[]? Designs)
{
    public OutageResult[]? Outages { get; init; }
}

/// <summary>Runs whole scenarios, designs and outages, packed, for one run on one silo.</summary>
[Alias("ies.worker")]
internal interface IWorkerGrain : ILaneGrain
{
    [Alias("work"), ResponseTimeout("12:00:00")]
    Task<Parcel<WorkResult>> Work(Parcel<WorkItem> item);
}

[GrainType("ies.worker"), Reentrant]
internal sealed class WorkerGrain(CaseCache cases, SolverThreads solvers) : LaneGrain, IWorkerGrain
{
    // Each holds a warm solver, so there are only as many as run at once.
    private readonly ConcurrentBag<ScenarioRunner> _idle = [];

    public async Task<Parcel<WorkResult>> Work(Parcel<WorkItem> item)
    {
        var (shared, stop) = (await cases.Get(item.Value.Context.Case), Stopped);
        return Parcel.Of(
            await solvers.Run(() =>
                item.Value.Flow is null ? Solve(shared, item.Value, stop) : SolveOutages(shared, item.Value, stop)
            )
        );
    }

    public override void Dispose()
    {
        while (_idle.TryTake(out var runner))
        {
            runner.Dispose();
        }

        base.Dispose();
    }

    private WorkResult SolveOutages(SharedCase shared, WorkItem item, CancellationToken stop)
    {
        var screen = shared.Outages(item.Flow!);
        using var span = Telemetry.Start("outages", item.Context.TraceParent)?.SetTag("ies.count", item.Count);
        var clock = Stopwatch.StartNew();
        var results = new OutageResult[item.Count];
        for (var i = 0; i < results.Length; i++)
        {
            stop.ThrowIfCancellationRequested();
            results[i] = screen.Solve(item.First + i);
        }

        Telemetry.SolveTime.Record(clock.Elapsed.TotalSeconds, Telemetry.Kind("work item"));
        return new(solvers.Count, clock.Elapsed.TotalSeconds, Scenarios: null, Designs: null) { Outages = results };
    }

    private WorkResult Solve(SharedCase shared, WorkItem item, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        var (context, clock) = (item.Context, Stopwatch.StartNew());
        Activity? SpanOf(int number) =>
            Telemetry.IsSampled(number - 1, context.Scenarios)
                ? Telemetry.Start("scenario", context.TraceParent)?.SetTag("ies.scenario", number)
                : null;
        var runner = _idle.TryTake(out var warm) ? warm : shared.Runner(context.Kind, context.Scenarios, context.Plan);
        try
        {
            using var span = item.Designs is null
                ? null
                : Telemetry.Start("candidates", context.TraceParent)?.SetTag("ies.count", item.Designs.Designs.Length);
            var designs = item.Designs is null
                ? null
                : shared.Sizing(context.Scenarios).Evaluate(runner, item.Designs, context.Seed, stop);
            var scenarios = item.Keys is null
                ? null
                : ScenarioBatch.Run(runner, item.Keys, context.Seed, item.First, item.Count, stop, SpanOf);
            Telemetry.SolveTime.Record(clock.Elapsed.TotalSeconds, Telemetry.Kind("work item"));
            Telemetry.Completed.Add(
                designs?.Length ?? item.Count,
                Telemetry.Kind(designs is null ? "scenario" : "candidate")
            );
            return new(solvers.Count, clock.Elapsed.TotalSeconds, scenarios, designs);
        }
        finally
        {
            _idle.Add(runner);
        }
    }
}
