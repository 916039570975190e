using System.Collections.Concurrent;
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
        if (problem.Method == SearchMethod.Optimal)
        {
            var sizer = new OptimalSizer(problem, job.Request.Seed, new(jobs => Share(job, jobs)), job.Cancelled)
            {
                Report = job.Report,
                Checkpoints = job.Checkpoints,
                Host = blocks => new GrainBlocks(job, blocks),
            };
            return new() { Summary = await sizer.Run() };
        }

        using var pool = new WorkPool(job);

        // The search asks for the same designs in the same order, so what an earlier attempt judged is simply read back.
        var earlier = new Queue<Evaluation>(job.Earlier.SelectMany(entry => entry.Candidates!.Results));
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
                        new() { Candidates = new(phase, Part(results.Count, result.Designs!.Length), result.Designs) }
                    );
                    results.AddRange(result.Designs);
                    return true;
                }
            );
            return [.. results];
        }

        return new()
        {
            Summary = await new Sizer(problem, job.Request.Seed, Evaluate, job.Report).Run(Given(job, problem)),
        };
    }

    // Each of the silo's solver threads takes the next job that is left. All have ended before a failure is passed on.
    private static Task Share(Job job, IReadOnlyList<Action> jobs)
    {
        var left = new ConcurrentQueue<Action>(jobs);
        var threads = Math.Min(jobs.Count, Math.Min(job.Silo.Solvers.Count, job.Request.MostAtOnce ?? int.MaxValue));
        void Work()
        {
            while (left.TryDequeue(out var next))
            {
                next();
            }
        }

        return Task.WhenAll(Enumerable.Range(0, threads).Select(_ => job.Silo.Solvers.Run(Work)));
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
