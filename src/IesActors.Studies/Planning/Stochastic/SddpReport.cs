using IesActors.Input.Binding;
using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Planning.Stochastic;

internal sealed record SddpResult(Summary Summary, ScenarioBatch Scenarios, Policy Policy);

internal static class SddpReport
{
    public static SddpResult Of(
        StochasticStages stages,
        PlanState state,
        double lower,
        StopReason reason,
        PolicyCost cost,
        ScenarioBatch scenarios,
        Policy policy,
        long seed
    )
    {
        var fanOut = new FanOut(stages.Outcomes.Base, new(scenarios.Results.Length));
        fanOut.Take(scenarios);
        var (summary, isWhole) = (fanOut.Summarise(seed), cost.Scenarios is null);
        (summary.Texts["method"], summary.Texts["stopped"], summary.Texts["cost_from"]) = (
            "sddp",
            KeyInfo.SnakeCase($"{reason}"),
            isWhole ? "whole_tree" : "scenarios"
        );
        (summary["total_cost"], summary["total_cost_low"], summary["total_cost_high"]) = (
            cost.Mean,
            cost.Mean - cost.Margin,
            cost.Mean + cost.Margin
        );
        (summary["lower_bound"], summary["gap"], summary["iterations"]) = (
            lower,
            PlanState.GapBetween(lower, cost.Upper),
            state.Iterations
        );
        (summary["outcomes_per_stage"], summary["breach_probability"]) = (
            stages.Facts.Max(stage => stage.Chances.Length),
            cost.BreachChance
        );
        summary["breach_penalty"] = cost.Penalty;
        summary[PolicySimulation.RealCostKey] = cost.Mean - cost.Penalty;
        if (!stages.Risk.IsNeutral)
        {
            (summary["risk.cost"], summary["risk.tail"], summary["risk.weight"]) = (
                cost.Upper,
                stages.Risk.Tail,
                stages.Risk.Weight
            );
        }

        // A whole tree proves its gap whatever ended the training.
        var isProvenGood = isWhole && cost.BreachChance == 0 && summary["gap"] <= state.TargetGap;
        summary.Tables.Add(BoundsRow.Table(state.History));
        summary.Warnings.AddRange([
            .. stages.Outcomes.Base.Warnings,
            .. PlanReport.OpenEnds(stages.Outcomes.Base),
            .. Warnings(stages, lower, isProvenGood ? StopReason.Gap : reason, cost),
        ]);
        return new(
            summary,
            scenarios with
            {
                Results = Array.ConvertAll(scenarios.Results, result => result with { Traces = null }),
            },
            policy
        );
    }

    private static IEnumerable<string> Warnings(
        StochasticStages stages,
        double lower,
        StopReason reason,
        PolicyCost cost
    )
    {
        if (double.IsNaN(lower))
        {
            yield return "The policy was trained on other data, outcomes or risk, so there is no bound.";
        }
        else if (reason is not (StopReason.Gap or StopReason.Interval))
        {
            yield return reason != StopReason.NoProgress
                ? $"Training stopped ({KeyInfo.SnakeCase($"{reason}")}) before the policy was shown to be good. Go on with --policy and this folder."
            : double.IsNaN(cost.Upper)
                ? "The bound has stopped rising, but simulation cannot estimate a nested risk, so the gap is unknown."
            : "The bound has stopped rising short of the gap asked for.";
        }

        if (stages.Outcomes.IsSample)
        {
            yield return $"A sample of {stages.Outcomes.Chances.Length} outcomes stands for each stage's uncertainty, and all figures are for that sample. "
                + "Try the policy on another with --policy, --iterations 0 and a new --seed.";
        }

        if (stages.Facts.Any(stage => stage.HasSegments))
        {
            yield return "SDDP relaxes the segments of pipes. The bound holds, but the simulated cost may be too low.";
        }

        if (cost.FirstBreach is var (stage, store))
        {
            yield return $"With a chance of {100 * cost.BreachChance:G3} %, the policy misses a store's limits, as those of {store} in stage {stage + 1}. "
                + $"Its cost includes a penalty for that, of {cost.Penalty:N0} on average.";
        }
    }
}
