using IesActors.Studies.Flows;
using IesActors.Studies.Planning;
using IesActors.Studies.Simulating;

namespace IesActors.Tests.Networks;

/// <summary>Regulators, valves and compressors in cases. Expected values follow by hand from q = conductance · √(p₁² − p₂²).</summary>
public class GasControlTests
{
    private const double Air = 1.01325;
    private const string Conductance = "conductance: 1000 m3/h/bar";
    private const string Well = "well: {type: gas_supply, node: main, cost: 0.1 $/m3}";

    [Fact]
    public void RandomNetworksKeepToEveryLawAndLimit() => Seeded.Check(1500, random =>
        {
            var network = new RandomGasNetwork(random);
            var error = Record.Exception(() => network.Check(network.Solve()));
            Assert.True(error is null, $"{error?.Message}\n{network}");
        });

    [Fact]
    public void RandomCasesConserveGas() => Seeded.Check(300, random =>
        {
            var yaml = new RandomGasNetwork(random).ToYaml(linepack: random.Chance(0.5));
            var error = Record.Exception(() =>
            {
                var run = new Simulated(yaml);
                double Total(string key) =>
                    run
                        .Summary.Numbers.Where(figure => figure.Key.EndsWith(key, StringComparison.Ordinal))
                        .Sum(figure => figure.Value);
                var fed = Total(".supplied_m3") + run["gas.balancing_m3"] + Total(".initial_linepack_m3");
                var drawn =
                    run.Column("gas_load", "demand_m3_h").Sum()
                    - run["gas.shortage_m3"]
                    + run["gas.compressor_fuel_m3"];
                Near.Equal(0, fed - drawn - run["gas.vented_m3"] - Total(".final_linepack_m3"), 1e-3);
            });
            Assert.True(error is null, $"{error?.Message}\n{yaml}");
        });

    [Fact]
    public void APipeIntoALowerHeldPressureIsPointedToRegulators()
    {
        var gas = Gate()
            .Replace("outlet: {}", "outlet: {pressure: 4 bar}")
            .Replace("}, regulators: {", ", ")
            .Replace("outlet_pressure: 4 bar", "one_way: true");
        Assert.Contains("gas.regulators", Assert.Single(Run(gas, Homes(1000)).Summary.Warnings));
    }

    [Fact]
    public void ARegulatorLowersThePressureAndPassesOnlyWhatIsDrawn()
    {
        var run = Run(Gate(), Homes(1000));
        Near.Equal([1000, 1000], [run["gas.balancing_m3"], run.Column("regulators", "flow_m3_h")[0]]);
        Near.Equal([Math.Sqrt(4899), 4, Math.Sqrt(15)], Pressures(run, "inlet", "outlet", "town"));
        Assert.Empty(run.Summary.Warnings);
    }

    [Fact]
    public void ARegulatorStandsWideOpenBelowItsSetPoint() =>
        Near.Equal([Math.Sqrt(8), Math.Sqrt(7)], Pressures(Run(Gate(main: 3), Homes(1000)), "outlet", "town"));

    [Fact]
    public void ARegulatorShutsWithMoreBehindIt()
    {
        var run = Run(Gate(town: "pressure: 5 bar"), Homes(1000));
        Near.Equal([0, 5], [run.Column("regulators", "flow_m3_h")[0], Pressures(run, "outlet")[0]]);
    }

    [Fact]
    public void ANodeHeldAtTheSetPointLeavesItToTheRegulator()
    {
        var run = Run(Gate().Replace("outlet: {}", "outlet: {pressure: 4 bar}"), Homes(1000));
        Near.Equal(1000, run["nodes.main.balancing_m3"]);
        Assert.Contains("Remove its 'pressure'", Assert.Single(run.Summary.Warnings));
    }

    // The street takes 1000 · √(4² − 3²) at the set point.
    [Fact]
    public void ARegulatorHoldsBackASupplyThatWouldPassItsSetPoint()
    {
        var gas = Gate(town: "pressure: 3 bar").Replace("main: {pressure: 70 bar}", "main: {}");
        var run = Run(gas, $"{Well}\n{Homes(9000)}");
        Near.Equal([1000 * Math.Sqrt(7), 4], [run["assets.well.supplied_m3"], Pressures(run, "outlet")[0]], 1e-7);
    }

