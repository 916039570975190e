using System.Text.RegularExpressions;
using CsCheck;
using IesActors.Tests.Simulating;

namespace IesActors.Tests.Dispatching;

/// <summary>Random systems with every asset type on both networks, at steps of 15 minutes to 3 hours.</summary>
public partial class DispatchPropertyTests
{
    [Fact]
    public void SchedulesConserveEnergyAndGasAndKeepTheirLimits() =>
        Seeded.Check(40, Gen.Select(Gen.Int[0, 1_000_000], Gen.Bool), draw =>
        {
            var random = new Random(draw.Item1);
            var yaml = Limited(random, Flexible(RandomSystems.Yaml(random, new Random(0)), keepsRules: draw.Item2));
            var run = new Simulated(
                yaml
                    + $"\ndispatch: {{method: optimal, {random.Pick("window: 999 h, commit: 999 h", "window: 6 h, commit: 3 h")}}}"
            );
            ConservationTests.AssertBalances(run, levelTolerance: 1e-4);

            // Only an asset's own rule can leave no way to keep a limit.
            Assert.All(run.Violations, violation =>
                Assert.True(draw.Item2 && violation.Reason is not null, $"{violation}")
            );
            Near.Equal(0, run["gas.balancing_m3"], 1e-3, "gas from the held node");
        });

    [Fact]
    public void SoDoSchedulesWithUnitsReservesAndOutages() => Seeded.Check(3, random =>
        {
            var yaml = Limited(random, Flexible(RandomSystems.Yaml(random, new Random(0)), keepsRules: false));
            string Unit() =>
                $"commitment: {{min_up: {random.Next(4)} h, min_down: {random.Next(4)} h, start_cost: {random.Next(200)} $, no_load_cost: {random.Next(60)} $/h, initially_on: false}}, ";
            yaml = yaml.Replace(
                    "coal: {",
                    $"coal: {{min_output: 2 MW, ramp_up: 3 MW/h, {Unit()}",
                    StringComparison.Ordinal
                )
                .Replace("ccgt: {", $"ccgt: {{min_output: 4 MW, {Unit()}", StringComparison.Ordinal)
                .Replace("ptg2: {", $"ptg2: {{min_load: 30 %, {Unit()}", StringComparison.Ordinal);
            var run = new Simulated(
                yaml
                    + $"\ndispatch: {{method: optimal, gap: 2 %, security: n-1, {random.Pick("window: 999 h, commit: 999 h", "window: 9 h, commit: 3 h")}}}"
                    + "\nreserves: {up: {amount: 3 MW, shortfall_cost: 90 $/MWh}, down: {direction: down, amount: 1 MW, shortfall_cost: 20 $/MWh}}"
            );
            ConservationTests.AssertBalances(run, levelTolerance: 1e-4);
            Assert.Empty(run.Violations);
            Assert.InRange(run["gap"], 0, double.MaxValue);
            var on = run.Column("thermal", "on");
            foreach (var (step, output) in run.Column("thermal", "output_mw").Index())
            {
                Assert.InRange(output, (2 * on[step]) - 1e-6, (6 * on[step]) + 1e-6);
            }
        });

    // Rules know no final levels, so the schedule is held to those that they happen to reach.
    [Fact]
    public void OneWindowNeverCostsMoreThanFeasibleRules()
    {
        var compared = 0;
        Seeded.Check(60, Gen.Int[0, 1_000_000], seed =>
        {
            var yaml = Flexible(RandomSystems.Yaml(new Random(seed), new Random(0)), keepsRules: false)
                .Replace("initial_level: 50 %", "initial_level: 50 %, final_level: 0 %", StringComparison.Ordinal);
            var rules = new Simulated(yaml);
            var isFeasible =
                rules.Violations.Count == 0
                && rules["power.dumped_mwh"] == 0
                && rules.Column("nodes", "balancing_m3_h").All(flow => Math.Abs(flow) < 1e-3);
            if (isFeasible)
            {
                var optimal = new Simulated(
                    yaml + "\ndispatch: {method: optimal, window: 999 h, commit: 999 h, gap: 1e-5}"
                );
                Assert.InRange(
                    optimal["total_cost"],
                    double.MinValue,
                    rules["total_cost"] + (1e-4 * Math.Abs(rules["total_cost"])) + 1e-3
                );
                Assert.False(
                    optimal["lower_bound"] < optimal["total_cost"] - (1e-4 * Math.Abs(optimal["total_cost"])) - 1e-3
                );
                compared++;
            }
        });
        Assert.InRange(compared, 15, int.MaxValue);
    }

    // Shortages get a price, and nothing must run, so that a dispatch always exists.
    internal static string Flexible(string yaml, bool keepsRules)
    {
        yaml = MustRun().Replace(yaml, "");
        return (keepsRules ? yaml : Strategy().Replace(yaml, ""))
            .Replace("power:\n", "power:\n  shortage_cost: 2000 $/MWh\n", StringComparison.Ordinal)
            .Replace("gas:\n", "gas:\n  shortage_cost: 5 $/m3\n", StringComparison.Ordinal)
            .Replace("speed: 60 km/h", "speed: 60 km/h, gas_price: 0.5 $/m3", StringComparison.Ordinal);
    }

    internal static string Limited(Random random, string yaml)
    {
        yaml = Line().Replace(yaml, line => $"{line.Value}, capacity: {random.Between(3, 25)} MVA");
        yaml = Pipe().Replace(yaml, pipe => $"{pipe.Value}, capacity: {random.Between(300, 4000)} m3/h");
        return FreeNode()
            .Replace(yaml, node =>
                $"{node.Groups[1].Value}: {{min_pressure: {random.Between(15, 29)} bar, max_pressure: 45 bar}}"
            );
    }

    [GeneratedRegex(@", min_output: 2 MW|, min_rate: 200 m3/h")]
    private static partial Regex MustRun();

    [GeneratedRegex(@", strategy: \{([^{}]|\{[^{}]*\})*\}")]
    private static partial Regex Strategy();

    [GeneratedRegex(@"reactance: [\d.]+ pu")]
    private static partial Regex Line();

    [GeneratedRegex(@"conductance: [\d.]+ m3/h/bar")]
    private static partial Regex Pipe();

    [GeneratedRegex(@"\b(n\d): \{\}")]
    private static partial Regex FreeNode();
}
