using IesActors.Input.Documents;
using IesActors.Model.Assets.Loads;
using IesActors.Model.Assets.Renewables;

namespace IesActors.Model.Cases;

/// <summary>Derives a plan's load blocks from the series of a simulation.</summary>
internal static class LoadBlocks
{
    public static bool AreWanted(PlanSettings plan, MapNode root) =>
        plan.FromSeries ?? (root["time"] is not null && HasStamps(root));

    /// <summary>Steps are ranked by load less wind and sun. Null if the two horizons do not fit.</summary>
    public static StageHorizon? Derive(PlanSettings plan, StepHorizon? steps, Func<Case> readBySteps, Problems problems)
    {
        var stages = plan.Horizon;
        var perStage = stages.StageHours / steps?.StepHours ?? double.NaN;
        if (
            !(
                Math.Abs(perStage - Math.Round(perStage)) < 1e-9 * perStage
                && Math.Round(perStage) * stages.Stages <= steps!.Steps
            )
        )
        {
            plan.Reject(
                problems,
                "from_series",
                $"To derive blocks from series, 'time' must cover the plan's {stages.Stages * stages.StageHours} h, and a stage must be a whole number of its steps."
            );
            return null;
        }

        if (problems.Try(readBySteps) is not { } system)
        {
            return null;
        }

        var (loads, farms) = (system.Assets.OfType<Load>().ToList(), system.Assets.OfType<RenewableFarm>().ToList());
        return stages with
        {
            Chronology = new(steps, stages, step =>
                loads.Sum(load => load.Demand[step])
                - farms.Sum(farm => (farm.Units * farm.Potential[step]) - farm.RefusedAt(step))
            ),
        };
    }

    private static bool HasStamps(Node node) =>
        node switch
        {
            MapNode map => (map["file"] is not null && map["time"] is not null)
                || map.Entries.Any(entry => HasStamps(entry.Value)),
            _ => false,
        };
}
