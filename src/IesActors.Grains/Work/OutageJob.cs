using IesActors.Studies.Flows;

namespace IesActors.Grains.Work;

/// <summary>Deals a list of outages to the silos. Each silo solves the intact flow for itself, and the client ranks the results.</summary>
internal static class OutageJob
{
    public static async Task<JournalEntry> Run(Job job, FlowOptions options)
    {
        var shared = await job.Silo.Cases.Get(job.Case);
        var screen = await job.Silo.Solvers.Run(() => shared.Outages(options)).WaitAsync(job.Cancelled);
        var done = job.Earlier.Sum(entry => entry.Outages!.Length);
        using var pool = new WorkPool(job);
        await pool.Run(
            done,
            screen.Count,
            (first, count) => new(pool.Context, First: first, Count: count) { Flow = options },
            async result =>
            {
                await job.Append(new() { Outages = result.Outages });
                done += result.Outages!.Length;
                job.Report(screen.ProgressAfter(done));
                return true;
            }
        );
        return new() { Summary = Summary.Of("flow", job.Request.Name) };
    }
}
