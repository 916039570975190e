using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Committing;

/// <summary>Plants that are on or off, against answers worked out by hand.</summary>
public class CommitmentTests
{
    private const string Rolling = "window: 6 h, commit: 1 h";
    private const string Whole = "window: 99 h, commit: 99 h";

    // Two hours of 60 MW cost 6,000 $ from the peaker, and 1,200 $ with the start and no-load costs from coal.
    [Theory]
    [InlineData(4000, 1200 + 4000 + 200, 1)]
    [InlineData(4700, 6000, 0)]
    public void AUnitStartsOnlyIfThatPays(double start, double cost, double starts)
    {
        var run = Coal([0, 60, 60, 0], $"start_cost: {start} $, no_load_cost: 100 $/h, initially_on: false");
        Near.Equal(
            [cost, cost, starts, starts * start, 2 * starts],
            [
                run["total_cost"],
                run["lower_bound"],
                run["assets.coal.starts"],
                run["costs.starts"],
                run["assets.coal.hours_on"],
            ],
            1e-7
        );
        Assert.Equal(0, run["gap"], 1e-8);
    }

    // Its start and its no-load cost are sunk once the commitment is fixed.
    [Fact]
    public void PricesAreThoseOfTheFixedCommitment() =>
        Near.Equal(
            [50, 10],
            Coal([20, 60], "start_cost: 500 $, no_load_cost: 100 $/h, initially_on: false")
                .Column("buses", "price_per_mwh")
        );

    // Below 40 MW it must be off, and two hours are too short a run.
    [Theory]
    [InlineData(Whole)]
    [InlineData(Rolling)]
    public void ItStaysOnForItsMinimumTime(string dispatch) =>
        Near.Equal(
            [0, 0, 0, 0, 60, 60, 60, 0, 60],
            Output(Coal([0, 60, 60, 0, 60, 60, 60, 0, 60], "min_up: 2.2 h, initially_on: false", dispatch))
        );

    [Theory]
    [InlineData(Whole)]
    [InlineData(Rolling)]
    public void ItStaysOffForItsMinimumTime(string dispatch) =>
        Near.Equal(
            [90, 90, 0, 0, 0, 60],
            Output(Coal([90, 90, 0, 60, 60, 60], "min_down: 3 h, initially_on: true", dispatch))
        );

    [Theory]
    [InlineData("initially_on: false, initial_time: 1 h, min_down: 3 h", new double[] { 0, 0, 1, 1 })]
    [InlineData("initially_on: false, min_down: 3 h", new double[] { 1, 1, 1, 1 })]
    [InlineData(
        "initially_on: true, initial_time: 1 h, min_up: 3 h, no_load_cost: 9000 $/h",
        new double[] { 1, 1, 0, 0 }
    )]
    [InlineData("initially_on: true, min_up: 3 h, no_load_cost: 9000 $/h", new double[] { 0, 0, 0, 0 })]
    [InlineData("start_cost: 99000 $", new double[] { 1, 1, 1, 1 })]
    [InlineData("must_run: true, no_load_cost: 9000 $/h", new double[] { 1, 1, 1, 1 })]
    public void ItsInitialStateSaysWhatItOwes(string commitment, double[] on) =>
        Near.Equal(on, Coal([60, 60, 60, 60], commitment).Column("thermal", "on", "coal"));

    // It starts after 5 h off, counting 4 h before the run, then after 1 h, and then after 3 h.
    [Theory]
    [InlineData(Whole)]
    [InlineData(Rolling)]
    public void AStartCostsMoreAfterALongerTimeOff(string dispatch)
    {
        var run = Coal(
            [0, 90, 0, 90, 0, 0, 0, 90],
            "initially_on: false, initial_time: 4 h, start_cost: 100 $, stop_cost: 7 $, cold_starts: [{after: 3 h, cost: 200 $}, {after: 5 h, cost: 400 $}]",
            dispatch
        );
        Near.Equal([400 + 100 + 200 + 14, 2700 + 714], [run["costs.starts"], run["total_cost"]]);
    }

    // The first and last steps give the larger of the minimum and one step's ramp.
    [Theory]
    [InlineData(25, "", new double[] { 0, 40, 65, 90, 65, 40, 0 })]
    [InlineData(45, "", new double[] { 0, 45, 90, 100, 90, 45, 0 })]
    [InlineData(45, ", start_limit: 70 MW, stop_limit: 40 MW", new double[] { 0, 70, 100, 100, 85, 40, 0 })]
    public void ItRampsFromItsStartAndToItsStop(double ramp, string limits, double[] output)
    {
        foreach (var dispatch in new[] { Whole, Rolling })
        {
            var keys = $"ramp_up: {ramp} MW/h, ramp_down: {ramp} MW/h,";
            Near.Equal(
                output,
                Output(Coal([0, 100, 100, 100, 100, 100, 0], "initially_on: false" + limits, dispatch, keys))
            );
        }
    }

    [Fact]
    public void AnOutageStopsItWhateverItOwes() =>
        Near.Equal(
            [60, 0, 0, 60],
            Run(
                    4,
                    $$$"""
                    town: {type: load, bus: b, demand: 60 MW}
                    coal: {type: thermal, bus: b, capacity: {{{Megawatts(100, 0, 100, 100)}}}, cost: 10 $/MWh,
                      commitment: {min_up: 9 h, min_down: 2 h, initially_on: false, must_run: true}}
                    """
                )
                .Column("thermal", "output_mw")
        );

