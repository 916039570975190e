using static IesActors.Tests.Flows.Flowed;

namespace IesActors.Tests.Flows;

public class OutageTests
{
    private const double Close = 1e-6;

    // A gas plant that needs 30 bar hangs on two pipes, and power-to-gas hangs on one line.
    private const string Coupled = """
        format: 1
        power:
          model: dc
          buses: [town, farm]
          lines: {spur: {from: town, to: farm, reactance: 0.1 pu}}
        gas:
          heating_value: 36 MJ/m3
          nodes: {field: {pressure: 50 bar}, station: {}, plant: {}, village: {}}
          compressors: {booster: {from: field, to: station, max_ratio: 1}}
          pipes:
            wide: {from: station, to: plant, conductance: 1000 m3/h/bar}
            narrow: {from: station, to: plant, conductance: 300 m3/h/bar}
        assets:
          well: {type: gas_supply, node: field, cost: 0.1 $/m3}
          turbine: {type: gas_plant, bus: town, node: plant, capacity: 200 MW, heat_rate: 200 m3/MWh, min_pressure: 30 bar}
          diesel: {type: thermal, bus: town, capacity: 70 MW, cost: 200 $/MWh}
          homes: {type: load, bus: town, demand: 90 MW}
          ptg: {type: power_to_gas, bus: farm, node: village, capacity: 20 MW, efficiency: 50 %, strategy: {rule: gas_demand, demand: 500 m3/h}}
          cookers: {type: gas_load, node: village, demand: 500 m3/h}
        """;

    private static readonly string Triangle = Matpower(
        Bus(1, 3) + Bus(2, 1) + Bus(3, 1, demand: 90) + Bus(4, 1, demand: 30),
        Generator(1, most: 200),
        Line(1, 2, rating: 50, emergency: 100)
            + Line(2, 3, rating: 150)
            + Line(1, 3, rating: 90, emergency: 125)
            + Line(3, 4)
    );

    // Without one side of the triangle, the other carries all 120 MW. That is within one emergency rating, and past the other.
    [Fact]
    public void RanksLostLoadFirstAndJudgesByEmergencyRatings()
    {
        using var run = new Flowed(Triangle, "--n-1 --dc");
        Assert.Equal(
            ["4 split", "3 violations", "1 harmless", "2 harmless"],
            run.Rows("outages").Select(row => $"{row["outage"]} {row["status"]}")
        );
        Near.Equal([30, 0, 0, 0], run.Column("outages", "unserved_mw"));
        Near.Equal([48, 120, 96, 96], run.Column("outages", "max_loading_percent"));
        Near.Equal([0, 0.2, 0, 0], run.Column("outages", "severity"));
        var broken = Assert.Single(run.Rows("outage_violations"));
        Assert.Equal(
            ["3", "line_overload", "1", "100"],
            [broken["outage"], broken["kind"], broken["element"], broken["limit"]]
        );
        Assert.Contains("cuts off bus 4; 30 MW unserved", run.Process.Output);
    }

    [Fact]
    public void ALimitThatIsBrokenAlreadyCountsOnlyWhereItGetsWorse()
    {
        using var run = new Flowed(Triangle.Replace(Line(3, 4), Line(3, 4, rating: 20)), "--n-1 --dc");
        Assert.Equal([1, 2], [run["outages.violations"], run["outages.harmless"]]);
        Assert.Contains("broken already, such as line_overload at 4 (30 MVA against 20)", run.Process.Errors);
    }

    // A line of reactance x brings a load at most V² / 2x: 125 MW over the weak line, and 500 MW over the strong one.
    [Fact]
    public void AnOutageWithNoSolutionComesFirstAndHasNoFigures()
    {
        var file = Matpower(
            Bus(1, 3) + Bus(2, 1, demand: 150),
            Generator(1, most: 200),
            Line(1, 2, x: 0.4) + Line(1, 2, x: 0.1)
        );
        using var run = new Flowed(file, "--n-1");
        var rows = run.Rows("outages");
        Assert.Equal(
            ["2", "no_solution", "", ""],
            [rows[0]["outage"], rows[0]["status"], rows[0]["unserved_mw"], rows[0]["min_vm_pu"]]
        );

        // V⁴ − V² + (x·P)² = 0
        Near.Equal(Math.Sqrt(0.5 + Math.Sqrt(0.25 - (0.15 * 0.15))), rows[1].Number("min_vm_pu"));
    }

    [Fact]
    public void AnIslandIsBalancedByItsLargestPlantAndLacksWhatItsPlantsCannotGive()
    {
        var file = Matpower(
            Bus(1, 3) + Bus(2, 2) + Bus(3, 2, demand: 100),
            Generator(1, most: 200) + Generator(2, most: 10, output: 10) + Generator(3, most: 70, output: 40),
            Line(1, 2) + Line(2, 3)
        );
        using var run = new Flowed(file, "--n-1");
        Near.Equal([30, 20], run.Column("outages", "unserved_mw"));
        var changes = run.Rows("outage_changes").FindAll(row => row["outage"] == "1");
        Assert.Equal(["bus 1", "bus 3"], changes.Select(row => row["asset"]));
        Near.Equal([-50, 50], [.. changes.Select(row => row.Number("change_mw"))], Close);
    }

