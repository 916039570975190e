using IesActors.Input.Diagnostics;
using IesActors.Studies.Scenarios;

namespace IesActors.Grains.Work;

internal static class ScenarioJob
{
    public static async Task<JournalEntry> Run(Job job, ScenarioOptions options)
    {
        var (request, shared) = (job.Request, await job.Silo.Cases.Get(job.Case));
        var fanOut = new FanOut(await job.Silo.Cases.Load(job.Case, request.Kind.Study()), options);
        job.Earlier.ForEach(entry => fanOut.Take(entry.Scenarios!));
        job.Earlier.Clear();
        var keys =
            fanOut.Count > 0
                ? fanOut.Keys
                : await job.Silo.Solvers.Run(() => KeysOf(shared, request, options, job.Cancelled));
        if (!keys.Contains(fanOut.MainFigure) && keys.Length > 0)
        {
            throw new InputException(
                new Location("--figure"),
                $"The summary has no figure {Spelling.Quote(fanOut.MainFigure)}. {Spelling.Suggest(fanOut.MainFigure, keys)}"
            );
        }

        using var pool = new WorkPool(job);
        await pool.Run(
            fanOut.Count + 1,
            fanOut.IsComplete ? 0 : options.Count + 1,
            (first, count) => new(pool.Context, keys, first, count),
            async result =>
            {
                await job.Append(new() { Scenarios = fanOut.Take(result.Scenarios!) });
                job.Report(fanOut.Progress);
                return !fanOut.IsComplete;
            }
        );
        return new() { Summary = await job.Silo.Solvers.Run(() => fanOut.Summarise(request.Seed)) };
    }

    // The columns are the figures of the first scenario that can be solved.
    private static string[] KeysOf(
        SharedCase shared,
        RunRequest request,
        ScenarioOptions options,
        CancellationToken cancel
    )
    {
        using var runner = shared.Runner(request.Kind, options.Count, request.Plan);
        var solved = Enumerable
            .Range(1, options.Count)
            .Select(number =>
                ScenarioBatch.Attempt(() => runner.SolveScenario(request.Seed, number, traces: null, cancel)).Summary
            );
        return [.. solved.OfType<Summary>().FirstOrDefault()?.Numbers.Keys.Except(["steps", "hours"]) ?? []];
    }
}
