using IesActors.Input.Documents;
using IesActors.Model.Assets.GasLoads;
using IesActors.Model.Assets.Loads;
using IesActors.Model.Assets.Renewables;

namespace IesActors.Model.Cases;

/// <summary>Derives a plan's load blocks from the series of a simulation.</summary>
internal static class LoadBlocks
{
    public static bool AreWanted(PlanSettings plan, MapNode root) =>
        plan.FromSeries ?? (root["time"] is not null && HasStamps(root));

    /// <summary>Steps are ranked by load less wind and sun, and then by gas demand. Null if the two horizons do not fit.</summary>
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

        var loads = system.Assets.OfType<Load>().ToList();
        var farms = system.Assets.OfType<RenewableFarm>().ToList();
        var gasLoads = system.Assets.OfType<GasLoad>().ToList();
        double NetLoad(int step) =>
            loads.Sum(load => load.Demand[step])
            - farms.Sum(farm => (farm.Units * farm.Potential[step]) - farm.Refused[step]);

        return stages with
        {
            Chronology = new(steps, stages, step => (NetLoad(step), gasLoads.Sum(load => load.Demand[step]))),
        };
    }

    /// <summary>A block takes the mean of a limit, which hides the steps in which it is zero.</summary>
    public static IEnumerable<string> Doubts(Case bySteps)
    {
        var limits = bySteps
            .Power.Settings.Lines.Select(line => (line.Name, line.Capacity))
            .Concat(bySteps.Gas.Links.Select(link => (link.Name, link.Capacity)));
        return limits
            .Where(limit => limit.Capacity is { Min: 0, Max: > 0 })
            .Take(1)
            .Select(limit =>
                $"{limit.Name} is out of service in some steps. A load block takes its mean capacity, so the plan may miss the shortage that causes: simulate to see it."
            );
    }

    private static bool HasStamps(Node node) =>
        node switch
        {
            MapNode map => (map["file"] is not null && map["time"] is not null)
                || map.Entries.Any(entry => HasStamps(entry.Value)),
            _ => false,
        };
}