    // The street carries the well's 5000 m3/h only at more than the set point.
    [Fact]
    public void ASupplyBehindARegulatorShutsItAndStillKeepsToThePipesLaw()
    {
        var run = Run(
            Gate(),
            $"well: {{type: gas_supply, node: outlet, min_rate: 5000 m3/h, max_rate: 5000 m3/h}}\n{Homes(9000)}"
        );
        Near.Equal([4000, Math.Sqrt(25 + (Air * Air))], [run["gas.shortage_m3"], Pressures(run, "outlet")[0]], 1e-7);
    }

    [Fact]
    public void ASetPointBelowTheAirIsRefused() =>
        Assert.Contains(
            "mbarg",
            Assert.Single(Cases.Problems(Cases.Yaml(1, Homes(1), gas: Gate().Replace("4 bar", "23 mbar")))).Message
        );

    [Theory]
    [InlineData("outlet_pressure: 70 bar")]
    [InlineData("outlet_pressure: 70 bar, max_ratio: 3")]
    [InlineData("max_ratio: 3")]
    public void ACompressorDrawsNoMoreThanItsFeederCarries(string keys)
    {
        var run = Run(
            $"{{nodes: {{main: {{pressure: 40 bar}}, inlet: {{}}, town: {{}}}}, pipes: {{feeder: {{from: main, to: inlet, {Conductance}}}}}, compressors: {{station: {{from: inlet, to: town, {keys}}}}}}}",
            Homes(100_000)
        );
        Near.Equal(100_000 - (1000 * Math.Sqrt(1600 - (Air * Air))), run["gas.shortage_m3"], 1e-8);
        Near.Equal([Air], Pressures(run, "inlet"), 1e-5);
    }

    // At 40 bar the feeder brings 30,000 m3/h, and the trunk then needs √(45² + 30²) bar.
    [Fact]
    public void ACompressorEasesOffAtItsLeastInletPressure()
    {
        var run = Run(
            Station("", "outlet_pressure: 70 bar, min_inlet_pressure: 40 bar")
                .Replace("town: {}", "town: {pressure: 45 bar}"),
            Homes(1)
        );
        Near.Equal([40, Math.Sqrt(2925)], Pressures(run, "inlet", "outlet"));
    }

    [Theory]
    [InlineData("valves: {bypass: {from: inlet, to: outlet}},", "")]
    [InlineData("", ", bypass: {from: inlet, to: outlet}")]
    [InlineData("", ", bypass: {from: inlet, to: outlet, conductance: 100000 m3/h/bar}")]
    [InlineData("", ", bypass: {from: outlet, to: inlet, one_way: true}")]
    [InlineData("regulators: {back: {from: outlet, to: inlet, outlet_pressure: 60 bar}},", "")]
    public void ABypassedCompressorStandsIdle(string others, string pipes)
    {
        var run = Run(Station(others, "max_ratio: 1.3, fuel: 1 %", pipes), Homes(10_000));
        Near.Equal([Math.Sqrt(2300)], Pressures(run, "town"));
        Assert.InRange(run.Column("compressors", "flow_m3_h")[0], 0, 10_000.001);
        Assert.Equal(0, run["gas.compressor_fuel_m3"]);
        Assert.Contains("idle while gas can pass round it: station", Assert.Single(run.Summary.Warnings));
    }

    [Fact]
    public void GasThatComesBackRoundALongLoopIsListed()
    {
        var run = Run(
            Station("", "max_ratio: 1.3", ", ring: {from: town, to: inlet, conductance: 10 m3/h/bar}"),
            Homes(10_000)
        );
        var violation = Assert.Single(run.Violations);
        Assert.Equal(ViolationKind.Circulation, violation.Kind);
        Near.Equal(run.Column("pipes", "flow_m3_h", "ring")[0], violation.Worst);
    }

