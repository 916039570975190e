using IesActors.Input;
using IesActors.Input.Documents;

namespace IesActors.Model.Cases;

/// <summary>Chooses the periods for which a case's series are read.</summary>
internal sealed class HorizonChoice(MapNode root, Case? baseline, Problems problems)
{
    /// <summary>Null if the case does not give them. A plan's blocks may follow from the case as read by its steps.</summary>
    public Horizon? For(Study study, TimeSettings? time, PlanSettings? plan, Func<Case> readBySteps)
    {
        var horizon = Choose(study, time, plan, readBySteps);
        return baseline is null && SeriesIn(root) * horizon?.Periods > Limits.SeriesValues
            ? throw new InputException(
                root.Where,
                $"{SeriesIn(root):N0} series of {horizon!.Periods:N0} values each pass the limit of {Limits.SeriesValues:N0} in all. Use longer steps, or split the run."
            )
            : horizon;
    }

    private static long SeriesIn(Node node) =>
        node is not MapNode map ? 0
        : map["values"] is ListNode || map["file"] is ScalarNode ? 1
        : map.Entries.Sum(entry => SeriesIn(entry.Value));

    private Horizon? Choose(Study study, TimeSettings? time, PlanSettings? plan, Func<Case> readBySteps)
    {
        switch (study)
        {
            case Study.Plan when root["plan"] is null:
                problems.Add(root.Where, "A plan needs a 'plan' section, as in plan: {stages: 12, blocks: [730 h]}.");
                return null;
            case Study.Plan
                when baseline is { Horizon: StageHorizon { Chronology: not null } }
                    && root["plan"] == baseline.Sections.Plan
                    && root["time"] == baseline.Sections.Time:
                return baseline.Horizon;
            case Study.Plan when plan is not null && LoadBlocks.AreWanted(plan, root):
                return LoadBlocks.Derive(plan, time?.Horizon, readBySteps, problems);
            case Study.Plan:
                return plan?.Horizon;
            case Study.Simulate when root["time"] is null:
                problems.Add(
                    root.Where,
                    "A simulation needs a 'time' section, as in time: {start: 2026-01-01T00:00Z, step: 1 h, steps: 24}."
                );
                return null;
            case Study.Flow when root["time"] is null:
                return new StepHorizon(DateTimeOffset.UnixEpoch, TimeSpan.FromHours(plan?.Blocks[0] ?? 1), 1);
            default:
                return time?.Horizon;
        }
    }
}
