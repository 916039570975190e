using IesActors.Model.Dispatching;
using IesActors.Model.Stepping;
using IesActors.Studies.Dispatching;
using IesActors.Studies.Planning;
using IesActors.Tests.Dispatching;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Batteries;

/// <summary>A battery's ratings, cycle cost and standing loss, by hand calculation in each study.</summary>
public class BatteryTests
{
    private const string TwoHours = "ess: {type: battery, bus: b, power: 2 MW, duration: 1.5 h";

    [Fact]
    public void OnePowerRatesBothDirectionsAndGivesTheCapacity()
    {
        var run = new Simulated(
            Cases.Yaml(
                4,
                $$"""
                town: {type: load, bus: b, demand: {{Megawatts(0, 0, 5, 5)}} }
                wind: {type: wind_farm, bus: b, available: {{Megawatts(5, 5, 0, 0)}} }
                {{TwoHours}}, investment: {a: {cost: 7 $/MWh, life: 1 a, interest: 0 %}, b: {cost: 100 $/MW, life: 1 a, interest: 0 %} } }
                """
            )
        );
        Near.Equal([2, 3, 1, 0], run.Column("battery", "level_mwh"));
        Near.Equal((3 * 7) + (2 * 100), run["economics.annual_annuities"]);
    }

    // 1 MWh bought at 10 $ gives 0.8 MWh, which is worth 40 $. That pays while the cycle cost is under 30 / 0.8 = 37.5 $/MWh.
    [Theory]
    [InlineData("optimal dispatch", 37, 50 + 10 - 40 + (0.8 * 37))]
    [InlineData("optimal dispatch", 38, 50)]
    [InlineData("optimal rule", 37, 50 + 10 - 40 + (0.8 * 37))]
    [InlineData("optimal rule", 38, 50)]
    [InlineData("plan", 37, 50 + 10 - 40 + (0.8 * 37))]
    [InlineData("plan", 38, 50)]
    public void TheCycleCostIsPaidOnWhatReachesTheBus(string study, double cost, double total)
    {
        var assets = $$"""
            town: {type: load, bus: b, demand: {{Megawatts(0, 1)}} }
            grid: {type: grid, bus: b, price: {{Prices(10, 50)}} }
            ess: {type: battery, bus: b, power: 1 MW, duration: 1 h, discharge_efficiency: 80 %, cycle_cost: {{cost}} $/MWh, strategy: {rule: optimal} }
            """;
        var summary = study switch
        {
            "optimal dispatch" => Run(2, assets).Summary,
            "optimal rule" => new Simulated(Cases.Yaml(2, assets)).Summary,
            _ => new Planned(Planned.Yaml(2, assets)).Summary,
        };
        Near.Equal([total, total], [summary["total_cost"], summary["costs.power_operation"]], 1e-7);
    }

    // At 42 $ the price less the cycle cost is under the threshold, and at 50 $ it is over.
    [Fact]
    public void TheSurplusRuleAddsTheCycleCostToItsThreshold()
    {
        var run = new Simulated(
            Cases.Yaml(
                2,
                $$"""
                town: {type: load, bus: b, demand: 1 MW}
                grid: {type: grid, bus: b, price: {{Prices(42, 50)}} }
                {{TwoHours}}, initial_level: 100 %, cycle_cost: 5 $/MWh, strategy: {discharge_above: 40 $/MWh} }
                """
            )
        );
        Near.Equal([0, 1], run.Column("battery", "discharge_mw"));
        Near.Equal([5, 47, -45], [run["assets.ess.running_cost"], run["total_cost"], run["assets.ess.store_gain"]]);
    }

    // Two hours leave 0.81 of the level. The rule lets it sink below its lowest level, and then draws nothing from it.
    [Theory]
    [InlineData("")]
    [InlineData("\ndispatch: {method: optimal, window: 2 h, commit: 2 h}")]
    public void UnderARuleTheStandingLossTakesItBelowItsLowestLevel(string dispatch)
    {
        var run = new Simulated(
            Cases.Yaml(
                3,
                """
                town: {type: load, bus: b, demand: 1 MW}
                grid: {type: grid, bus: b, price: 10 $/MWh}
                ess: {type: battery, bus: b, capacity: 10 MWh, initial_level: 100 %, min_level: 60 %, standing_loss: 10 %/h, strategy: {rule: surplus} }
                """,
                step: "2 h"
            ) + dispatch
        );
        Near.Equal([6.1, 6.1 * 0.81, 6.1 * 0.81 * 0.81], run.Column("battery", "level_mwh"));
        Near.Equal(10 - 2 - (6.1 * 0.81 * 0.81), run["assets.ess.standing_loss_mwh"]);
    }

