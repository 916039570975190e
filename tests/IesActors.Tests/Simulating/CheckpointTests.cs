using System.Reflection;
using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Grains.Simulating;
using IesActors.Input.Binding;
using IesActors.Input.TimeSeries;
using IesActors.Library;
using IesActors.Library.Runs;
using IesActors.Model.Assets;
using IesActors.Model.Saving;
using IesActors.Model.Stepping;
using IesActors.Studies.Simulating;
using IesActors.Tests.Dispatching;

namespace IesActors.Tests.Simulating;

/// <summary>A run that goes on from a checkpoint gives the bytes of one that was never stopped.</summary>
public class CheckpointTests
{
    private const string Rolling = "window: 6 h, commit: 3 h";

    private static readonly string Carriers = Scheduled.Yaml(
        18,
        $$"""
        grid: {type: grid, bus: b, max_import: 3 MW, max_export: 5 MW, price: {{Wave("$/MWh", 5, 200, 18)}} }
        tide: {type: renewable, bus: b, available: {{Wave("MW", 0, 6, 18)}} }
        well: {type: gas_supply, node: n, cost: 0.4 $/m3, emissions: 2 kg/m3}
        stack: {type: electrolyser, bus: b, place: site, capacity: 12 MW, consumption: 52 kWh/kg}
        cell: {type: fuel_cell, bus: b, place: site, capacity: 3 MW, efficiency: 50 %, ramp_up: 1 MW/h}
        tank: {type: store, place: site, capacity: 500 kg, cyclic: true, standing_loss: 1 %/h}
        road: {type: supply, place: site, cost: 8 $/kg}
        works: {type: demand, place: site, demand: 80 kg/h}
        homes: {type: demand, place: town, demand: 2 MW}
        limit: {type: quota, assets: [road], max_energy: 30 MWh}
        chp: {type: converter, input: {node: n}, capacity: 10 MW, min_load: 20 %, commitment: {min_up: 4 h},
              outputs: {power: {bus: b, efficiency: 35 %}, heat: {place: town, efficiency: 50 %} } }
        """,
        more: """
        places: {site: {carrier: hydrogen}, town: {carrier: heat, shortage_cost: 300 $/MWh, vent_cost: 1 $/MWh}}
        carbon: {cap: 12 t}
        """,
        dispatch: Rolling
    );

    [Fact]
    public void TheCasesHereHaveEveryAssetType()
    {
        var assets = Load(Carriers).Assets.Concat(Load(RandomSystems.Yaml(new Random(1), new Random(0))).Assets);

        // Nothing can save the state of a model in another process.
        var saved = AssetTypes.BuiltIn.Values.Where(type =>
            !type.IsSubclassOf(typeof(IesActors.Model.Assets.ExternalModels.ModelAsset))
        );
        Assert.Empty(saved.Except(assets.Select(asset => asset.GetType())));
    }

    // It also finds the fields that the cases here happen to leave empty.
    [Fact]
    public void EveryFieldOfEveryActorAndControllerCanBeSaved()
    {
        // An actor whose state is in another process refuses to be saved.
        Type[] all = [.. typeof(Actor).Assembly.GetTypes().Where(type => !type.IsAssignableTo(typeof(IWaitingActor)))];
        var seen = new HashSet<Type>();
        void Visit(Type type)
        {
            if (type == typeof(string) || type.ContainsGenericParameters || Shape.IsPartOfCase(type) || !seen.Add(type))
            {
                return;
            }

            var isOurs = all.Contains(type.IsGenericType ? type.GetGenericTypeDefinition() : type);
            Assert.True(type.IsAbstract || Nullable.GetUnderlyingType(type) is not null || Shape.Of(type) is not null);
            var fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
            Type[] held =
                type.IsArray ? [type.GetElementType()]
                : isOurs ? [.. fields.Select(field => field.FieldType), .. all.Where(type.IsAssignableFrom)]
                : type.GenericTypeArguments;
            Array.ForEach(held, Visit);
        }

        Visit(typeof(Actor));
        Visit(typeof(Controller));
    }

    [Fact]
    public void UnderTheRules() =>
        Seeded.Check(6, random =>
            AssertSavedEvery(1, Load(WithOutages(random, RandomSystems.Yaml(random, new Random(0)))))
        );

