using System.Text.Json.Nodes;
using IesActors.Tests.Schedules;

namespace IesActors.Tests.Importing;

public sealed class PglibUcTests : IDisposable
{
    private static readonly string Instance = File.ReadAllText(SyntheticFiles.Pglib);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // Hours 2 and 3 need the peaker, and its minimum time keeps it on in hour 4. It starts cold, after 4 h off.
    // steady 4 × 150, base 1600 + 3500 + 3500 + 1000, peaker 1500 + 2000 + 1000, and the start 300.
    [Fact]
    public void TheLeastCostIsThatFoundByHand()
    {
        var run = new Simulated(Load(Instance));
        Near.Equal(15_000, run["total_cost"]);
        Near.Equal([0, 30, 40, 20], run.Column("thermal", "output_mw", "peaker"), 1e-7);
        Assert.Equal(1, run["windows"]);
        Assert.Empty(run.Case.Warnings);
    }

    [Fact]
    public void DemandThatCannotBeMetHasNoSolution() =>
        Assert.Null(SyntheticFiles.TrySimulate(Load(Instance.Changed("190, 200", "190, 241"))));

    [Fact]
    public void AChangeAppliesToTheImportedCase() =>
        Near.Equal(15_000 + 400, new Simulated(Load(Instance, "assets.steady.cost=25 $/MWh"))["total_cost"]);

    [Theory]
    [InlineData("\"time_periods\": 4,", "\"time_periods\": 4", 3, "not valid JSON")]
    [InlineData("\"time_periods\": 4", "\"time_periods\": 5", 3, "4 values, and 'time_periods' is 5")]
    [InlineData("190, 200", "190, null", 3, "demand, value 3: Expected a number")]
    [InlineData("190, 200", "-190, 200", 3, "out of range")]
    [InlineData("\"reserves\"", "\"reserve\"", 1, "reserves: This is missing")]
    [InlineData("\"must_run\": 0", "\"must_run\": 2", 7, "base.must_run: Expected 0 or 1")]
    [InlineData("\"power_output_minimum\": 50", "\"power_output_minimum\": 160", 7, "above the 'power_output_maximum'")]
    [InlineData("\"ramp_startup_limit\": 50", "\"ramp_startup_limit\": 49", 8, "below the 'power_output_minimum'")]
    [InlineData("\"time_up_minimum\": 2", "\"time_up_minimum\": 2.5", 9, "whole number")]
    [InlineData("\"time_down_t0\": 0", "\"time_down_t0\": 3", 10, "since 'unit_on_t0' is 1")]
    [InlineData("\"power_output_t0\": 80", "\"power_output_t0\": 151", 10, "above the 'power_output_maximum'")]
    [InlineData("\"cost\": 2000", "\"cost\": 2300", 12, "not convex at 100 MW")]
    [InlineData("\"mw\": 150", "\"mw\": 149", 12, "runs from 50 to 149 MW")]
    [InlineData("\"mw\": 100", "\"mw\": 40", 12, "piecewise_production.2.mw")]
    [InlineData("\"cost\": 300", "\"cost\": 99", 19, "must not cost less")]
    [InlineData("\"lag\": 1", "\"lag\": 2", 19, "No entry prices a start after 1 h")]
    [InlineData("\"peaker\": {", "\"base\": {", 14, "given twice")]
    [InlineData("\"wind\": {", "\"base\": {", 32, "is taken at")]
    [InlineData("[10, 0, 0, 0]", "[10, 1, 0, 0]", 32, "Value 2 is 1")]
    public void AFaultNamesItsLine(string piece, string replacement, int line, string message)
    {
        var problem = Assert.Single(
            Assert.Throws<InputException>(() => Load(Instance.Changed(piece, replacement))).Problems
        );
        Assert.Equal(new Location(_scratch["uc.json"], line), problem.Where);
        Assert.Contains(message, problem.Message);
    }

    // The middle point lies half a cent above the line from the first to the last, so base costs 25 $ for each MW: 150 $ more in hour 1.
    [Fact]
    public void ACurveThatIsConvexButForRoundingIsTaken() =>
        Near.Equal(15_150, new Simulated(Load(Instance.Changed("\"cost\": 2000", "\"cost\": 2250.005")))["total_cost"]);

    [Fact]
    public void WhatIsNotUsedOrIsRenamedIsSaid()
    {
        var text = Instance
            .Changed("\"time_periods\"", "\"storage_units\": {}, \"time_periods\"")
            .Changed("\"lag\": 2", "\"fuel\": 1, \"lag\": 2")
            .Changed("\"wind\": {", "\"demand\": {")
            .Replace("\"steady\"", "\"no.1\"");
        var run = new Simulated(Load(text));
        Assert.Equal(["base", "demand", "demand_", "no_1", "peaker"], run.Case.Assets.Select(asset => asset.Name));
        Assert.Contains(run.Case.Warnings, warning =>
            warning.EndsWith("not used: storage_units, fuel.", StringComparison.Ordinal)
        );
        Assert.Equal(3, run.Case.Warnings.Count);
        Near.Equal(15_000, run["total_cost"]);
    }