    // Of 10 MWh bought at 10 $, 8.1 are left two hours later. Waiting an hour to buy at 20 $ would leave 9.
    [Theory]
    [InlineData("dispatch")]
    [InlineData("ddp")]
    [InlineData("direct")]
    public void AScheduleWeighsTheStandingLoss(string study)
    {
        var assets = $$"""
            grid: {type: grid, bus: b, price: {{Prices(10, 20, 100)}} }
            ess: {type: battery, bus: b, power: 10 MW, duration: 1 h, standing_loss: 10 %/h}
            """;
        var options = new PlanOptions { Method = study == "ddp" ? PlanMethod.Ddp : PlanMethod.Direct };
        var summary =
            study == "dispatch" ? Run(3, assets).Summary : new Planned(Planned.Yaml(3, assets), options).Summary;

        // It tops up the 1 MWh that is lost in the second hour, and sells 9.
        Near.Equal([100 + 20 - 900, 100 + 20 - 900], [summary["total_cost"], summary["lower_bound"]], 1e-6);
    }

    // Staying at 10 MWh takes 1 MW all the time, in steps as in a stage of 50 hours.
    [Fact]
    public void HoldingALevelCostsTheSameInStepsInAnOutlookAndInAPlan()
    {
        const string Assets = """
            grid: {type: grid, bus: b, price: 7 $/MWh}
            ess: {type: battery, bus: b, capacity: 10 MWh, power: 1.5 MW, min_level: 100 %, standing_loss: 10 %/h}
            """;
        Near.Equal(700, Run(100, Assets, dispatch: "window: 4 h, commit: 4 h")["total_cost"], 1e-7);
        Near.Equal(700, new Planned(Planned.Yaml(2, Assets, blocks: "[20 h, 30 h]"))["total_cost"], 1e-7);
    }

    [Fact]
    public void EnergyAndMoneyAreConserved() => Seeded.Check(30, random =>
        {
            const int Steps = 24;
            List<double> Varying(double low, double high) =>
                [.. Enumerable.Range(0, Steps).Select(_ => random.Between(low, high))];
            var prices = Varying(-20, 100);
            var loss = random.Between(0, 0.05);
            var hours = random.Pick(0.25, 1, 3);
            var rule = random.Pick("", ", strategy: {rule: surplus}", ", strategy: {rule: optimal}");
            var run = new Simulated(
                Cases.Yaml(
                    Steps,
                    $$"""
                    town: {type: load, bus: b, demand: 3 MW}
                    wind: {type: wind_farm, bus: b, available: {{Cases.Values("MW", Varying(0, 6))}} }
                    grid: {type: grid, bus: b, price: {{Cases.Values("$/MWh", prices)}} }
                    {{TwoHours}}, initial_level: 50 %, min_level: {{random.Pick(
                        0,
                        0.4
                    )}}, charge_efficiency: 90 %, discharge_efficiency: 80 %, standing_loss: {{loss}} 1/h, cycle_cost: 4 $/MWh{{rule}} }
                    """,
                    step: $"{hours} h"
                ) + random.Pick("", "\ndispatch: {method: optimal, window: 6 h, commit: 3 h}")
            );
            var charge = run.Column("battery", "charge_mw");
            var discharge = run.Column("battery", "discharge_mw");
            var level = 1.5;
            foreach (var (step, after) in run.Column("battery", "level_mwh").Index())
            {
                level =
                    (level * Math.Pow(1 - loss, hours)) + (hours * ((0.9 * charge[step]) - (discharge[step] / 0.8)));
                Near.Equal(level, after, 1e-6);
                Assert.InRange(charge[step] + discharge[step], 0, 2 + 1e-6);
            }

            var stored = hours * ((0.9 * charge.Sum()) - (discharge.Sum() / 0.8));
            Near.Equal(level - 1.5, stored - run["assets.ess.standing_loss_mwh"], 1e-6);
            var bought = run.Column("grid", "import_mw").Zip(run.Column("grid", "export_mw"), (a, b) => a - b);
            var paid = bought.Zip(prices, (power, price) => power * price).Sum();
            Near.Equal(hours * (paid + (4 * discharge.Sum())), run["total_cost"], 1e-6);
        });