    [Fact]
    public void UnderAnOptimalDispatch() => Seeded.Check(3, random =>
        {
            var yaml = DispatchPropertyTests.Flexible(RandomSystems.Yaml(random, new Random(0)), random.Chance(0.5));
            var system = Load(WithOutages(random, yaml) + $"\ndispatch: {{method: optimal, {Rolling}}}");
            AssertSavedEvery((int)(3 / system.StepHours), system, tries: 2);
        });

    [Fact]
    public void WithOtherCarriersAndACarbonCap() => AssertSavedEvery(3, Load(Carriers));

    [Theory]
    [InlineData("rules")]
    [InlineData("optimal")]
    public void WithLinepackAndACompressorThatTrips(string method)
    {
        var station = Cases.Values("m3/h", Enumerable.Range(0, 18).Select(step => step % 5 == 3 ? 0 : 1e6));
        var yaml = LinepackTests.Yaml(
            18,
            $"town: {{type: gas_load, node: end, demand: {Wave("m3/h", 2e4, 1e5, 18)}}}",
            station: station
        );
        AssertSavedEvery(method == "rules" ? 1 : 3, Load($"{yaml}\ndispatch: {{method: {method}, {Rolling}}}"));
    }

    [Theory]
    [InlineData("island", "dispatch.security=n-1", "dispatch.window=12 h", "dispatch.gap=9 %", "time.steps=36")]
    [InlineData("two-towns", "time.steps=80", "assets.south_peaker.strategy.forecast=kalman")]
    [InlineData("wind-trucks", "time.steps=120", "assets.ptg.strategy={rule: optimal, window: 8 h, commit: 4 h}")]
    public void InTheExamples(string example, params string[] changes) =>
        Assert.NotEmpty(StudyAttempt.AssertGoesOnAlike(Example(example, changes)));

    [Fact]
    public void WithinTheRunsOfTheAppraisal()
    {
        var states = StudyAttempt.AssertGoesOnAlike(Example("battery-trader", "time.steps=72"), tries: 99);

        // The run itself, that with the faded battery, and that without it.
        Assert.Equal(
            [0, 1, 2],
            states.Where(state => state.Current is not null).Select(state => state.Ended.Count).Distinct()
        );
    }

    [Fact]
    public void ProgressRisesThroughTheRunsOfTheAppraisal()
    {
        var system = Example("battery-trader", "time.steps=72");
        var told = new StudyAttempt(system, new EveryCheckpoint()).Appraised;
        Assert.Equal(told.Order(), told);
        Assert.InRange(told[0], 0, 0.5);
        Assert.Equal([2, 2], [told[^1], IesActors.Studies.Economics.Appraisal.MostRuns(system)]);
    }

    [Fact]
    public void WithOutagesThatComeUnannounced()
    {
        var source = CaseSource.Open(
            Places.Example("island"),
            "time.steps=24",
            "dispatch.window=6 h",
            "dispatch.gap=20 %"
        );
        var up = new Series([.. Enumerable.Range(0, 24).Select(step => step is >= 4 and < 15 ? 0.0 : 1)]);
        var outage = new Adjustments { Perturbations = { ["assets.large_set"] = (_, _) => up } };
        var system = source.Load(Study.Simulate, adjustments: outage, baseline: source.Load(Study.Simulate));
        Assert.Equal([4, 10, 16, 22], StudyAttempt.AssertGoesOnAlike(system).Select(state => state.Current.Step));
    }

    [Theory]
    [InlineData("rules")]
    [InlineData("optimal")]
    public void UnderAPolicy(string method)
    {
        AssertSavedEvery(method == "rules" ? 1 : 3, UnderItsPlan(Lake($"method: {method}, {Rolling}")));
    }

