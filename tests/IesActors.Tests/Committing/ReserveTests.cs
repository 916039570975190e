using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Committing;

/// <summary>Reserves, against answers worked out by hand.</summary>
public class ReserveTests
{
    private const string CheapAndDear = """
        town: {type: load, bus: b, demand: 100 MW}
        cheap: {type: thermal, bus: b, capacity: 100 MW, cost: 10 $/MWh}
        dear: {type: thermal, bus: b, capacity: 100 MW, cost: 40 $/MWh, ramp_up: 60 MW/h}
        """;

    // In ten minutes the dear plant gives 10 MW. The cheap one backs off for the rest, at 30 $ for each MW.
    [Fact]
    public void ReserveIsPricedAtWhatItsHolderForgoes()
    {
        var run = Run(1, CheapAndDear, more: "reserves: {spin: {amount: 25 MW, response_time: 10 min}}");
        Near.Equal(
            [1000 + (15 * 30), 30, 15, 10],
            [run["total_cost"], Price(run), Held(run, "cheap/spin"), Held(run, "dear/spin")]
        );
    }

    [Fact]
    public void AFasterReserveUsesUpTheRampOfASlowerOne()
    {
        var run = Run(
            1,
            CheapAndDear,
            more: "reserves: {fast: {amount: 5 MW, response_time: 5 min}, spin: {amount: 10 MW, response_time: 10 min}}"
        );
        Near.Equal(1000 + (5 * 30), run["total_cost"]);
    }

    [Fact]
    public void AShortfallIsTakenWhereItIsCheaper()
    {
        var run = Run(
            1,
            CheapAndDear,
            more: "reserves: {spin: {amount: 25 MW, response_time: 10 min, shortfall_cost: 20 $/MWh}}"
        );
        Near.Equal(
            [1300, 300, 15, 20],
            [run["total_cost"], run["costs.reserve_shortfall"], run["reserves.spin.shortfall_mw_h"], Price(run)]
        );
        Assert.Contains(run.Summary.Warnings, warning => warning.Contains("lacks 15", StringComparison.Ordinal));
    }

    [Fact]
    public void DownwardReserveKeepsItsHolderRunning()
    {
        var run = Run(1, CheapAndDear, more: "reserves: {down: {direction: down, amount: 20 MW, assets: [dear]}}");
        Near.Equal([1000 + (20 * 30), 30], [run["total_cost"], Price(run)]);
    }

    [Fact]
    public void OnlyTheAreasAssetsHoldItsReserve()
    {
        var run = Run(
            1,
            CheapAndDear.Replace(
                "dear: {type: thermal, bus: b",
                "dear: {type: thermal, bus: a",
                StringComparison.Ordinal
            ),
            "{model: dc, buses: [a, b], lines: {ab: {from: a, to: b, reactance: 0.1 pu}}}",
            more: "reserves: {local: {amount: 25 MW, buses: [b]}}"
        );
        Near.Equal(1000 + (25 * 30), run["total_cost"]);
    }

    // A plant that is off holds nothing, so the second one runs at its minimum of 30 MW.
    [Fact]
    public void ReserveCallsAnotherUnitOn()
    {
        var run = Run(
            1,
            """
            town: {type: load, bus: b, demand: 95 MW}
            cheap: {type: thermal, bus: b, capacity: 100 MW, cost: 10 $/MWh}
            dear: {type: thermal, bus: b, capacity: 100 MW, min_output: 30 MW, cost: 40 $/MWh, commitment: {}}
            """,
            more: "reserves: {spin: {amount: 10 MW}}"
        );
        Near.Equal((65 * 10) + (30 * 40), run["total_cost"]);
    }

    // Its 10 MWh give 8 MWh, which is 4 MW for two hours. It may not charge, so the cheap plant holds the other 6 MW.
    [Fact]
    public void ABatteryHoldsWhatItsLevelCanKeepUp()
    {
        var run = Run(
            1,
            CheapAndDear
                + "\nstore: {type: battery, bus: b, capacity: 10 MWh, initial_level: 100 %, max_charge: 50 MW, max_discharge: 50 MW, discharge_efficiency: 80 %}",
            more: "reserves: {spin: {amount: 10 MW, duration: 2 h, assets: [cheap, battery]}}"
        );
        Near.Equal([4, 1000 + (6 * 30)], [Held(run, "store/spin"), run["total_cost"]]);
    }

    [Fact]
    public void AReserveThatCannotBeHeldIsNamed() =>
        Assert.Contains(
            "reserve spin lacks 50 MW",
            Failure(() => Run(1, CheapAndDear, "{buses: [b]}", more: "reserves: {spin: {amount: 150 MW}}"))
        );

    private static double Price(Simulated run) => run.Column("reserves", "price_per_mw_h")[0];

    private static double Held(Simulated run, string holder) => run.Column("reserve_holders", "held_mw", holder)[0];
}
