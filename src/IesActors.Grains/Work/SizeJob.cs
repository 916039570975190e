using IesActors.Input.Diagnostics;
using IesActors.Studies.Sizing;
using IesActors.Studies.Sizing.Optimal;

namespace IesActors.Grains.Work;

internal static class SizeJob
{
    public static async Task<JournalEntry> Run(Job job)
    {
        var shared = await job.Silo.Cases.Get(job.Case);
        var problem = await job.Silo.Solvers.Run(() => shared.Sizing(job.Request.Scenarios?.Count ?? 0));
        using var pool = new WorkPool(job);

        // The search asks for the same designs in the same order, so what an earlier attempt judged is simply read back.
        var earlier = new Queue<Evaluation>(
            job.Earlier.Select(entry => entry.Candidates!)
                .Where(batch => batch.Suits(problem))
                .SelectMany(batch => batch.Results)
        );
        async Task<Evaluation[]> Evaluate(string phase, DesignOrder order)
        {
            var results = new List<Evaluation>();
            while (results.Count < order.Designs.Length && earlier.TryDequeue(out var known))
            {
                results.Add(known);
            }

            DesignOrder Part(int first, int count) => order with { Designs = order.Designs[first..(first + count)] };
            await pool.Run(
                results.Count,
                order.Designs.Length,
                (first, count) => new(pool.Context, Designs: Part(first, count)),
                async result =>
                {
                    await job.Append(
                        new()
                        {
                            Candidates = new(
                                phase,
                                Part(results.Count, result.Designs!.Length),
                                result.Designs,
                                problem.Objective.Path
                            ),
                        }
                    );
                    results.AddRange(result.Designs);
                    return true;
                }
            );
            return [.. results];
        }

        if (problem.Method == SearchMethod.Optimal)
        {
            var best = await job.Silo.Solvers.Run(new OptimalSizer(problem, job.Request.Seed, job.Report, job.Cancelled).Solve);
            job.Report(new(0.9, "simulating the best design"));
            return new() { Summary = best.Beside((await Evaluate("trial", best.Trial))[0]) };
        }

        return new()
        {
            Summary = await new Sizer(problem, job.Request.Seed, Evaluate, job.Report).Run(Given(job, problem)),
        };
    }

    private static double[]? Given(Job job, SizingProblem problem)
    {
        if (problem.Settings.DesignFrom is not { } variant)
        {
            return null;
        }

        var earlier = job.Request.Variants.Zip(job.Finished).FirstOrDefault(entry => entry.First == variant).Second;
        return (earlier is null ? null : Sizer.DesignIn(earlier, problem))
            ?? throw new InputException(
                problem.Settings.Where("design_from"),
                $"size.design_from: Variant {Spelling.Quote(variant)} must run before this one, and vary the same numbers."
            );
    }
}