    [Fact]
    public async Task AsGrainsOnTwoSilos()
    {
        await using var cluster = await Cluster.Embed(silos: 2);
        var shared = new SharedCase(CaseSource.Open(Places.Example("wind-trucks"), "time.steps=16"));
        var key = new CaseKey(RunChecks.Complete(shared, new(RunKind.Simulate, "")).CaseHash);
        await cluster.Publish(shared, key.Hash);
        var silos = await cluster
            .Grains.GetGrain<IManagementGrain>(0)
            .GetHosts(true, TestContext.Current.CancellationToken);
        var system = shared.Load(Study.Simulate);
        async Task<IActorHost> Spread()
        {
            var grains = new GrainActors(system, cluster.Grains, Guid.NewGuid().ToString("N"));
            await grains.Start(key, [.. silos.Keys]);
            return grains;
        }

        Assert.Equal(
            2 * 15,
            StudyAttempt.AssertGoesOnAlike(system, actors: Spread).Count(state => state.Current is not null)
        );
    }

    [Fact]
    public void ATypeOfOnesOwnLeavesNoCheckpoint()
    {
        CustomAsset.Register("test_counter", _ => new Counter());
        var system = Load(Cases.Yaml(6, "grid: {type: grid, bus: b}\nown: {type: test_counter, bus: b}"));
        Assert.Empty(StudyAttempt.AssertGoesOnAlike(system));
    }

    [Fact]
    public void WhatNoFieldShowsIsNotSaved()
    {
        using var stream = new MemoryStream();
        Assert.Equal([1], Snapshot.Read<Holder<double[]>>(Snapshot.Take(new Holder<double[]>([1]))).Value);
        object[] holders = [new Holder<Stream>(stream), new Holder<nint>(1), new Holder<Random>(new Random(1))];
        Assert.All(holders, holder => Assert.Throws<NotSupportedException>(() => Snapshot.Take(holder)));
    }

    internal static string Lake(string dispatch) =>
        Cases.Yaml(
            24,
            $$"""
            town: {type: load, bus: b, demand: 10 MW}
            coal: {type: thermal, bus: b, capacity: 10 MW, cost: {{Wave("$/MWh", 10, 50, 24)}} }
            dam: {type: hydro, bus: b, reservoir: lake, capacity: 10 MW, production_ratio: 1 MW/(m3/s)}
            lake: {type: reservoir, max_volume: 0.4 hm3, initial_volume: 0.36 hm3, final_volume: 0 m3}
            """
        ) + $"\nplan: {{stages: 4, blocks: [2 h, 4 h], from_series: true}}\ndispatch: {{{dispatch}}}";

    internal static Case UnderItsPlan(string yaml)
    {
        var plan = Studies.Planning.Planner.RunLocally(Cases.Source(yaml).Load(Study.Plan), new());
        return Cases.Source(yaml, Cases.File(CaseSource.PolicyKey, plan.Policy.ToJson())).Load(Study.Simulate);
    }

    private static Case Load(string yaml) => Cases.Source(yaml).Load(Study.Simulate);

    private static Case Example(string name, params string[] changes) =>
        CaseSource.Open(Places.Example(name), changes).Load(Study.Simulate);

    private static string Wave(string unit, double low, double high, int steps) =>
        Cases.Values(unit, Enumerable.Range(0, steps).Select(step => double.Lerp(low, high, Math.Abs(Math.Sin(step)))));

    // Each way of switching has its own flows, with their own warm starts.
    private static string WithOutages(Random random, string yaml)
    {
        string Capacity(string unit) =>
            Cases.Values(unit, Enumerable.Range(0, RandomSystems.Steps).Select(_ => random.Chance(0.3) ? 0 : 1e4));

        return yaml.Replace("l1: {", $"l1: {{capacity: {Capacity("MVA")}, ", StringComparison.Ordinal)
            .Replace("q0: {", $"q0: {{capacity: {Capacity("m3/h")}, ", StringComparison.Ordinal);
    }

    private static void AssertSavedEvery(int steps, Case system, int tries = 4) =>
        Assert.Equal(
            Enumerable.Range(1, system.Horizon.Periods - 1).Where(step => step % steps == 0),
            StudyAttempt.AssertGoesOnAlike(system, tries).Select(state => state.Current.Step)
        );

    private sealed record Holder<T>(T Value);

    private sealed class Counter : CustomAsset
    {
        private int _steps;

        public override AssetOffer Offer(int period) => new(-_steps, -_steps);

        public override void Commit(AssetOutcome outcome) => _steps++;
    }
}
