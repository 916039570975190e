using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>The design that an optimal sizing has found, and what is reported of it.</summary>
/// <param name="problem">What was asked.</param>
/// <param name="design">A value for each axis.</param>
/// <param name="runs">The figures of each scenario in the linear program.</param>
/// <param name="bound">No design costs less in that program.</param>
internal sealed class OptimalDesign(SizingProblem problem, double[] design, Summary[] runs, double bound)
{
    private const double Rounding = 1e-6;

    // A full simulation that costs this share more than the linear program deserves a warning.
    private const double NotableDifference = 0.02;

    /// <summary>The parts in which the program was solved.</summary>
    public int Blocks { get; init; }

    private double Cost => MeanCost(runs);

    /// <summary>The summary, with the design's full simulation set beside the linear program.</summary>
    public Summary Beside(DesignTrial[] trials)
    {
        var summary = Summary.Of("size", problem.Base.Name);
        summary.Texts["method"] = "optimal";
        summary.Texts["minimize"] = Objective.AnnualCost;
        summary["objective"] = Cost;
        summary["lower_bound"] =
            bound > Cost + (Rounding * runs.Average(Turnover)) ? double.NaN : Math.Min(bound, Cost);
        var excess = Cost - summary["lower_bound"];
        summary["gap"] = excess <= 1e-9 * runs.Average(Turnover) ? 0 : excess / Math.Abs(Cost);
        summary["blocks"] = Blocks;
        foreach (var (axis, value) in problem.Axes.Zip(design))
        {
            summary[$"best.{axis.Key}"] = value;
        }

        string[] keys = [.. runs[0].Numbers.Keys];
        Array.ForEach(keys, key => summary[key] = runs.Average(run => run[key]));
        if (problem.Scenarios > 0)
        {
            FanOut.AddStatistics(summary, keys, [.. runs.Select(run => Array.ConvertAll(keys, key => run[key]))]);
        }

        summary.Tables.AddRange(runs[0].Tables);
        summary.Warnings.AddRange(runs[0].Warnings);
        summary.Warnings.AddRange(Doubts(summary["gap"]));
        AddSimulation(summary, trials);
        return summary;
    }

    private static double MeanCost(Summary[] runs) => runs.Average(run => run[Objective.AnnualCost]);

    // Costs and sales may cancel, so rounding is measured against both.
    private static double Turnover(Summary run) =>
        Math.Abs(run[Objective.AnnualCost]) + run["economics.annual_annuities"] + 1;

    private IEnumerable<string> Doubts(double gap)
    {
        if (double.IsNaN(gap))
        {
            yield return "No bound is proven, since the design costs less once it is built than the program reckoned.";
        }
        else if (gap > 1.01 * problem.Settings.Gap + Rounding)
        {
            yield return $"The proven gap is {100 * gap:G3} %, above the {100 * problem.Settings.Gap:G3} % asked for, so another design may cost less. "
                + "A minimum output or no-load cost that does not follow its plant's size widens it, and so do many sizes in steps.";
        }

        var atTop = problem
            .Axes.Where((axis, i) => !axis.IsOpen && axis.From < axis.To && design[i] == axis.AtPosition(1))
            .ToList();
        if (atTop.Count > 0)
        {
            yield return $"At the top of its range, so a better design may lie beyond: {Listing.Few(atTop.Select(axis => axis.Path))}.";
        }

        if (problem.Base.Dispatch.IsSecure)
        {
            yield return "The sizes do not allow for the loss of a line. The full simulation shows what that costs.";
        }

        if (problem.Base.Assets.Any(asset => asset.Has("fade")))
        {
            yield return "The sizes take batteries as new. Simulate best.yaml for a cash flow with their 'fade'.";
        }

        if (problem.RefilledWarning is { } refilled)
        {
            yield return refilled;
        }
    }

    private void AddSimulation(Summary summary, DesignTrial[] trials)
    {
        if (Array.Find(trials, trial => trial.Summary is null)?.Failure is { } failure)
        {
            summary.Warnings.Add($"The design fails in the full simulation, so it may not work as built: {failure}");
            return;
        }

        var simulated = Array.ConvertAll(trials, trial => trial.Summary!);
        var difference = (MeanCost(simulated) - Cost) / Math.Abs(Cost);
        summary["simulation.difference"] = Math.Abs(difference) < 1e-9 ? 0 : difference;
        foreach (var path in simulated[0].Numbers.Keys)
        {
            summary[$"simulation.{path}"] = simulated.Average(run => run.Numbers.GetValueOrDefault(path, double.NaN));
        }

        if (difference > NotableDifference)
        {
            summary.Warnings.Add(
                $"The full simulation of this design costs {100 * difference:G3} % more than the linear program, which has no starts, losses, "
                    + "pressures or rules. Its figures stand under 'simulation'."
            );
        }

        foreach (var limit in problem.Limits)
        {
            if (summary.Numbers.TryGetValue($"simulation.{limit.Name}", out var value) && limit.Miss(value) > Rounding)
            {
                summary.Warnings.Add($"The full simulation misses the limit on {limit.Name}, with {value:G6}.");
            }
        }

        var which = problem.Scenarios > 1 ? " of the first scenario" : "";
        summary.Warnings.AddRange(simulated[0].Warnings.Select(warning => $"In the full simulation{which}: {warning}"));
    }
}