    // Each MWh moved saves 90 $ up to the load of 4 MW, and the whole size costs 20 $.
    [Theory]
    [InlineData("power: 10 MW, duration: 1 h", "power", 0.4)]
    [InlineData("power: 10 MW, duration: 0.5 h", "power", 0.8)]
    [InlineData("power: 10 MW, capacity: 5 MWh", "power", 0.4)]
    [InlineData("power: 5 MW, capacity: 10 MWh", "capacity", 0.4)]
    [InlineData("capacity: 10 MWh", "capacity", 0.4)]
    [InlineData("max_charge: 20 MW, capacity: 5 MWh", "max_charge", 0.2)]
    [InlineData("max_discharge: 10 MW, capacity: 5 MWh", "max_discharge", 0.4)]
    public void EachSizeKeyMayBeAVariable(string sizes, string key, double expected)
    {
        var (multiple, cost) = Sized(
            $$"""
            town: {type: load, bus: b, demand: {{Megawatts(0, 4)}} }
            grid: {type: grid, bus: b, price: {{Prices(10, 100)}}, max_export: 0 MW}
            ess: {type: battery, bus: b, {{sizes}} }
            """,
            key
        );
        Near.Equal([expected, 40 + (20 * expected)], [multiple, cost], 1e-7);
    }

    // Room for 3 MW over an hour takes 30 % of the size, whether the power or the energy is the limit.
    [Theory]
    [InlineData("power: 10 MW, capacity: 5 MWh", "power")]
    [InlineData("power: 5 MW, capacity: 10 MWh", "capacity")]
    public void ReserveFollowsAVariableSize(string sizes, string key)
    {
        var (multiple, _) = Sized(
            $"ess: {{type: battery, bus: b, {sizes} }}",
            key,
            "reserves: {down: {direction: down, amount: 3 MW, duration: 1 h, shortfall_cost: 500 $/MWh}}"
        );
        Near.Equal(0.3, multiple, 1e-7);
    }

    [Theory]
    [InlineData("power: 1 MW, max_charge: 1 MW", "max_charge: This has no effect beside 'power'")]
    [InlineData("power: 1 MW, duration: 1 h, capacity: 1 MWh", "duration: This has no effect beside 'capacity'")]
    [InlineData("duration: 1 h", "'power' is missing")]
    [InlineData("standing_loss: 1 %/h", "standing_loss: This has no effect without a 'capacity'")]
    [InlineData("capacity: 1 MWh, standing_loss: 1 %", "such as 0.1 %/h")]
    [InlineData("capacity: 1 MWh, cycle_cost: -1 $/MWh", "zero or more")]
    public void KeysThatDoNotFitAreRefused(string keys, string message) =>
        Assert.Contains(
            message,
            Assert.Single(Cases.Problems(Cases.Yaml(1, $"ess: {{type: battery, bus: b, {keys}}}"))).ToString(),
            StringComparison.Ordinal
        );

    private static (double Multiple, double Cost) Sized(string assets, string key, string more = "")
    {
        var system = Cases.Source(Scheduled.Yaml(2, assets, more: more)).Load(Study.Simulate);
        var window = new WindowBuilder(new WindowContext(system, new Offer[system.Roster.Slots.Length]));
        var multiple = window.VarySize("ess", key, least: 0, most: 1, cost: 20);
        window.Build([new(system, 0, 1, IsStep: true), new(system, 1, 1, IsStep: true)]);
        using var solver = new WindowSolver(window, 2, gap: 0, timeLimit: null, TestContext.Current.CancellationToken);
        solver.Solve(start: null);
        return (solver.Values[multiple], solver.Bound);
    }
}