    [Theory]
    [InlineData("valves: {bypass: {from: inlet, to: outlet, open: {values: [0, 1, 0]}}},", "")]
    [InlineData("", ", running: {values: [1, 0, 1]}")]
    public void ASeriesSwitchesAStation(string valves, string running)
    {
        var run = new Simulated(Cases.Yaml(3, Homes(10_000), gas: Station(valves, "max_ratio: 1.3" + running)));
        var compressed = Math.Sqrt((1.69 * 2400) - 100);
        Near.Equal([compressed, Math.Sqrt(2300), compressed], run.Column("nodes", "pressure_bar", "town"));
    }

    [Fact]
    public void ASwitchIsOnOrOff() =>
        Assert.Contains(
            "true, false or a series",
            Assert.Single(Cases.Problems(Cases.Yaml(1, Homes(1), gas: Station("", "running: 30 %")))).Message
        );

    [Fact]
    public void SwitchedControlsAndLinepackAllocateNothingInAStep()
    {
        const string Others =
            "linepack: true, valves: {bypass: {from: inlet, to: outlet, open: {values: [0, 1], repeat: true}}}, regulators: {spare: {from: main, to: town, outlet_pressure: 20 bar}},";
        var gas = Station(Others, "max_ratio: 1.3").Replace("to: town, cond", "to: town, volume: 100 m3, cond");
        var system = Cases.Source(Cases.Yaml(40, Homes(10_000), gas: gas)).Load(Study.Simulate);
        var allocated = new long[40];
        Simulation.RunPacked(
            system,
            observe: (int step, ReadOnlySpan<double> _, in StepBalance _) =>
                allocated[step] = GC.GetAllocatedBytesForCurrentThread(),
            cancel: TestContext.Current.CancellationToken
        );
        Assert.Equal(allocated[20], allocated[^1]);
    }

    // The air at 1000 m has 0.89876 bar.
    [Theory]
    [InlineData("23 mbarg", 0.92176)]
    [InlineData("{values: [23], unit: mbarg}", 0.92176)]
    [InlineData("1.2 bar", 1.2)]
    public void AGaugePressureCountsFromTheAirAtItsHeight(string given, double absolute)
    {
        var run = Run(
            $"{{nodes: {{main: {{pressure: {given}, height: 1000 m}}, town: {{height: 1000 m, min_pressure: 5 mbarg}}}}, regulators: {{r: {{from: main, to: town, outlet_pressure: 10 mbarg}}}}}}",
            Homes(1)
        );
        Near.Equal([absolute, 0.90876], Pressures(run, "main", "town"), 1e-4);
        Assert.Empty(run.Violations);
    }

    // A plan's pipe is exact at its capacity.
    [Theory]
    [InlineData(70, "", 1000, 4)]
    [InlineData(3, "", 1000, 2.8284271247)]
    [InlineData(70, "pressure: 5 bar", 0, 5)]
    public void APlanKeepsToARegulatorsThreeStates(double main, string town, double flow, double outlet)
    {
        var gas = Gate(main, town).Replace(Conductance, Conductance + ", capacity: 1000 m3/h");
        foreach (var method in new[] { PlanMethod.Ddp, PlanMethod.Direct })
        {
            var plan = new Planned(
                Planned.Yaml(2, $"{Well}\n{Homes(1000)}", gas: gas),
                new PlanOptions { Method = method }
            );
            Near.Equal([flow, flow], plan.Column("regulators", "flow_m3_h"), 1e-6);
            Near.Equal([outlet, outlet], plan.Column("nodes", "pressure_bar", "outlet"), 1e-6);
        }
    }

    [Fact]
    public void APlansPipeBehindARegulatorCarriesWhatItsSetPointDrives()
    {
        var plan = new Planned(Planned.Yaml(1, $"{Well}\n{Homes(9000)}", gas: Gate()));
        Near.Equal([1000 * Math.Sqrt(16 - (Air * Air))], plan.Column("regulators", "flow_m3_h"), 1e-6);
    }

