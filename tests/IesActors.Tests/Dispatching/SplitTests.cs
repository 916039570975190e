using IesActors.Grains;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Library;
using IesActors.Studies;
using IesActors.Studies.Dispatching.Splitting;
using IesActors.Studies.Simulating;
using IesActors.Tests.Simulating;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Dispatching;

public class SplitTests
{
    private const string InTwo = "window: 4 h, commit: 2 h, split: 6 h, overlap: 2 h";

    // An hour costs 150 $ from the grid, and 50 $ from the plant.
    private static string Town(string commitment) =>
        $$"""
            town: {type: load, bus: b, demand: 5 MW}
            grid: {type: grid, bus: b, price: 30 $/MWh, max_export: 0 MW}
            coal: {type: thermal, bus: b, capacity: 5 MW, min_output: 2 MW, cost: 10 $/MWh, commitment: {{{commitment}}} }
            """;

    [Fact]
    public void PartsBeginWithWindowsAndWarmUpBeforeThem()
    {
        var yaml = Yaml(20, Town(""), dispatch: "window: 6 h, commit: 3 h, split: 7 h, overlap: 4 h");
        Assert.Equal([new(0, 0, 9), new(3, 9, 15), new(9, 15, 20)], Part.Of(Cases.Source(yaml).Load(Study.Simulate)));
    }

    // The second part takes the plant to be on, but it owes its minimum time off until the seventh hour has passed.
    [Fact]
    public void AMinimumTimeHoldsAcrossASeam()
    {
        var run = Run(
            12,
            Town("min_down: 7 h, start_cost: 10 $, initially_on: false, initial_time: 0 h"),
            dispatch: InTwo
        );
        Near.Equal(
            [(7 * 150) + 10 + (5 * 50), 1, 10],
            [run["total_cost"], run["split.units_differing"], run["split.unit_difference_worth"]]
        );
        var seam = Assert.Single(Seams(run));
        Assert.Equal(["2026-01-01T06:00:00+00:00", "coal", "on"], seam.Labels);
        Assert.Equal([1, 0, 10], seam.Values);
        Assert.Empty(run.Summary.Warnings);
    }

    // No window is long enough to pay for a start, which the second part never had to make.
    [Fact]
    public void APartThatMisleadsIsNotFollowed()
    {
        var run = Run(12, Town("start_cost: 1000 $, initially_on: false"), dispatch: InTwo);
        Near.Equal([12 * 150, 3], [run["total_cost"], run["split.windows_searched_again"]]);
        Assert.Contains("could not follow its parts", Assert.Single(run.Summary.Warnings));
    }

    // The plan runs straight through its stage from 100 MWh to nothing, while the run keeps all for the dear hours.
    [Fact]
    public void AStoreDoesNotJumpToTheLevelThatAPartAssumed()
    {
        var assets = $$"""
            town: {type: load, bus: b, demand: 25 MW}
            coal: {type: thermal, bus: b, capacity: 25 MW, cost: {{Prices(10, 10, 10, 10, 50, 50, 50, 50)}} }
            dam: {type: hydro, bus: b, reservoir: lake, capacity: 30 MW, production_ratio: 1 MW/(m3/s)}
            lake: {type: reservoir, max_volume: 0.4 hm3, initial_volume: 0.36 hm3, final_volume: 0 m3}
            """;
        var plan = "plan: {stages: 1, blocks: [4 h, 4 h], from_series: true}";
        var yaml = Yaml(8, assets, more: plan, dispatch: "window: 4 h, commit: 4 h, split: 4 h, overlap: 0 h");
        var run = new Simulated(CheckpointTests.UnderItsPlan(yaml));
        Near.Equal([100 * 10, 100], [run["total_cost"], run["assets.dam.generated_mwh"]]);
        Near.Equal([180_000, 360_000], Assert.Single(Seams(run)).Values[..2]);
    }

