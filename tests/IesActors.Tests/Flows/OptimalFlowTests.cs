using static IesActors.Tests.Flows.Flowed;

namespace IesActors.Tests.Flows;

public class OptimalFlowTests
{
    private const double Close = 1e-6;
    private const string TenAndThirty = "2 0 0 2 10 0; 2 0 0 2 30 0";

    private static readonly string TwoBuses = Bus(1, 3) + Bus(2, 2, demand: 100);
    private static readonly string TwoPlants = Generator(1, most: 200) + Generator(2, most: 200);

    // All run at one marginal cost: 5.3 + 0.008 · 400 = 5.5 + 0.012 · 250 = 5.8 + 0.018 · 150 = 8.5.
    [Theory]
    [InlineData("--optimal")]
    [InlineData("--optimal --dc")]
    public void CurvedCostsMeetAtOneMarginalCost(string flags)
    {
        var file = Matpower(
            Bus(1, 3) + Bus(2, 1, demand: 800),
            string.Concat(Enumerable.Repeat(Generator(1, most: 600), 3)),
            Line(1, 2, x: 0.01),
            "2 0 0 3 0.004 5.3 500; 2 0 0 3 0.006 5.5 400; 2 0 0 3 0.009 5.8 200"
        );
        using var run = new Flowed(file, flags);
        Near.Equal(6682.5, run["cost_per_h"], Close);
        Near.Equal([400, 250, 150], run.Column("generators", "p_mw"), Close);
        Near.Equal([3260, 2150, 1272.5], run.Column("generators", "cost_per_h"), Close);
        Near.Equal([8.5, 8.5], run.Column("buses", "price_per_mwh"), Close);
    }

    // Line 1–3 carries ⅔ of P₁ and ⅓ of P₂. One more MW at bus 3 takes 2 MW from bus 2 and gives 1 MW back to bus 1.
    [Fact]
    public void AFullLineLiftsAPriceAboveEveryCost()
    {
        var file = Matpower(
            Bus(1, 3) + Bus(2, 2) + Bus(3, 1, demand: 150),
            TwoPlants,
            Line(1, 2) + Line(2, 3) + Line(1, 3, rating: 80),
            TenAndThirty
        );
        using var run = new Flowed(file, "--optimal --dc");
        Near.Equal(2700, run["cost_per_h"], Close);
        Near.Equal([10, 30, 50], run.Column("buses", "price_per_mwh"), Close);
        Near.Equal([0, 0, 60], run.Column("branches", "value_per_mwh"), Close);
    }

    // At 1.1 pu, a current of 1 pu leaves 1 pu after a resistance of 0.1 pu. Then dP₁/dP₂ = V₁ / (2·V₂ − V₁).
    [Fact]
    public void TheVoltageRisesToSaveLossesAndPricesPayForThem()
    {
        var file = Matpower(
            Bus(1, 3) + Bus(2, 1, demand: 100),
            Generator(1, most: 200),
            Line(1, 2, r: 0.1, x: 0),
            "2 0 0 2 9 0"
        );
        using var run = new Flowed(file, "--optimal");
        Near.Equal([990, 10], [run["cost_per_h"], run["losses_mw"]], Close);
        Near.Equal([1.1, 1], run.Column("buses", "vm_pu"), Close);
        Near.Equal([9, 11], run.Column("buses", "price_per_mwh"), Close);
    }

    // The first plant costs 100 $/h idle, 10 $/MWh up to 40 MW, 20 up to 70 MW, and 50 beyond.
    [Fact]
    public void APiecewiseCostFillsUpToTheCornerAtWhichAnotherIsCheaper()
    {
        const string Costs = "1 0 0 4 0 100 40 500 70 1100 90 2100; 2 0 0 2 30 0 0 0 0 0 0 0";
        using var run = new Flowed(Matpower(TwoBuses, TwoPlants, Line(1, 2), Costs), "--optimal");
        Near.Equal([70, 30], run.Column("generators", "p_mw"), Close);
        Near.Equal(1100 + 900, run["cost_per_h"], Close);
    }

    [Fact]
    public void AnAngleLimitHoldsTheFlowAndTwoZerosAreNone()
    {
        using var held = new Flowed(
            Matpower(TwoBuses, TwoPlants, Line(1, 2, angle: 3), TenAndThirty),
            "--optimal --dc"
        );
        Near.Equal(1000 * double.DegreesToRadians(3), held.Column("generators", "p_mw")[0], Close);
        using var free = new Flowed(
            Matpower(TwoBuses, TwoPlants, Line(1, 2, angle: 0), TenAndThirty),
            "--optimal --dc"
        );
        Near.Equal(1000, free["cost_per_h"], Close);
    }

    // The load values power at 25 $/MWh, so it takes all of the cheap plant's 30 MW, and half as many Mvar. Those cost 2 $/h each.
    [Fact]
    public void ADispatchableLoadKeepsItsPowerFactorAndReactivePowerHasItsCost()
    {
        var file = Matpower(
            Bus(1, 3),
            Generator(1, most: 30) + "1 0 0 0 -25 1 100 1 0 -50",
            "",
            "2 0 0 2 10 0; 2 0 0 2 25 0; 2 0 0 2 2 0; 2 0 0 2 0 0"
        );
        using var run = new Flowed(file, "--optimal");
        Near.Equal([30, -30], run.Column("generators", "p_mw"), Close);
        Near.Equal([15, -15], run.Column("generators", "q_mvar"), Close);
        Near.Equal(300 - 750 + 30, run["cost_per_h"], Close);
    }

