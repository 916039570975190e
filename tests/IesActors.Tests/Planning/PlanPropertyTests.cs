using IesActors.Studies.Planning;

namespace IesActors.Tests.Planning;

public class PlanPropertyTests
{
    private static readonly PlanOptions Direct = new() { Method = PlanMethod.Direct, Gap = 1e-6 };

    [Fact]
    public void DdpAgreesWithTheDirectSolveAndBothPlansAreFeasible() => Seeded.Check(40, random =>
        {
            var system = new RandomPlan(random, pressures: false);
            var (ddp, direct) = (new Planned(system.Yaml()), new Planned(system.Yaml(), Direct));
            Assert.All(["ddp.lower_bound", "ddp.upper_bound", "total_cost", "lower_bound"], key =>
                Near.Equal(direct["total_cost"], ddp[key], 2e-6, key)
            );
            new PlanChecker(system, ddp).Check();
            new PlanChecker(system, direct).Check();
        });

    [Fact]
    public void WithSegmentsEverySchemeBracketsTheOptimumWithAFeasiblePlan() => Seeded.Check(16, random =>
        {
            var system = new RandomPlan(random, pressures: true);
            Planned[] plans =
            [
                new(system.Yaml(), Direct),
                new(system.Yaml()),
                new(system.Yaml(), new() { Scheme = PlanScheme.Paper }),
            ];
            foreach (var plan in plans)
            {
                new PlanChecker(system, plan).Check();
                Assert.InRange(
                    plans[0]["total_cost"],
                    plan["lower_bound"] * (1 - 1e-7),
                    plan["total_cost"] * (1 + 2e-6)
                );
            }

            Near.Equal(plans[0]["total_cost"], plans[1]["total_cost"], 1e-3);
        });

    [Fact]
    public void ASystemAMillionTimesLargerCostsAMillionTimesMore() => Seeded.Check(10, random =>
        {
            var seed = random.Next();
            var (small, large) = (
                new Planned(new RandomPlan(new Random(seed), false, 1e-3).Yaml()),
                new Planned(new RandomPlan(new Random(seed), false, 1e3).Yaml())
            );
            Near.Equal(large["total_cost"], 1e6 * small["total_cost"], 1e-8);
            Near.Equal(large["ddp.lower_bound"], 1e6 * small["ddp.lower_bound"], 2e-6);
        });

    // So many stores go to the interior point method. They move 300 MWh to the dear hour, where oil still sets the price.
    [Fact]
    public void SixHundredBatteriesSaveWhatOneLargeOneWould()
    {
        var batteries = Enumerable
            .Range(0, 600)
            .Select(i => $"\nb{i}: {{type: battery, bus: b, capacity: 0.5 MWh, max_charge: 1 MW}}");
        var plan = new Planned(
            Planned.Yaml(
                2,
                """
                town: {type: load, bus: b, demand: 1000 MW}
                oil: {type: thermal, bus: b, capacity: 2000 MW, cost: {values: [10, 50], unit: $/MWh}}
                """ + string.Concat(batteries)
            )
        );
        Near.Equal((1300 * 10) + (700 * 50), plan["total_cost"]);
        Near.Equal([10, 50], plan.Column("buses", "price_per_mwh"));
    }

    [Fact]
    public async Task AnInterruptionKeepsTheBestPlanSoFar()
    {
        var system = CaseSource.Open(Places.Example("three-bus")).Load(Study.Plan);
        using var interrupt = new CancellationTokenSource();
        using var stages = new LocalStages(system, CancellationToken.None);
        var control = new PlanControl
        {
            Stop = interrupt.Token,
            Interrupted = interrupt.Token,
            Report = progress =>
            {
                if (progress.Status.Contains("gap", StringComparison.Ordinal))
                {
                    interrupt.Cancel();
                }
            },
        };
        var result = await new Planner(system, new(), stages, Task.Run, control).Run();

        Assert.Equal("interrupted", result.Summary.Texts["stopped"]);
        Assert.InRange(
            Planner.RunLocally(system, Direct, TestContext.Current.CancellationToken).Summary["total_cost"],
            result.Summary["lower_bound"],
            result.Summary["total_cost"]
        );
        Assert.Contains(result.Summary.Warnings, warning => warning.Contains("may be wrong", StringComparison.Ordinal));
    }
}