    // The town needs 55 bar, which only the running station gives.
    [Theory]
    [InlineData("valves: {bypass: {from: inlet, to: outlet, open: false}},", "", "", true)]
    [InlineData("valves: {bypass: {from: inlet, to: outlet}},", "", "", false)]
    [InlineData("", "", ", check: {from: inlet, to: outlet, one_way: true}", true)]
    [InlineData("", ", running: false", "", false)]
    [InlineData("", "", ", bypass: {from: inlet, to: outlet}", false)]
    public void APlanCompressesOnlyWithTheBypassShut(string valves, string running, string pipes, bool isFeasible)
    {
        var gas = Station(valves, "max_ratio: 1.3" + running, pipes)
            .Replace("town: {}", "town: {min_pressure: 55 bar}");
        var error = Record.Exception(() => new Planned(Planned.Yaml(1, $"{Well}\n{Homes(10_000)}", gas: gas)));
        Assert.True(isFeasible ? error is null : error is NoSolutionException, $"{error}");
    }

    [Fact]
    public void AShutValveCutsAPlansLoadOff()
    {
        const string Gas =
            "{shortage_cost: 1 $/m3, nodes: [main, town], valves: {v: {from: main, to: town, open: {values: [1, 0]}}}}";
        Near.Equal(
            [50, 0],
            new Planned(Planned.Yaml(2, $"{Well}\n{Homes(50)}", gas: Gas)).Column("valves", "flow_m3_h")
        );
    }

    // By hand: 4 h · (1,000 m3 at 0.2 $ and 5 MWh of backup fuel at 300 $).
    [Fact]
    public void APolicyOutlastsAnOutage()
    {
        using var scratch = new Scratch();
        const string Power =
            "{model: dc, buses: [a, b], lines: {main: {from: a, to: b, reactance: 0.1 pu}, spare: {from: a, to: b, reactance: 0.1 pu, capacity: {values: [100, 100, 100, 0], unit: MW}}}}";
        const string Assets = """
            town: {type: load, bus: b, demand: 10 MW}
            well: {type: gas_supply, node: n, max_rate: 1000 m3/h, cost: 0.2 $/m3}
            turbine: {type: gas_plant, bus: a, node: n, capacity: 20 MW, heat_rate: 200 m3/MWh, backup_cost: 300 $/MWh}
            """;
        var yaml = Cases.Yaml(4, Assets, power: Power, gas: "{nodes: {n: {pressure: 50 bar}}}");
        var file = scratch.Write("case.yaml", yaml + "\nplan: {stages: 1, blocks: [4 h], from_series: true}");
        Child.IesIn(scratch.Root, "plan", file, "--out", "plan").Exits(0);
        Child.IesIn(scratch.Root, "simulate", file, "--policy", "plan", "--out", "run").Exits(0);
        var summary = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(scratch["run/summary.json"]));
        Near.Equal(6800, (double)summary["policy"]["operating_cost"], 1e-6);
        Near.Equal(0, (double)summary["gas"]["balancing_m3"], 1e-2);
    }

    private static string Homes(double demand) => $"homes: {{type: gas_load, node: town, demand: {demand} m3/h}}";

    private static string Gate(double main = 70, string town = "") =>
        $"{{shortage_cost: 1 $/m3, nodes: {{main: {{pressure: {main} bar}}, inlet: {{}}, outlet: {{}}, town: {{{town}}}}}, pipes: {Pipes("")}, regulators: {{gate: {{from: inlet, to: outlet, outlet_pressure: 4 bar}}}}}}";

    private static string Station(string others, string keys, string pipes = "") =>
        $"{{{others} nodes: {{main: {{pressure: 50 bar}}, inlet: {{}}, outlet: {{}}, town: {{}}}}, pipes: {Pipes(pipes)}, compressors: {{station: {{from: inlet, to: outlet, {keys}}}}}}}";

    private static string Pipes(string more) =>
        $"{{feeder: {{from: main, to: inlet, {Conductance}}}, street: {{from: outlet, to: town, {Conductance}}}{more}}}";

    private static Simulated Run(string gas, string assets) => new(Cases.Yaml(1, assets, gas: gas));

    private static double[] Pressures(Simulated run, params string[] nodes) =>
        [.. nodes.Select(node => run.Column("nodes", "pressure_bar", node)[0])];
}