    [Fact]
    public void ACaseInJsonStaysACase()
    {
        var text = """
            {"format": 1, "time": {"start": "2026-01-01T00:00Z", "step": "1 h", "steps": 1}, "power": {"buses": ["b"]},
             "assets": {"thermal_generators": {"type": "grid", "bus": "b"}}}
            """;
        Assert.Equal("grid", Assert.Single(Load(text).Assets).Type);
    }

    // Counts from the library's own description of its instances.
    [Theory]
    [InlineData("rts_gmlc/2020-01-27", 73)]
    [InlineData("ca/2014-09-01_reserves_3", 610)]
    [InlineData("ferc/2015-01-01_hw", 934)]
    public void ThePublishedInstancesAreReadWithoutLoss(string name, int units)
    {
        var system = SyntheticFiles.Load(Places.Reference($"data/pglib-uc/{name}.json"));
        Assert.Equal(units, system.Assets.Count(asset => asset.Type == "thermal"));
        Assert.Empty(system.Warnings);
    }

    [Theory]
    [InlineData(8, 8)]
    [InlineData(4, 1)]
    public void SchedulesOfRandomInstancesKeepEveryRule(int window, int commit)
    {
        string[] dispatch = ["dispatch.gap=2 %", $"dispatch.window={window} h", $"dispatch.commit={commit} h"];
        var solved = 0;
        Seeded.Check(40, random =>
        {
            var text = RandomInstance(random).ToJsonString();

            // Initial states may leave the first hour short.
            if (SyntheticFiles.TrySimulate(Load(text, dispatch)) is { } run)
            {
                PglibChecker.Check(text, run.Schedule()).AssertValid();
                solved++;
            }
        });
        Assert.InRange(solved, 25, int.MaxValue);
    }

    private static JsonObject RandomInstance(Random random)
    {
        const int Hours = 8;
        JsonArray Series(double low, double high) =>
            [.. Enumerable.Range(0, Hours).Select(_ => (JsonNode)random.Between(low, high))];

        var units = new JsonObject();
        for (var i = 0; i < 7; i++)
        {
            units[$"unit {i}"] = RandomUnit(random);
        }

        var wind = new JsonObject
        {
            ["power_output_minimum"] = Series(0, 5),
            ["power_output_maximum"] = Series(30, 120),
        };
        return new()
        {
            ["time_periods"] = Hours,
            ["demand"] = Series(90, 170),
            ["reserves"] = Series(0, 15),
            ["thermal_generators"] = units,
            ["renewable_generators"] = new JsonObject { ["wind"] = wind },
        };
    }

    private static JsonObject RandomUnit(Random random)
    {
        var least = random.Pick(0, 10, 20);
        var range = random.Pick(least > 0 ? 0 : 20, 30, 60);
        var isOn = random.Chance(0.6);
        var minDown = random.Next(1, 4);
        var curve = new JsonArray();
        var cost = random.Between(0, 600);
        var slope = random.Between(5, 40);
        var pieces = range == 0 ? 0 : random.Pick(1, 2, 5);
        for (var k = 0; k <= pieces; k++)
        {
            var width = range / Math.Max(1, pieces);
            curve.Add(new JsonObject { ["mw"] = least + (k * width), ["cost"] = cost });
            cost += width * slope;
            slope += random.Pick(0, 7);
        }

        var starts = Enumerable
            .Range(0, random.Next(1, 4))
            .Select(k => new JsonObject { ["lag"] = minDown + (2 * k), ["cost"] = 40 + (90 * k) });
        return new()
        {
            ["must_run"] = isOn && random.Chance(0.15) ? 1 : 0,
            ["power_output_minimum"] = least,
            ["power_output_maximum"] = least + range,
            ["ramp_up_limit"] = random.Pick(0, 12, 25, 25, 100, 100),
            ["ramp_down_limit"] = random.Pick(12, 25, 100),
            ["ramp_startup_limit"] = least + random.Pick(0, 15, 100),
            ["ramp_shutdown_limit"] = least + random.Pick(0, 15, 100),
            ["time_up_minimum"] = random.Pick(1, 1, 2, 4, 20),
            ["time_down_minimum"] = minDown,
            ["unit_on_t0"] = isOn ? 1 : 0,
            ["power_output_t0"] = isOn ? least + random.Between(0, range / 2.0) : 0,
            ["time_up_t0"] = isOn ? random.Next(1, 5) : 0,
            ["time_down_t0"] = isOn ? 0 : random.Next(1, 7),
            ["startup"] = new JsonArray([.. starts]),
            ["piecewise_production"] = curve,
        };
    }

    private Case Load(string text, params string[] assignments) =>
        SyntheticFiles.Load(_scratch.Write("uc.json", text), assignments);
}