    [Fact]
    public void SplitRunsConserveEnergyAndGas() => Seeded.Check(4, random =>
        {
            var yaml = DispatchPropertyTests.Flexible(RandomSystems.Yaml(random, new Random(0)), random.Chance(0.5));
            var run = new Simulated(
                yaml + "\ndispatch: {method: optimal, window: 6 h, commit: 3 h, split: 6 h, overlap: 3 h}"
            );
            ConservationTests.AssertBalances(run, levelTolerance: 1e-4);
            Assert.Equal(Math.Ceiling(run["hours"] / 6), run["split.parts"]);
        });

    // Parts that hardly warm up differ from the run at most seams.
    [Fact]
    public void UnitsKeepTheirTimesAndRampsAcrossSeams() => Seeded.Check(3, random =>
        {
            const int Steps = 24;
            var times = Enumerable.Range(0, 3).Select(_ => (Up: random.Next(1, 7), Down: random.Next(1, 7))).ToList();
            var units = times.Select(
                (time, i) =>
                    $"u{i}: {{type: thermal, bus: b, capacity: 6 MW, min_output: 2 MW, ramp_up: 2 MW/h, ramp_down: 2 MW/h, cost: {random.Next(20, 60)} $/MWh, "
                    + $"commitment: {{min_up: {time.Up} h, min_down: {time.Down} h, start_cost: {random.Next(99)} $, no_load_cost: 40 $/h, initially_on: false}}}}"
            );
            var demand = Megawatts([.. Enumerable.Range(0, Steps).Select(_ => random.Between(1, 15))]);
            var others = $$"""
                town: {type: load, bus: b, demand: {{demand}} }
                grid: {type: grid, bus: b, price: 90 $/MWh, export_price: 0 $/MWh}
                ess: {type: battery, bus: b, capacity: 6 MWh, power: 2 MW, charge_efficiency: 90 %}
                """;
            var run = new Simulated(
                Cases.Yaml(Steps, string.Join('\n', units.Append(others)))
                    + $"\ndispatch: {{method: optimal, gap: 5 %, window: 6 h, commit: 2 h, split: 4 h, overlap: {2 * random.Next(2)} h}}"
            );
            foreach (var (i, time) in times.Index())
            {
                var on = run.Column("thermal", "on", $"u{i}");
                var output = run.Column("thermal", "output_mw", $"u{i}");
                var switches = Enumerable
                    .Range(0, Steps)
                    .Where(step => on[step] != (step > 0 ? on[step - 1] : 0))
                    .ToList();
                Assert.All(switches.Zip(switches.Skip(1)), spell =>
                    Assert.InRange(spell.Second - spell.First, on[spell.First] == 1 ? time.Up : time.Down, Steps)
                );
                Assert.All(output.Zip(output.Skip(1)), pair =>
                    Assert.InRange(pair.Second - pair.First, -2 - 1e-6, 2 + 1e-6)
                );
            }
        });

    [Fact]
    public void PipesKeepTheirGasAcrossSeams()
    {
        var demand = Cases.Values("m3/h", Enumerable.Range(0, 12).Select(step => 3e4 * (1 + (step % 4))));
        var yaml = LinepackTests.Yaml(12, $"town: {{type: gas_load, node: end, demand: {demand}}}");
        var run = new Simulated($"{yaml}\ndispatch: {{method: optimal, {InTwo}}}");
        Near.Equal(
            run["gas.initial_linepack_m3"] + run["gas.balancing_m3"],
            9e5 + run["gas.compressor_fuel_m3"] + run["gas.final_linepack_m3"]
        );
        Assert.Equal(0, run["split.windows_searched_again"]);
    }

