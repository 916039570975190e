using IesActors.Studies.Flows;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Dispatching;

/// <summary>The limits of both networks under an optimal dispatch, against answers worked out by hand.</summary>
public class NetworkDispatchTests
{
    private const string CheapAndDear = """
        town: {type: load, bus: b, demand: 90 MW}
        cheap: {type: thermal, bus: a, capacity: 200 MW, cost: 10 $/MWh}
        dear: {type: thermal, bus: b, capacity: 200 MW, cost: 40 $/MWh}
        """;

    private const string GasAgainstOil = """
        town: {type: load, bus: b, demand: 100 MW}
        well: {type: gas_supply, node: field, cost: 0.1 $/m3}
        ccgt: {type: gas_plant, bus: b, node: gate, capacity: 100 MW, heat_rate: 200 m3/MWh}
        oil: {type: thermal, bus: b, capacity: 100 MW, cost: 100 $/MWh}
        """;

    // Two thirds of what goes from a to b takes the direct line, so 60 MW can. At c, half of one more MW comes from each.
    [Fact]
    public void ACongestedLineSplitsThePrices()
    {
        var run = Run(
            1,
            CheapAndDear,
            """
            {model: dc, buses: [a, b, c], lines: {ab: {from: a, to: b, reactance: 0.1 pu, capacity: 40 MW},
              ac: {from: a, to: c, reactance: 0.1 pu}, cb: {from: c, to: b, reactance: 0.1 pu}}}
            """
        );
        Near.Equal([600 + 1200, 10, 40, 25], [run["total_cost"], Price(run, "a"), Price(run, "b"), Price(run, "c")]);
        Near.Equal(
            [40, 45],
            [run.Column("branches", "p_from_mw", "ab")[0], run.Column("branches", "value_per_mwh", "ab")[0]]
        );
    }

    [Theory]
    [InlineData("rules")]
    [InlineData("optimal")]
    public void ALinkCarriesWhatPays(string method)
    {
        var yaml = Yaml(
            1,
            CheapAndDear,
            "{buses: [a, b], links: {cable: {from: a, to: b, capacity: 50 MW, cost: 2 $/MWh}, back: {from: b, to: a}}}"
        );
        var run = new Simulated(yaml.Replace("optimal", method, StringComparison.Ordinal));
        Near.Equal(
            [50, 0, (50 * 12) + (40 * 40)],
            [run.Column("links", "flow_mw", "cable")[0], run.Column("links", "flow_mw", "back")[0], run["total_cost"]]
        );
    }

    // With both ends at 1 pu, the current is 0.5 pu at the limit, and r · I² = 0.5 MW are lost.
    [Fact]
    public void AnAcLineKeepsItsApparentPowerAndItsLossesArePaid()
    {
        var run = Run(
            1,
            CheapAndDear,
            "{buses: {a: {voltage: 1 pu}, b: {voltage: 1 pu}}, lines: {ab: {from: a, to: b, resistance: 0.02 pu, reactance: 0.1 pu, capacity: 50 MVA}}}"
        );
        Near.Equal([100, 0.5], [run.Column("branches", "loading_percent")[0], run["power.losses_mwh"]], 1e-5);
        Near.Equal(90 + run["power.losses_mwh"], run.Column("thermal", "output_mw")[0], 1e-8);
        Assert.Empty(run.Violations);
    }

    // Over a resistance alone, P = V · (V − 1) / r at the far end: 52.5 MW at 1.05 pu. Reactive power helps where there is reactance.
    [Fact]
    public void WindIsCurtailedOrAbsorbsReactivePowerToKeepTheVoltage()
    {
        Simulated Feeder(string reactance, string reactive) =>
            Run(
                1,
                $$"""
                grid: {type: grid, bus: a, price: 50 $/MWh}
                wind: {type: wind_farm, bus: b, available: 70 MW, max_reactive: {{reactive}} }
                """,
                $"{{buses: {{a: {{}}, b: {{max_voltage: 1.05 pu}}}}, lines: {{ab: {{from: a, to: b, resistance: 0.1 pu, reactance: {reactance}}}}}}}"
            );

        var curtailed = Feeder("0 pu", "0 Mvar");
        Near.Equal(
            [52.5, 1.05],
            [curtailed["assets.wind.generated_mwh"], curtailed.Column("buses", "vm_pu", "b")[0]],
            1e-7
        );
        var supported = Feeder("0.1 pu", "30 Mvar");
        Near.Equal(70, supported["assets.wind.generated_mwh"]);
        Assert.InRange(supported.Column("buses", "q_mvar", "b")[0], -30, -10);
        Assert.Empty(curtailed.Violations.Concat(supported.Violations));
    }

    [Fact]
    public void ALimitThatCannotBeKeptIsListedWithItsReason()
    {
        var run = Run(
            2,
            """
            town: {type: load, bus: b, demand: 90 MW}
            coal: {type: thermal, bus: a, capacity: 200 MW, min_output: 60 MW, cost: 10 $/MWh}
            """,
            "{model: dc, shortage_cost: 1000 $/MWh, buses: [a, b], lines: {ab: {from: a, to: b, reactance: 0.1 pu, capacity: 40 MW}}}"
        );
        var violation = Assert.Single(run.Violations);
        Assert.Equal((ViolationKind.LineOverload, 2), (violation.Kind, violation.Steps));
        Near.Equal([60, 60], [violation.Worst, run["power.unserved_mwh"]]);
        Assert.Contains("coal must keep to a minimum", violation.Reason);
    }

