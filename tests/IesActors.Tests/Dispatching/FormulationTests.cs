using IesActors.Model.Dispatching;
using IesActors.Model.Stepping;
using IesActors.Studies.Dispatching;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Dispatching;

public class FormulationTests
{
    // A MW of wind costs 120 $. Up to 4 MW it saves 100 + 50 $, and beyond that only the second hour's 50 $.
    [Fact]
    public void ASizeMayBeAVariableOfTheSameEquations()
    {
        var system = Cases
            .Source(
                Yaml(
                    2,
                    """
                    town: {type: load, bus: b, demand: 4 MW}
                    oil: {type: thermal, bus: b, capacity: 9 MW, cost: 100 $/MWh}
                    wind: {type: wind_farm, bus: b, capacity: 10 MW, capacity_factor: {values: [1, 0.5]} }
                    """
                )
            )
            .Load(Study.Simulate);
        var window = new WindowBuilder(new WindowContext(system, new Offer[system.Roster.Slots.Length]));
        var multiple = window.VarySize("wind", "capacity", least: 0, most: 1, cost: 10 * 120);
        window.Build([new(system, 0, 1, IsStep: true), new(system, 1, 1, IsStep: true)]);
        using var solver = new WindowSolver(
            window,
            committed: 2,
            gap: 0,
            timeLimit: null,
            TestContext.Current.CancellationToken
        );
        solver.Solve(start: null);
        Near.Equal([0.4, 480 + 200], [solver.Values[multiple], solver.Bound]);
    }
}