    [Fact]
    public void ATypeOfOnesOwnCanBeSplit()
    {
        CustomAsset.Register("test_base_load", _ => new BaseLoad());
        var yaml = Yaml(
            12,
            "grid: {type: grid, bus: b, price: 30 $/MWh}\nown: {type: test_base_load, bus: b}",
            dispatch: InTwo
        );
        var attempt = new StudyAttempt(Cases.Source(yaml).Load(Study.Simulate), new EveryCheckpoint());
        Near.Equal([12 * 60, 2], [attempt.Summary["total_cost"], attempt.Summary["split.parts"]]);
    }

    [Fact]
    public async Task TheResultsAreTheSameOnAnyWorkers()
    {
        using var scratch = new Scratch();
        File.Copy(Places.Example("island").Replace("case.yaml", "synthetic.csv"), scratch["synthetic.csv"]);
        var path = scratch.Write(
            "case.yaml",
            File.ReadAllText(Places.Example("island"))
                .Replace(
                    "optimal",
                    "optimal, window: 8 h, commit: 4 h, split: 8 h, overlap: 4 h, security: n-1, gap: 9 %"
                )
                .Replace("steps: 72", "steps: 24")
                .Replace("50 %}", "50 %, investment: {cells: {cost: 200 $/kWh, life: 15 a, interest: 5 %}}}")
        );
        await using var one = await Cluster.Embed(workers: 1);
        await using var two = await Cluster.Embed(workers: 2, silos: 2);
        await Hosted.Run(one, path, new(RunKind.Simulate, ""), scratch["one"]);
        await Hosted.Run(two, path, new(RunKind.Simulate, ""), scratch["two"]);
        ResultFiles.AssertIdentical(scratch["one"], scratch["two"]);

        // Scenarios and candidates solve their own parts.
        var system = CaseSource.Open(path).Load(Study.Simulate);
        var cancel = TestContext.Current.CancellationToken;
        var alone = Studies.Economics.Appraisal.AddTo(Simulation.RunPacked(system, cancel: cancel), system, cancel);
        Assert.Equal(File.ReadAllText(scratch["two/summary.json"]), alone.ToJson());
    }

    [Fact]
    public void WhatThePartsHaveSolvedSurvivesAFault()
    {
        string[] changes =
        [
            "dispatch={method: optimal, window: 6 h, commit: 3 h, split: 9 h, overlap: 3 h, gap: 20 %}",
            "time.steps=27",
        ];
        var system = CaseSource.Open(Places.Example("island"), changes).Load(Study.Simulate);
        var every = new EveryCheckpoint();
        var whole = new StudyAttempt(system, every);
        whole.AssertSameAs(new StudyAttempt(system, NoCheckpoints.Instance));
        Assert.Equal(9 + 2, whole.Tasks);
        foreach (var saved in every.Saved)
        {
            var state = Parcel.FromJson<SimulationCheckpoint>(saved);
            var resumed = new StudyAttempt(system, new EveryCheckpoint(saved), whole.ChunksBefore(state.Current.Step));
            whole.AssertSameAs(resumed);
            Assert.Equal(
                Part.Of(system).Zip(state.Parts.Progress, (part, done) => (part.End - done.Next) / 3).Sum(),
                resumed.Tasks
            );
        }
    }

    [Theory]
    [InlineData("method: rules, split: 30 d", "Add 'method: optimal'")]
    [InlineData("method: optimal, split: 6 h", "at least as long as 'commit'")]
    [InlineData("method: optimal, overlap: 6 h", "Add 'split")]
    public void ASplitThatCannotBeIsRefused(string dispatch, string advice) =>
        Assert.Contains(
            advice,
            Assert
                .Single(Cases.Problems(Cases.Yaml(2, "grid: {type: grid, bus: b}") + $"\ndispatch: {{{dispatch}}}"))
                .Message
        );

    private static List<TableRow> Seams(Simulated run) =>
        run.Summary.Tables.Single(table => table.File == "seams.csv").Rows;

    private sealed class BaseLoad : CustomAsset
    {
        public override AssetOffer Offer(int period) => new(-2, -2);
    }
}