    // Bus 1 gives 40 of its 100 MW and bus 2 gives 10 of its 40, so they have 60 and 30 MW of room for the lost 45.
    [Fact]
    public void PlantsMakeUpForOneThatIsCutOffInProportionToTheirRoom()
    {
        var file = Matpower(
            Bus(1, 3) + Bus(2, 2, demand: 95) + Bus(3, 2),
            Generator(1, most: 100) + Generator(2, most: 40, output: 10) + Generator(3, most: 50, output: 45),
            Line(1, 2) + Line(2, 3)
        );
        using var run = new Flowed(file, "--n-1");
        var changes = run.Rows("outage_changes").FindAll(row => row["outage"] == "2");
        Near.Equal([30, 15, -45], [.. changes.Select(row => row.Number("change_mw"))], Close);
    }

    // The narrow pipe alone brings 300 · √(50² − 30²) = 12,000 m³/h, or 60 of the 100 MW. Power-to-gas draws 10 MW.
    [Theory]
    [InlineData("--n-1")]
    [InlineData("--n-1 --optimal")]
    public void AnOutageOnOneNetworkShowsOnTheOther(string flags)
    {
        using var run = new Flowed(Coupled, flags);
        Assert.Equal(
            ["booster split", "spur split", "wide curtailment", "narrow harmless"],
            run.Rows("outages").Select(row => $"{row["outage"]} {row["status"]}")
        );
        Near.Equal(40, run.Outage("wide").Number("gas_plant_loss_mw"), 1e-4);
        Near.Equal(100, run.Outage("booster").Number("gas_plant_loss_mw"), Close);
        Near.Equal(500, run.Outage("spur").Number("power_to_gas_loss_m3_h"), Close);
        Near.Equal(500, run.Outage("spur").Number("gas_shortage_m3_h"), Close);
        var diesel = run.Rows("outage_changes").Single(row => row["outage"] == "wide" && row["asset"] == "diesel");
        Near.Equal(40, diesel.Number("change_mw"), 1e-4);

        // Diesel gives 70 MW, and power-to-gas stops before any load is shed.
        Near.Equal(20, run.Outage("booster").Number("unserved_mw"), Close);
    }

    // The optimum fills both lines. A new one would steer round the outage, and hide that one line then carries it all.
    [Fact]
    public void AnOptimalDispatchIsHeldWhenALineIsLost()
    {
        const string Line = "{from: a, to: b, reactance: 0.1 pu, capacity: 40 MW, emergency_capacity: 50 MW}";
        var yaml = Cases.Yaml(
            steps: 1,
            """
            cheap: {type: thermal, bus: a, capacity: 200 MW, cost: 10 $/MWh}
            dear: {type: thermal, bus: b, capacity: 200 MW, cost: 30 $/MWh}
            town: {type: load, bus: b, demand: 100 MW}
            """,
            power: $"{{buses: [a, b], lines: {{one: {Line}, two: {Line}}}}}"
        );
        using var run = new Flowed(yaml, "--n-1 --optimal --dc");
        Near.Equal([160, 160], run.Column("outages", "max_loading_percent"), Close);
    }

    [Fact]
    public void ALostLinkLeavesItsFarSideShort()
    {
        var yaml = Cases.Yaml(
            steps: 2,
            """
            grid: {type: grid, bus: a, price: 10 $/MWh}
            engine: {type: thermal, bus: b, capacity: 25 MW, cost: 90 $/MWh}
            town: {type: load, bus: b, demand: 40 MW}
            """,
            power: "{buses: [a, b], links: {cable: {from: a, to: b, capacity: 50 MW}}}"
        );
        using var run = new Flowed(yaml, "--n-1");
        Assert.Equal("shortage", run.Outage("cable")["status"]);
        Near.Equal(15, run.Outage("cable").Number("unserved_mw"), Close);
    }

    [Theory]
    [InlineData("data/power/case118.m", "--q-limits")]
    [InlineData("data/gas/gaslib/GasLib-40.net", "")]
    [InlineData("cases/dispatch/case.yaml", "--optimal")]
    public void TheNumberOfWorkersChangesNothing(string input, string flags)
    {
        using var one = new Flowed(Places.Reference(input), $"--n-1 --workers 1 {flags}");
        using var many = new Flowed(Places.Reference(input), $"--n-1 --workers 5 {flags}");
        string[] files = ["outages.csv", "outage_violations.csv", "outage_changes.csv", "summary.json"];
        Assert.All(files, file =>
            Assert.Equal(
                File.ReadAllText(Path.Combine(one.Folder, file)),
                File.ReadAllText(Path.Combine(many.Folder, file))
            )
        );
    }

    [Theory]
    [InlineData("--workers 2")]
    [InlineData("--cluster redis://127.0.0.1:6379")]
    public void WorkersNeedOutages(string flags)
    {
        using var run = new Flowed(Triangle, flags, exitCode: 2);
        Assert.Contains("Add --n-1", run.Process.Errors);
    }
}
