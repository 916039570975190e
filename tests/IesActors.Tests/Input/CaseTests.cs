using IesActors.Input.Files;
using IesActors.Model.Assets.Batteries;

namespace IesActors.Tests.Input;

public class CaseTests
{
    [Fact]
    public void ReportsEveryErrorWithItsLineAndTheNearestName()
    {
        var problems = Cases.Problems(
            """
            format: 1
            time: {start: 2026-01-01T00:00Z, step: 1 h, steps: 2}
            power: {buses: [town, farm]}
            assets:
              homes: {type: load, bus: twon, demand: 5 MW}
              ess: {type: batery, bus: town}
              mill: {type: load, bus: farm, demnd: 1 MW}
              coal: {type: thermal, bus: farm, capacity: 80, cost: 9 $/MWh}
              homes: {type: load, bus: town, demand: 5 MW}
            asets: {}
            """
        );
        Assert.Equal([5, 6, 7, 8, 9, 10], problems.Select(problem => problem.Where.Line));
        Assert.All(problems.Zip(["'town'", "'battery'", "'demand'", "MW", "twice", "'assets'"]), pair =>
            Assert.Contains(pair.Second, pair.First.Message)
        );
    }

    [Theory]
    [InlineData("e: {type: battery, bus: b, charge_efficiency: 90}", "up to 100 %")]
    [InlineData("e: {type: battery, bus: b, strategy: {discharge_above: 5 $/MWh}}", "no price")]
    [InlineData("e: {type: battery, bus: b, capacity: 1,5 MWh}", "unit is missing")]
    [InlineData("p: {type: power_to_gas, bus: b, capacity: 1 MW, efficiency: 70 %}", "'node' is missing")]
    [InlineData(
        "p: {type: power_to_gas, bus: b, capacity: 1 MW, efficiency: 70 %, delivers_to: p}",
        "No gas_tank or cng_fleet"
    )]
    [InlineData("r: {type: reservoir, max_volume: 1 hm3, initial_volume: 2 hm3}", "between")]
    [InlineData("r: {type: reservoir, max_volume: 1 hm3, initial_volume: 0 hm3, downstream: r}", "circle")]
    [InlineData("w: {type: wind_farm, bus: b, curtailed: {values: [-1], unit: MW}}", "'scale'")]
    [InlineData("w: {type: wind_farm, bus: b, available: 1 MW, hub_height: 80 m}", "no effect")]
    [InlineData("a.b: {type: load, bus: b, demand: 1 MW}", "dot")]
    [InlineData(
        "t: {type: gas_tank, capacity: 1 m3, investment: {x: {cost: 1 $/km, life: 1 a, interest: 0 %}}}",
        "$/m3"
    )]
    [InlineData("l: {type: load, bus: b", "not valid YAML")]
    public void RefusesWithTheFix(string asset, string hint) =>
        Assert.Contains(Cases.Problems(Cases.Yaml(1, asset)), problem =>
            problem.Message.Contains(hint, StringComparison.Ordinal)
        );

    [Fact]
    public void RefusesANewerFormat() =>
        Assert.Contains("newer release", Assert.Single(Cases.Problems("format: 2\nnovelty: 1")).Message);

    [Fact]
    public void AppliesAssignmentsAndMergeKeys()
    {
        var main = Cases.File(
            "case.yaml",
            Cases.Yaml(1, "one: &e {type: battery, bus: b, capacity: 1 MWh}\ntwo: {<<: *e, max_charge: 2 MW}")
        );
        CaseSource With(params string[] assignments) =>
            new(main, assignments, new BundledFiles(new Dictionary<string, CaseFile[]>()));

        var system = With(
                "assets.one.capacity=3 GWh",
                "assets.two.strategy.share=50 %",
                "power.buses.b.voltage=1.05 pu"
            )
            .Load(Study.Simulate);
        var (one, two) = ((Battery)system.Asset("one"), (Battery)system.Asset("two"));
        Assert.Equal(
            (3000, 1, 2, 0.5, 1.05),
            (
                one.Capacity.Value,
                two.Capacity.Value,
                two.MaxCharge,
                two.Strategy.Share,
                system.Power.Network.Buses[0].Voltage
            )
        );

        var error = Assert.Throws<InputException>(() =>
            With("assets.onee.capacity=1 MWh", "nonsense").Load(Study.Simulate)
        );
        Assert.Contains("Did you mean 'one'", error.Message);
        Assert.Contains("PATH=VALUE", error.Message);
    }

    [Fact]
    public void RefusesAnAliasBomb()
    {
        var levels = Enumerable
            .Range(1, 12)
            .Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 10))}]");
        Assert.Contains(
            "Aliases",
            Assert.Throws<InputException>(() => Cases.Source("a0: &a0 x\n" + string.Join('\n', levels))).Message
        );
    }

    [Fact]
    public void DamagedCasesLoadOrGiveAMessage()
    {
        var yaml = Simulating.RandomSystems.Yaml(new Random(3), new Random(1));
        Seeded.Check(400, random =>
        {
            var error = Record.Exception(() =>
                Cases.Source(random.Mutate(yaml, "{}[],:\n -*&!'\"#0e9")).Load(Study.Simulate)
            );
            Assert.True(error is null or InputException, $"{error}");
        });
    }
}
