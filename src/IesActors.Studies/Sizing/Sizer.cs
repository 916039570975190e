using IesActors.Input.Binding;
using IesActors.Optimization.Decomposing;
using IesActors.Studies.Planning;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Sizing.Optimal;

namespace IesActors.Studies.Sizing;

/// <summary>Searches for the best design, and sweeps round it. The same seed asks for the same designs in the same order.</summary>
internal sealed class Sizer(
    SizingProblem problem,
    long seed,
    Func<string, DesignOrder, Task<Evaluation[]>> evaluate,
    Action<Progress>? report = null
)
{
    /// <summary>Sizes on the calling thread.</summary>
    public static Summary RunLocally(CaseSource source, long seed = 1, int scenarios = 0)
    {
        var problem = new SizingProblem(source, scenarios);
        if (problem.Method == SearchMethod.Optimal)
        {
            return new OptimalSizer(problem, seed, Workers.InTurn, CancellationToken.None)
                .Run()
                .GetAwaiter()
                .GetResult();
        }

        using var runner = new ScenarioRunner(
            source,
            problem.Study,
            problem.Base,
            scenarios > 0 ? new Uncertainty(source, problem.Study) : null,
            new PlanOptions()
        );
        return new Sizer(problem, seed, (_, order) =>
            Task.FromResult(problem.Evaluate(runner, order, seed, CancellationToken.None))
        )
            .Run()
            .GetAwaiter()
            .GetResult();
    }

    /// <summary>A given design is judged instead of searching for one.</summary>
    /// <exception cref="NoSolutionException">No candidate keeps the limits.</exception>
    public async Task<Summary> Run(double[]? given = null)
    {
        if (
            (
                await evaluate(
                    "probe",
                    new(
                        [
                            [],
                        ],
                        WantsSummary: true
                    )
                )
            )[0].Summary is
            { } sample
        )
        {
            problem.CheckFigures(sample);
        }

        var candidates = new Candidates(problem, evaluate);
        var searches = new Searches(problem, candidates, done =>
            report?.Invoke(new(done, $"{candidates.Count} candidates, best {candidates.Best?.Result.Figures[0]:G8}"))
        );
        await (
            given is not null ? candidates.JudgeNew("given", [given])
            : problem.Method == SearchMethod.Enumerate ? searches.Enumerate()
            : searches.Swarm(seed)
        );
        var best = candidates.Best is { Miss: 0 } feasible ? feasible : throw NoneFeasible(candidates);

        var summary = Summary.Of("size", problem.Base.Name);
        summary.Texts["method"] = given is null ? KeyInfo.SnakeCase($"{problem.Method}") : "given";
        summary.Texts[problem.Settings.Maximize is null ? "minimize" : "maximize"] = problem.Objective.Path;
        (summary["objective"], summary["candidates"], summary["feasible"], summary["failed"]) = (
            best.Result.Figures[0],
            candidates.Count,
            candidates.Feasible,
            candidates.Failed
        );
        foreach (var (axis, value) in problem.Axes.Zip(best.Design))
        {
            summary[$"best.{axis.Key}"] = value;
            summary.Warnings.AddRange(
                given is null
                && axis.From < axis.To
                && (value == axis.AtPosition(1) || (value == axis.From && value > 1))
                    ? [$"The best {axis.Path} lies at an end of its range, so a better design may lie beyond."]
                    : []
            );
        }

        summary.Warnings.AddRange(
            candidates.Failed > 0
                ? [$"{candidates.Failed} candidates could not be run; candidates.csv gives the causes."]
                : []
        );
        await AddSweeps(summary, best.Design);
        Merge(summary, (await evaluate("probe", new([best.Design], WantsSummary: true)))[0].Summary!);
        if (problem.RefilledWarning is { } refilled)
        {
            summary.Warnings.Add(refilled);
        }

        if (problem.Objective.Warning(summary) is { } warning)
        {
            summary.Warnings.Add(warning);
        }

        return summary;
    }

    /// <summary>The design in a summary of this or a related problem, or null if it lacks an axis.</summary>
    public static double[]? DesignIn(Summary summary, SizingProblem problem) =>
        problem.Axes.All(axis => summary.Numbers.ContainsKey($"best.{axis.Key}"))
            ? Array.ConvertAll(problem.Axes, axis => summary[$"best.{axis.Key}"])
            : null;

    private static void Merge(Summary summary, Summary run)
    {
        summary.Warnings.AddRange(run.Warnings);
        summary.Tables.AddRange(run.Tables);
        foreach (var (path, value) in run.Numbers)
        {
            summary[path] = value;
        }
    }

    private async Task AddSweeps(Summary summary, double[] design)
    {
        var table = new SmallTable("sweeps.csv", ["sweep", "varied", "figure", "x", "y", "break_even_y"], []);
        foreach (var (settings, axis) in problem.Sweeps.Values)
        {
            report?.Invoke(new(1, $"sweep {settings.Name}"));
            await new Sweep(settings, axis, design, evaluate).AddTo(
                summary,
                table,
                settings.Figure ?? problem.Objective.Path
            );
        }

        summary.Tables.AddRange(table.Rows.Count > 0 ? [table] : []);
    }

    private NoSolutionException NoneFeasible(Candidates candidates)
    {
        var (design, result) = (candidates.Best!.Design, candidates.Best.Result);
        var misses = problem
            .Limits.Select((limit, i) => (Limit: limit, Value: result.Figures[i + 1]))
            .Where(entry => entry.Limit.Miss(entry.Value) > 0)
            .Select(entry =>
                double.IsNaN(entry.Value)
                    ? $"{entry.Limit.Name} has no value"
                    : $"{entry.Limit.Name} is {entry.Value:G6}, against a {(entry.Value < entry.Limit.Min ? $"min of {entry.Limit.Min}" : $"max of {entry.Limit.Max}")}"
            );
        var cause = result.Failure
            ?? (
                double.IsNaN(result.Figures[0])
                    ? $"{problem.Objective.Path} has no value."
                    : $"{string.Join("; ", misses)}. Relax that limit, or widen the ranges."
            );
        return new(
            $"None of {candidates.Count} candidates is feasible. At the nearest ({string.Join(", ", problem.Axes.Zip(design, (axis, value) => $"{axis.Key} = {value:G6}"))}): {cause}"
        );
    }
}
