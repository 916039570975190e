using IesActors.Optimization.Decomposing;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>The answer to one of a sizing's programs, which is null if it has none, and the parts in which it was solved.</summary>
internal sealed record SolvedProgram(ProvenSolution? Solution, int Blocks);

/// <summary>The sizes that the linear program has chosen, and what it found in each scenario.</summary>
internal sealed record ChosenDesign(double[] Design, double Bound, int Blocks, RunFindings[] Runs);

/// <summary>The full simulation of a design in one scenario, or why it failed.</summary>
internal sealed record DesignTrial(Summary? Summary, string? Failure);

/// <summary>The checkpoint of an optimal sizing. Its programs come in a fixed order, and are built again rather than kept.</summary>
internal sealed record SizingState
{
    public List<SolvedProgram> Solved { get; init; } = [];

    /// <summary>The decomposition of the program after those.</summary>
    public BendersState? Benders { get; init; }

    /// <summary>Takes the place of the two above.</summary>
    public ChosenDesign? Chosen { get; init; }

    /// <summary>By scenario; null where it has yet to end.</summary>
    public DesignTrial?[]? Trials { get; init; }

    /// <summary>By scenario: where a full simulation stands that has begun.</summary>
    public SimulationState?[]? UnderWay { get; init; }
}
