using IesActors.Library;

namespace IesActors.Tests.Library;

public sealed class LibraryTests : IDisposable
{
    private const string Assets =
        "x: {type: test_source, bus: b, stock: 5000 kWh, price: 10 $/MWh}\nl: {type: load, bus: b, demand: 2 MW}\ng: {type: grid, bus: b, price: 50 $/MWh}";

    private readonly Scratch _scratch = new();

    static LibraryTests() =>
        CustomAsset.Register("test_source", keys => new Source(
            keys.Quantity("stock", "MWh"),
            keys.Series("price", "$/MWh")
        ));

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose() => _scratch.Dispose();

    // The pump gives 3, 6, 6 and 6 MW for 6 h each, on 42 MWh at 50 $. The boiler's 54 MWh take 5,940 m³ at 0.30 $.
    [Fact]
    public void TheSampleAddsAnAssetType()
    {
        using var run = new Child(
            "dotnet",
            [
                Places.Built("samples/HeatPump", "HeatPump.dll"),
                Path.Combine(Places.Repository, "samples", "HeatPump", "case.yaml"),
                _scratch.Root,
            ]
        );
        Assert.Matches(
            "pump: 126.0 MWh\n.*boiler: 54.0 MWh\nLeast cost: 3882 \\$\nHighest price: 50 ",
            run.Exits(0).Output
        );
    }

    [Fact]
    public async Task ARegisteredTypeKeepsStateAndBidsInMerit()
    {
        var result = await Load(Assets).SimulateAsync(_scratch["run"], cancel: Cancel);
        Assert.Equal([2, 2, 1, 0], result.Table("custom_test_source").Where("asset", "x").Numbers("power_mw"));
        Assert.Equal(new DateTimeOffset(2026, 1, 1, 3, 0, 0, TimeSpan.Zero), result.Table("grid").Times()[^1]);
        Assert.Equal(
            (150, 50, 0),
            (result["assets.g.import_cost"], result["assets.x.running_cost"], result["assets.x.stock_mwh"])
        );
        Assert.Contains(
            "Did you mean 'assets.g.import_cost'",
            Assert.Throws<KeyNotFoundException>(() => result["assets.g.import_cots"]).Message
        );
    }

    [Fact]
    public async Task ItsKeysCanBeSizedAndDrawn()
    {
        var system = Load(
            Assets,
            "size={minimize: assets.g.import_cost, vary: {assets.x.stock: {values: [1 MWh, 7 MWh, 3 MWh]}}}",
            "uncertainty.u={applies_to: assets.x.stock, factor: {values: [0.4]}}"
        );
        Assert.Equal(7, (await system.SizeAsync(_scratch["size"], cancel: Cancel))["best.assets.x.stock_mwh"]);
        Near.Equal(
            300,
            (await system.SimulateAsync(_scratch["draws"], new() { Scenarios = 3 }, Cancel))[
                "statistics.assets.g.import_cost.mean"
            ]
        );
    }

    [Theory]
    [InlineData("assets.x.stock=5 MW", "wrong unit")]
    [InlineData("assets.x.stock=", "'stock' is missing")]
    [InlineData("assets.x.prize=1 $/MWh", "Did you mean 'price'")]
    [InlineData("plan={stages: 1, blocks: [1 h]}", "stateless")]
    public void ItsKeysAreChecked(string change, string hint)
    {
        var error = Assert.Throws<StudyException>(() => Load(Assets, change));
        Assert.Equal(FailureKind.BadInput, error.Kind);
        Assert.Contains(hint, error.Message);
    }

    [Fact]
    public async Task FailuresSayWhoseTheyAreAndNothingIsOverwritten()
    {
        var system = Load(
            "l: {type: load, bus: b, demand: 2 MW}\nt: {type: thermal, bus: b, capacity: 1 MW, cost: 1 $/MWh}",
            "plan={stages: 1, blocks: [1 h]}"
        );
        Assert.Equal(
            FailureKind.NoSolution,
            (await Assert.ThrowsAsync<StudyException>(() => system.PlanAsync(_scratch["plan"], cancel: Cancel))).Kind
        );
        Assert.Equal(1, (await system.FlowAsync(_scratch["flow"]))["unserved_mw"]);
        Assert.Equal(
            FailureKind.BadInput,
            (await Assert.ThrowsAsync<StudyException>(() => system.FlowAsync(_scratch["flow"]))).Kind
        );
        Assert.Throws<ArgumentException>(() => CustomAsset.Register("load", _ => null));
    }

    private EnergyCase Load(string assets, params string[] changes) =>
        EnergyCase.Load(_scratch.Write("case.yaml", Cases.Yaml(4, assets)), changes);

    /// <summary>Sells a stock of energy until it is gone. Steps are an hour long.</summary>
    private sealed class Source(double stock, Profile price) : CustomAsset
    {
        public override IEnumerable<(string Key, double Value)> Figures => [("stock_mwh", stock)];

        public override AssetOffer Offer(int period) => new(0, stock, price[period]);

        public override void Commit(AssetOutcome outcome) => stock -= outcome.PowerMw * outcome.Hours;
    }
}
