using IesActors.Model.Assets;
using IesActors.Model.Dispatching;
using IesActors.Studies.Planning;

namespace IesActors.Studies.Dispatching;

/// <summary>Values what a window leaves in the stores by a policy: by its cuts where it has them, and else round its planned levels.</summary>
/// <param name="policy">The policy.</param>
/// <param name="window">The window, with all its periods built.</param>
/// <param name="hours">The time from the start of the run to the end of the window's last period.</param>
internal sealed class PolicyValues(Policy policy, WindowBuilder window, double hours)
{
    // Each further share of its working range that a store ends off its plan moves its value by this much of its highest planned value.
    private static readonly (double Share, double Change)[] Tiers =
    [
        (0.01, 0.05),
        (0.04, 0.3),
        (double.PositiveInfinity, 2),
    ];

    private readonly double _stages = hours / policy.Trajectory.StageHours;

    private int Stage => Math.Clamp((int)Math.Ceiling(_stages - 1e-9) - 1, 0, policy.Trajectory.Costs.Length - 1);

    /// <summary>At the end of the run, batteries and tanks keep to their final levels, while the large stores go on with the plan.</summary>
    public void Add(bool endsRun)
    {
        var valued = new List<WindowStore>();
        foreach (var store in window.Stores.Values.Where(store => store.Storage.Range > 0 && !store.FollowsRule))
        {
            var isLarge =
                store.Storage.Name == CarbonSettings.Budget || window.Case.Asset(store.Storage.Name) is IVolumeLimits;
            if (TrajectoryOf(store) is null || (endsRun && !isLarge))
            {
                store.RequireFinalLevel();
            }
            else
            {
                valued.Add(store);
            }
        }

        // Cuts hold only at the end of their stage.
        var endsStage = Math.Abs(_stages - Stage - 1) * policy.Trajectory.StageHours < window.Case.StepHours;
        if (endsStage && policy.Cuts.ElementAtOrDefault(Stage) is [_, ..] cuts)
        {
            AddCuts(cuts, valued);
        }
        else
        {
            valued.ForEach(AddPlannedValue);
        }
    }

    private StoreTrajectory? TrajectoryOf(WindowStore store) =>
        Array.Find(policy.Trajectory.Stores, trajectory => trajectory.Name == store.Storage.Name);

    // future cost ≥ constant + slopes · levels, with autoregressive inflows at their means.
    private void AddCuts(Cut[] cuts, List<WindowStore> stores)
    {
        var discount = policy.Trajectory.Discount(Stage);
        var states = stores
            .Select(store =>
                (store.End, State: Array.IndexOf(policy.States, $"{store.Storage.Name}.{store.Storage.Good.Level}"))
            )
            .Where(store => store.State >= 0)
            .ToList();
        var future = new Term(window.Column(double.NegativeInfinity, double.PositiveInfinity, 1, unit: 0), 1);
        foreach (var cut in cuts)
        {
            window.Program.AddRow(
                cut.Constant / discount,
                double.PositiveInfinity,
                [future, .. states.Select(store => -store.End * (cut.Slopes[store.State] / discount))]
            );
        }
    }

    // level = planned + Σ above − Σ below, where each tier above earns less than the last and each below costs more.
    private void AddPlannedValue(WindowStore store)
    {
        var trajectory = TrajectoryOf(store)!;
        var before = Stage == 0 ? store.Storage.Initial : trajectory.Levels[Stage - 1];
        var planned = double.Lerp(before, trajectory.Levels[Stage], Math.Min(1, _stages - Stage));
        var value = Math.Max(0, trajectory.Values[Stage]);
        var highest = Math.Max(trajectory.Values.Max(), store.Storage.Energy);
        var row = window.Program.AddRow(planned, planned, store.End);
        foreach (var (share, change) in Tiers)
        {
            var width = share * store.Storage.Range;
            window.Program.Put(row, window.Column(0, width, -Math.Max(0, value - (change * highest)), store.Unit), -1);
            window.Program.Put(row, window.Column(0, width, value + (change * highest), store.Unit), 1);
        }
    }
}