    // The pipe carries 400 · √(50² − 40²) = 12,000 m³/h, for 60 MW. One more bar at the gate costs 400 · 40 / 30 m³/h at 0.4 $.
    [Theory]
    [InlineData("{min_pressure: 40 bar}", "")]
    [InlineData("{}", ", min_pressure: 40 bar")]
    public void PressureLimitsAGasPlant(string gate, string plant)
    {
        var run = Run(
            1,
            GasAgainstOil.Replace("200 m3/MWh", "200 m3/MWh" + plant, StringComparison.Ordinal),
            gas: $"{{nodes: {{field: {{pressure: 50 bar}}, gate: {gate}}}, pipes: {{p: {{from: field, to: gate, conductance: 400 m3/h/bar}}}}}}"
        );
        Near.Equal(
            [60, 40, 0],
            [run["assets.ccgt.generated_mwh"], run.Column("nodes", "pressure_bar", "gate")[0], run["gas.balancing_m3"]],
            1e-6
        );
        Near.Equal(
            [0.5, 0.4 * 1600 / 3],
            [run.Column("nodes", "price_per_m3", "gate")[0], run.Column("nodes", "value_per_bar_h", "gate")[0]],
            1e-3
        );
    }

    // The station may give 62.5 bar, and burns 1 %. The regulator behind it must not stand in the way.
    [Fact]
    public void CompressorsAndRegulatorsAreControls()
    {
        var run = Run(
            1,
            GasAgainstOil,
            gas: """
            {nodes: {field: {pressure: 50 bar}, head: {}, city: {min_pressure: 37.5 bar}, gate: {max_pressure: 8 bar}},
              compressors: {station: {from: field, to: head, max_ratio: 1.25, fuel: 1 %}},
              pipes: {p: {from: head, to: city, conductance: 300 m3/h/bar}}, regulators: {r: {from: city, to: gate, outlet_pressure: 10 bar}}}
            """
        );
        Near.Equal(
            [75, 15_150, 1.25, 8],
            [
                run["assets.ccgt.generated_mwh"],
                run["assets.well.supplied_m3"],
                run.Column("compressors", "ratio")[0],
                run.Column("nodes", "pressure_bar", "gate")[0],
            ],
            1e-6
        );
        Assert.Empty(run.Violations);
    }

    [Fact]
    public void AOneWayPipeShutsAgainstAHigherPressure()
    {
        var run = Run(
            1,
            GasAgainstOil,
            gas: """
            {nodes: {field: {pressure: 50 bar}, gate: {}, low: {pressure: 5 bar}},
              pipes: {p: {from: field, to: gate, conductance: 2000 m3/h/bar}, q: {from: low, to: gate, conductance: 99 m3/h/bar, one_way: true}}}
            """
        );
        Near.Equal(
            [100, Math.Sqrt(2400), 0],
            [
                run["assets.ccgt.generated_mwh"],
                run.Column("nodes", "pressure_bar", "gate")[0],
                run.Column("pipes", "flow_m3_h", "q")[0],
            ],
            1e-6
        );
    }

    // In steady flow the pipe feeds 60 MW. Its own gas carries a short peak of 80 MW, and is put back afterwards.
    [Theory]
    [InlineData("window: 12 h, commit: 12 h")]
    [InlineData("window: 6 h, commit: 2 h")]
    public void LinepackCarriesAPeakAndIsRefilled(string dispatch)
    {
        Simulated Peak(bool linepack) =>
            Run(
                12,
                GasAgainstOil.Replace(
                    "demand: 100 MW",
                    $"demand: {Megawatts(40, 40, 40, 80, 10, 10, 10, 10, 10, 10, 10, 10)}",
                    StringComparison.Ordinal
                ),
                gas: $"{{linepack: {linepack}, nodes: {{field: {{pressure: 50 bar}}, gate: {{min_pressure: 40 bar}}}}, pipes: {{p: {{from: field, to: gate, conductance: 400 m3/h/bar, volume: 5 dam3}}}}}}",
                dispatch: dispatch
            );

        var packed = Peak(linepack: true);
        Near.Equal(
            [20, 0],
            [Peak(linepack: false)["assets.oil.generated_mwh"], packed["assets.oil.generated_mwh"]],
            1e-6
        );
        var gain = packed["gas.final_linepack_m3"] - packed["gas.initial_linepack_m3"];
        Assert.InRange(gain, -1e-3, double.MaxValue);
        Near.Equal(packed["assets.ccgt.gas_burnt_m3"] + gain, packed["assets.well.supplied_m3"], 1e-7);
        Assert.Empty(packed.Violations);
    }

    [Fact]
    public void ALineOutageCutsOffItsLoad()
    {
        var run = Run(
            3,
            "town: {type: load, bus: b, demand: 9 MW}\ncoal: {type: thermal, bus: a, capacity: 20 MW, cost: 10 $/MWh}",
            $"{{shortage_cost: 1000 $/MWh, buses: [a, b], lines: {{ab: {{from: a, to: b, reactance: 0.1 pu, capacity: {Megawatts(20, 0, 20)}}}}}}}"
        );
        Near.Equal([0, 9, 0], run.Column("load", "unserved_mw"));
        Near.Equal(9180, run["total_cost"], 1e-7);
    }

    private static double Price(Simulated run, string bus) => run.Column("buses", "price_per_mwh", bus)[0];
}