    [Fact]
    public void EachIslandHasItsOwnPriceEvenWithoutAReferenceBus()
    {
        var buses = Bus(1, 3, demand: 10) + Bus(2, 1) + Bus(3, 1, demand: 20) + Bus(4, 4, demand: 5);
        using var run = new Flowed(Matpower(buses, TwoPlants, Line(2, 3), TenAndThirty), "--optimal");
        Near.Equal(
            [700, 10, 30, 5],
            [run["cost_per_h"], run["min_price_per_mwh"], run["max_price_per_mwh"], run["unserved_mw"]],
            Close
        );
        Assert.Equal("", run.Rows("buses")[3]["price_per_mwh"]);
    }

    [Theory]
    [InlineData(
        "--optimal --dc",
        200,
        "No flow keeps the limits. The nearest lacks 40 MW at bus 2. The limits that bind are on the flow of branch 1."
    )]
    [InlineData("--optimal", 200, "No flow was found that keeps the limits.")]
    [InlineData("--optimal", 90, "the demand is 100 MW, and the generators in service can give 90 MW")]
    public void SaysWhereTheLimitsCannotBeKept(string flags, double capacity, string message)
    {
        var file = Matpower(TwoBuses, Generator(1, capacity), Line(1, 2, rating: 60), TenAndThirty[..12]);
        using var run = new Flowed(file, flags, exitCode: 3);
        Assert.Contains(message, run.Process.Errors);
        Assert.False(Directory.Exists(run.Folder));
    }

    [Theory]
    [InlineData("mpc.gencost", "mpc.other", 2, "grid.m: An optimal flow needs the generators' costs")]
    [InlineData("; 2 0 0 2 30 0", "", 2, "grid.m:4: Generator 2 needs a row of mpc.gencost")]
    [InlineData("200 0;", "200 300;", 2, "grid.m:4: The generator's Pmin lies above its Pmax")]
    [InlineData("900 -900", "-900 900", 2, "grid.m:4: The generator's Qmin lies above its Qmax")]
    [InlineData("1.1 0.9", "0.9 1.1", 2, "grid.m:3: The bus's Vmin lies above its Vmax")]
    [InlineData("-360 360", "20 10", 2, "grid.m:5: The branch's angmin lies above its angmax")]
    [InlineData(
        TenAndThirty,
        "1 0 0 3 0 0 50 900 90 1000; 1 0 0 3 0 0 1 1 2 2",
        2,
        "grid.m:6: The slope of this cost falls from 18 to 2.5"
    )]
    [InlineData(
        "mpc.bus = [",
        "mpc.bus = [7 1 5 0 0 0 1 1 0 110 1 1.1 0.9;",
        3,
        "grid.m:3: No generator reaches bus 7"
    )]
    [InlineData(TenAndThirty, "2 0 0 3 -0.01 10 0; 2 0 0 3 0 30 0", 0, "grid.m:6: This cost may not be convex")]
    [InlineData("200 0;", "Inf -Inf;", 3, "let the cost fall without end")]
    public void NamesTheLineOfWhatItCannotUse(string text, string replacement, int exitCode, string message)
    {
        var file = Matpower(TwoBuses, TwoPlants, Line(1, 2), TenAndThirty).Replace(text, replacement);
        using var run = new Flowed(file, exitCode == 3 ? "--optimal --dc" : "--optimal", exitCode);
        Assert.Contains(message, run.Process.Errors);
    }

    // The line can carry V² / x = 250 MW at most.
    [Fact]
    public void AFlowThatDivergesOnItsSetPointsPointsToTheOptimalFlow()
    {
        var file = Matpower(
            Bus(1, 3) + Bus(2, 2, demand: 300),
            Generator(1, most: 100, output: 20) + Generator(2, most: 400, output: 10),
            Line(1, 2, x: 0.4),
            TenAndThirty
        );
        using var plain = new Flowed(file, "", exitCode: 3);
        Assert.Contains("do not balance: the generators give 30 MW for a demand of 300 MW", plain.Process.Errors);
        Assert.Contains("Use --optimal", plain.Process.Errors);
        using var optimal = new Flowed(file, "--optimal");
        Near.Equal(1000 + 6000, optimal["cost_per_h"], Close);
    }

    // The line carries 60 MW at 10 $/MWh. The rest burns 200 m³ at 0.15 $ for each MWh, and a step is half an hour.
    [Fact]
    public void ACaseIsDispatchedAtLeastCostWithinItsLimits()
    {
        var yaml = Cases.Yaml(
            steps: 3,
            """
            cheap: {type: thermal, bus: a, capacity: 200 MW, cost: 10 $/MWh}
            dear: {type: gas_plant, bus: b, node: n, capacity: 200 MW, heat_rate: 200 m3/MWh}
            well: {type: gas_supply, node: n, cost: 0.15 $/m3}
            town: {type: load, bus: b, demand: {values: [100, 900, 100], unit: MW}}
            """,
            step: "30 min",
            power: "{buses: [a, b], lines: {ab: {from: a, to: b, reactance: 0.1 pu, capacity: 60 MW}}}"
        );
        using var run = new Flowed(yaml, "--optimal --dc");
        Near.Equal(600 + 1200, run["cost_per_h"], Close);
        Near.Equal([60, 40], run.Column("generators", "p_mw"), Close);
        Near.Equal([10, 30], run.Column("buses", "price_per_mwh"), Close);
        Near.Equal([0.15], run.Column("nodes", "price_per_m3"), Close);
        using var tight = new Flowed(yaml.Replace("[100,", "[300,"), "--optimal --dc", exitCode: 3);
        Assert.Contains("line_overload at ab (100 MVA against 60)", tight.Process.Errors);
    }
}
