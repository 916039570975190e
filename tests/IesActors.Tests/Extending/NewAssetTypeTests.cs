using IesActors.Library;
using IesActors.Model.Assets;
using IesActors.Reports;
using IesActors.Reports.Sections;

namespace IesActors.Tests.Extending;

/// <summary>A <see cref="Flywheel"/> of 3 MWh and 2 MW beside a load of 2 MW, at prices of 20, 10, 40 and 50 $/MWh.</summary>
public sealed class NewAssetTypeTests : IDisposable
{
    private const string Assets = """
        w: {type: flywheel, bus: b, capacity: 3 MWh, rating: 2 MW, wear: 1 $/MWh, spin_up_below: 30 $/MWh}
        l: {type: load, bus: b, demand: 2 MW}
        g: {type: grid, bus: b, price: {values: [20, 10, 40, 50], unit: $/MWh}}
        """;

    // It draws 1 and 2 MW, and gives 1 and 2 MW: 3·20 + 4·10 + 1·40, and 3 for wear.
    private const double LeastCost = 143;

    private readonly Scratch _scratch = new();

    // The engine looks in its own assembly only.
    static NewAssetTypeTests()
    {
        AssetTypes.Add(AssetTypes.DeclaredIn(typeof(Flywheel).Assembly));
        CustomAsset.Register("test_swing", _ => new Swing());
    }

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    private string Folder => _scratch["run"];

    private OperationCharts Charts => new(new RunFiles(Folder));

    public void Dispose() => _scratch.Dispose();

    // By its rule it draws 2 and 1 MW, and gives 2 and 1 MW: 4·20 + 3·10 + 1·50, and 3 for wear.
    [Theory]
    [InlineData("rules", 163, new double[] { 2, 3, 1, 0 }, new double[] { 0, 0, 2, 1 })]
    [InlineData("optimal", LeastCost, new double[] { 1, 3, 2, 0 }, new double[] { 0, 0, 1, 2 })]
    public async Task ItIsSimulatedAndCharted(string method, double cost, double[] levels, double[] given)
    {
        var result = await Load(Cases.Yaml(4, Assets), $"dispatch.method={method}")
            .SimulateAsync(Folder, cancel: Cancel);

        Near.Equal(cost, result["total_cost"]);
        Near.Equal(levels, [.. result.Table("flywheel").Numbers("spin_mwh")]);
        Near.Equal(
            [3, 2, 0],
            [result["assets.w.braked_mwh"], result["assets.w.max_spin_up_mw"], result["assets.w.final_spin_mwh"]]
        );
        Assert.Contains("assets.w.braked_mwh", Headlines.Of(new RunFiles(Folder).Summary));
        AssertCharted([.. Charts.OfSimulation()], levels, given);
    }

    [Fact]
    public async Task ItIsPlannedAndCharted()
    {
        var result = await Load(Planned.Yaml(4, Assets)).PlanAsync(Folder, cancel: Cancel);

        Near.Equal(LeastCost, result["total_cost"]);
        AssertCharted([.. Charts.OfPlan()], levels: [1, 3, 2, 0], given: [0, 0, 1, 2]);
    }

    // Each of the first 3 MWh saves more than its wear.
    [Fact]
    public async Task ItIsSized()
    {
        var system = Load(
            Cases.Yaml(4, Assets),
            "dispatch.method=optimal",
            "size={minimize: total_cost, vary: {assets.w.capacity: {values: [1 MWh, 3 MWh, 2 MWh]}}}"
        );

        var result = await system.SizeAsync(Folder, cancel: Cancel);

        Near.Equal([3, LeastCost], [result["best.assets.w.capacity_mwh"], result["objective"]]);
    }

    [Fact]
    public async Task ItsLevelIsTracedThroughScenarios()
    {
        var system = Load(
            Cases.Yaml(4, Assets),
            "uncertainty.u={applies_to: assets.w.capacity, factor: {values: [0.5]}}"
        );

        await system.SimulateAsync(Folder, new() { Scenarios = 3 }, Cancel);

        var band = new RunFiles(Folder).Rows("bands").Where(row => row["series"] == "w.spin_mwh");
        Near.Equal([1.5, 1.5, 0, 0], RunFiles.Numbers(band, "p50"));
    }

    [Fact]
    public async Task ARegisteredTypeIsStackedOnBothSidesOfZero()
    {
        await Load(Cases.Yaml(2, "s: {type: test_swing, bus: b}\ng: {type: grid, bus: b}"))
            .SimulateAsync(Folder, cancel: Cancel);

        Chart[] charts = [.. Charts.OfSimulation()];
        Near.Equal([1, 0], Series(charts, "Dispatch", "test swing out"));
        Near.Equal([0, -1], Series(charts, "Dispatch", "test swing in"));
    }

    [Theory]
    [InlineData("starter")]
    [InlineData("two-towns")]
    [InlineData("three-bus")]
    public async Task AFolderWithoutTheListOfChartsGivesTheSameReport(string example)
    {
        var system = EnergyCase.Load(Places.Example(example));
        await (
            example == "three-bus"
                ? system.PlanAsync(Folder, cancel: Cancel)
                : system.SimulateAsync(Folder, cancel: Cancel)
        );

        File.Move(_scratch["run/charts.csv"], _scratch["charts.csv"]);

        Assert.Equal(File.ReadAllText(_scratch["run/report.html"]), Report.Of(Folder, RunManifest.Read(Folder).Run));
    }

    private static double[] Series(Chart[] charts, string title, string name) =>
        Assert.Single(Assert.Single(charts, chart => chart.Title == title).Series, series => series.Name == name).Y;

    private void AssertCharted(Chart[] charts, double[] levels, double[] given)
    {
        Near.Equal(levels, Series(charts, "Flywheels", "w"));
        Near.Equal(given, Series(charts, "Dispatch", "flywheel"));
        Near.Equal(-3, Series(charts, "Dispatch", "spin-up").Sum());
        Assert.Contains("Flywheels", File.ReadAllText(_scratch["run/report.html"]));
    }

    private EnergyCase Load(string yaml, params string[] changes) =>
        EnergyCase.Load(_scratch.Write("case.yaml", yaml), changes);

    /// <summary>Gives 1 MW in the first step, and then draws it.</summary>
    private sealed class Swing : CustomAsset
    {
        public override AssetOffer Offer(int period) => period == 0 ? new(1, 1) : new(-1, -1);
    }
}
