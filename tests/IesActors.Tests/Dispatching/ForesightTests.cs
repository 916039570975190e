using IesActors.Input.Binding;
using IesActors.Input.TimeSeries;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Dispatching;

public class ForesightTests
{
    private const string Battery = "ess: {type: battery, bus: b, capacity: 1 MWh, charge_efficiency: 50 %}";

    // Expecting wind, the operator does not charge at 10 $, and buys at 90 $ in the calm. Knowing better, they pay 20 $.
    [Theory]
    [InlineData("", 20)]
    [InlineData(", forecast: {values: [0, 1]}", 90)]
    [InlineData(", forecast: {values: [0, 0]}", 20)]
    public void AScheduleFollowsTheForecastAndTheStepWhatHappens(string forecast, double cost)
    {
        var run = Run(
            2,
            $$"""
            town: {type: load, bus: b, demand: {{Megawatts(0, 1)}} }
            wind: {type: wind_farm, bus: b, available: {values: [0, 0], unit: MW{{forecast}} } }
            grid: {type: grid, bus: b, price: {{Prices(10, 90)}}, max_export: 0 MW}
            {{Battery}}
            """
        );
        Near.Equal([cost, 0], [run["total_cost"], run["assets.wind.generated_mwh"]]);
    }

    [Fact]
    public void AForecastMayBeAnotherColumnAndIsChecked()
    {
        string Case(string column) =>
            Yaml(
                2,
                $$"""
                town: {type: load, bus: b, demand: {file: load.csv, column: real, unit: kW, forecast: {{column}} } }
                grid: {type: grid, bus: b, price: {{Prices(10, 90)}}, max_export: 0 MW}
                {{Battery}}
                """
            );

        var file = Cases.File("load.csv", "real,ahead\n0,0\n1000,500\n");
        Near.Equal(10 + 45, new Simulated(Case("ahead"), file)["total_cost"]);
        Assert.Contains("ahed", Assert.Single(Cases.Problems(Case("ahed"), file)).Message);
    }

    // A battery charged ahead of the outage would save 1000 − 20 $. Once the plant is down, its return is known.
    [Fact]
    public void AnOutageComesUnannounced()
    {
        string Case(string capacity) =>
            Yaml(
                4,
                $"town: {{type: load, bus: b, demand: 1 MW}}\ncoal: {{type: thermal, bus: b, capacity: {capacity}, cost: 10 $/MWh}}\n{Battery}"
            );

        var source = Cases.Source(Case("9 MW"));
        var outage = new Adjustments { Perturbations = { ["assets.coal"] = (_, _) => new Series([1, 1, 0, 1]) } };
        var surprised = new Simulated(
            source.Load(Study.Simulate, adjustments: outage, baseline: source.Load(Study.Simulate))
        );
        Near.Equal([1030, 2], [surprised["total_cost"], surprised["windows"]]);
        Near.Equal(50, new Simulated(Case(Megawatts(9, 9, 0, 9)))["total_cost"]);
    }
}
