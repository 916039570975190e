using IesActors.Studies.Planning;
using IesActors.Studies.Planning.Stochastic;

namespace IesActors.Grains.Planning;

internal static class PlanJob
{
    public static async Task<JournalEntry> Run(Job job)
    {
        var (system, options) = (await job.Silo.Cases.Load(job.Case, Study.Plan), job.Request.Plan);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(job.Cancelled);
        stop.CancelAfter(job.TimeLeft ?? Timeout.InfiniteTimeSpan);
        var control = new PlanControl
        {
            Report = job.Report,
            Stop = stop.Token,
            Interrupted = job.Cancelled,
            HasSpareWorker = job.Silo.Solvers.Count > 1,
            Checkpoints = job.Checkpoints,
        };
        if (options.Method == PlanMethod.Sddp)
        {
            return await Train(job, system.Plan.Stages, control);
        }

        using var stages = new GrainStages(job, system.Plan.Stages, stop.Token);
        var result = await new Planner(system, options, stages, job.Silo.Solvers.Run, control).Run();
        return new()
        {
            Plan = result.Tables,
            Policy = result.Policy,
            Summary = result.Summary,
        };
    }

    private static async Task<JournalEntry> Train(Job job, int stages, PlanControl control)
    {
        var shared = await job.Silo.Cases.Get(job.Case);
        var options = job.Request.Plan;
        var outcomes = shared.Outcomes(job.Request.Seed, options.Sddp.Outcomes);
        using var host = new GrainOutcomes(job, stages);
        var result = await Sddp.Run(outcomes, options, job.Request.Seed, host, control);
        return new()
        {
            Scenarios = result.Scenarios,
            Policy = result.Policy,
            Summary = result.Summary,
        };
    }
}
