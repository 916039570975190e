namespace IesActors.Model.Cases;

/// <summary>Warns of what a case asks for, and the study that it is read for does not keep.</summary>
internal static class Relaxations
{
    public static IEnumerable<string> Of(Case system)
    {
        if (system.IsScheduled)
        {
            return system.Reserves.SelectMany(reserve => reserve.Doubts(system));
        }

        return system
            .Assets.Where(asset => asset.Has("cyclic") && asset.Storage(system)?.IsCyclic == true)
            .Select(asset =>
                $"{asset.Path}: Only an optimal dispatch chooses where a cyclic store starts. Here it starts at its initial level."
            )
            .Concat(system.IsStepped ? [] : OfPlan(system));
    }

    private static IEnumerable<string> OfPlan(Case system)
    {
        if (system.Assets.Any(asset => asset.Has("commitment")))
        {
            yield return "A plan relaxes commitment: a plant may be on for a share of a block, pays no starts and keeps no minimum times. "
                + "Simulate under the plan for the full cost.";
        }

        if (system.Assets.Any(asset => asset.Has("fade")))
        {
            yield return "A plan takes batteries as new. Their 'fade' counts only in the cash flow of a simulation.";
        }

        if (system.Reserves.Count > 0)
        {
            yield return "A plan holds no reserves. Simulate under the plan for what they cost.";
        }

        if (system.Dispatch.IsSecure)
        {
            yield return "A plan does not allow for the loss of a line. Simulate under the plan for what that costs.";
        }
    }
}
