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
        if (options.Method == PlanMethod.Sddp)
        {
            return await Train(job, system.Plan.Stages, stop.Token);
        }

        using var stages = new GrainStages(job, system.Plan.Stages, outcomes: 0, stop.Token);
        var result = await new Planner(system, options, stages, job.Silo.Solvers.Run, job.Report).Run(
            stop.Token,
            job.Cancelled
        );
        return new()
        {
            Plan = result.Tables,
            Policy = result.Policy,
            Summary = result.Summary,
        };
    }

    // The stages outlive a stop, because the policy so far is still simulated.
    private static async Task<JournalEntry> Train(Job job, int count, CancellationToken stop)
    {
        var (shared, options, seed) = (await job.Silo.Cases.Get(job.Case), job.Request.Plan, job.Request.Seed);
        using var stages = new GrainStages(job, count, options.Sddp.Outcomes, job.Abandoned);
        var result = await Sddp.Run(
            shared.Outcomes(seed, options.Sddp.Outcomes),
            options,
            seed,
            stages,
            job.Report,
            stop,
            job.Cancelled
        );
        return new()
        {
            Scenarios = result.Scenarios,
            Policy = result.Policy,
            Summary = result.Summary,
        };
    }
}
