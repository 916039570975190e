using IesActors.Studies.Simulating;

namespace IesActors.Studies.Dispatching.Splitting;

/// <summary>A stretch of a split run. It answers for the windows from First up to End, and warms up from Start.</summary>
internal sealed record Part(int Start, int First, int End)
{
    /// <summary>None if the run is not split. Parts begin where windows do.</summary>
    public static Part[] Of(Case system)
    {
        if (!system.IsScheduled || system.Dispatch.Split is not { } hours)
        {
            return [];
        }

        var steps = system.Horizon.Periods;
        var layout = new WindowLayout(system, policy: null);
        var windows = new List<int>();
        for (var step = 0; step < steps; step += layout.Committed(step))
        {
            windows.Add(step);
        }

        var overlap = Math.Round(system.Dispatch.Overlap / system.StepHours);
        var firsts = windows.DistinctBy(step => Math.Floor((step * system.StepHours / hours) + 1e-9)).ToList();
        var parts = firsts.Select(
            (first, i) =>
                new Part(
                    Start: windows.FindLast(step => step <= first - overlap),
                    first,
                    End: i + 1 < firsts.Count ? firsts[i + 1] : steps
                )
        );
        return firsts.Count > 1 ? [.. parts] : [];
    }
}

/// <summary>How far a part has come. It has a state once it is under way, and until it ends.</summary>
internal sealed record PartProgress(int Next, SimulationState? State);

/// <summary>The next few windows of a part. They depend on this and on the case alone, so they can be solved anywhere.</summary>
internal sealed record PartTask(int Index, Part Part, PartSeed? Seed, SimulationState? State);

/// <summary>The guides are packed, and stand under the first steps of their windows.</summary>
internal sealed record PartResult(PartProgress Progress, Dictionary<int, byte[]> Guides);

/// <summary>What the parts have done and the run has yet to use.</summary>
internal sealed record PartsState(PartProgress[] Progress, PartSeed[]? Seeds, Dictionary<int, byte[]> Guides);