    // 80 MW burn 500 + 50 · 200 + 30 · 300 m³/h, and the start 1,000 m³. At a negative price, burning more would pay.
    [Theory]
    [InlineData(0.1)]
    [InlineData(-0.1)]
    public void AGasPlantBurnsWhatItsCurveSays(double price)
    {
        var run = Run(
            2,
            $$$"""
            town: {type: load, bus: b, demand: 80 MW}
            well: {type: gas_supply, node: n, cost: {{{price}}} $/m3, max_rate: 90000 m3/h}
            ccgt: {type: gas_plant, bus: b, node: n, capacity: 100 MW, min_output: 20 MW, no_load_gas: 500 m3/h, start_gas: 1000 m3,
              heat_rate_curve: [{up_to: 50 MW, heat_rate: 200 m3/MWh}, {up_to: 100 MW, heat_rate: 300 m3/MWh}], commitment: {initially_on: false}}
            """
        );
        Near.Equal([20500, 19500], run.Column("gas_plant", "gas_m3_h"));
        Near.Equal(40000 * price, run["total_cost"]);
    }

    // Gas is worth 40 $/MWh. To stop for the dear hour would lose the 300 $ of the next too, and its minimum loses only 2 · 60 $.
    [Fact]
    public void APowerToGasPlantIdlesThroughADearHour()
    {
        var run = Run(
            3,
            $$$"""
            grid: {type: grid, bus: b, price: {{{Prices(10, 100, 10)}}}}
            homes: {type: gas_load, node: n, demand: 5000 m3/h}
            well: {type: gas_supply, node: n, cost: 0.4 $/m3}
            ptg: {type: power_to_gas, bus: b, node: n, capacity: 10 MW, efficiency: 100 %, min_load: 20 %, commitment: {min_down: 2 h}}
            """
        );
        Near.Equal([10, 2, 10], run.Column("power_to_gas", "power_mw"));
    }

    // On a dark day it runs flat out for half of the hours, and the battery serves the others: 12 h · 5 $ and 1.2 MWh · 250 $.
    [Fact]
    public void AVillageDieselSwitchesOff()
    {
        var run = Run(
            24,
            """
            village: {type: load, bus: b, demand: 50 kW}
            store: {type: battery, bus: b, capacity: 400 kWh, max_charge: 50 kW, max_discharge: 50 kW, initial_level: 50 %,
              charge_efficiency: 100 %, discharge_efficiency: 100 %}
            diesel: {type: thermal, bus: b, capacity: 100 kW, min_output: 30 kW, cost: 250 $/MWh, commitment: {no_load_cost: 5 $/h, min_up: 2 h}}
            """
        );
        Near.Equal([360, 12], [run["total_cost"], run["assets.diesel.hours_on"]], 1e-7);
    }

    // On for 60 % of the block is enough for 60 MW, and no start is paid.
    [Fact]
    public void APlanRelaxesItAndSaysSo()
    {
        var assets = Assets([60], "no_load_cost: 100 $/h, start_cost: 9000 $, initially_on: false", "");
        var plan = new Planned(Planned.Yaml(1, assets.Replace(Megawatts(60), "60 MW", StringComparison.Ordinal)));
        Near.Equal(600 + 60, plan["total_cost"]);
        Assert.Contains(plan.Summary.Warnings, warning =>
            warning.Contains("relaxes commitment", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ALoadThatNoCommitmentMeetsIsNamed() =>
        Assert.Contains(
            "bus b",
            Failure(() =>
                Run(
                    1,
                    """
                    town: {type: load, bus: b, demand: 10 MW}
                    coal: {type: thermal, bus: b, capacity: 100 MW, min_output: 40 MW, cost: 10 $/MWh, commitment: {}}
                    """,
                    "{buses: [b]}"
                )
            )
        );

    [Theory]
    [InlineData("initial_time: 2 h", "without 'initially_on'")]
    [InlineData("initially_on: true, initial_output: 10 MW", "below the plant's minimum")]
    [InlineData("start_limit: 10 MW", "below the plant's minimum")]
    [InlineData("start_cost: 9 $, cold_starts: [{after: 2 h, cost: 5 $}]", "must not fall")]
    public void ContradictionsAreRefused(string commitment, string message) =>
        Assert.Contains(message, Assert.Single(Cases.Problems(Yaml(1, Assets([60], commitment, "")))).Message);

    [Fact]
    public void TheRulesRefuseACommitment() =>
        Assert.Contains(
            "method: optimal",
            Assert
                .Single(Cases.Problems(Cases.Yaml(1, Assets([60], "min_up: 2 h", ""), "1 h", OneBus, OneNode)))
                .Message
        );

    private static string Assets(double[] demand, string commitment, string keys) =>
        $$$"""
            town: {type: load, bus: b, demand: {{{Megawatts(demand)}}}}
            peaker: {type: thermal, bus: b, capacity: 200 MW, cost: 50 $/MWh}
            coal: {type: thermal, bus: b, capacity: 100 MW, min_output: 40 MW, cost: 10 $/MWh, {{{keys}}} commitment: { {{{commitment}}} }}
            """;

    private static Simulated Coal(double[] demand, string commitment, string dispatch = Whole, string keys = "") =>
        Run(demand.Length, Assets(demand, commitment, keys), dispatch: dispatch);

    private static double[] Output(Simulated run) => run.Column("thermal", "output_mw", "coal");
}
