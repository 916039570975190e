using IesActors.Library;
using IesActors.Tests.Dispatching;

namespace IesActors.Tests.Library;

public class CustomStoreTests
{
    static CustomStoreTests() => CustomAsset.Register("test_wheel", keys => new Flywheel(keys));

    // It buys 2.5 MWh at 10 $ to hold 2, sells them at 50 $, and wears by 1 $ for each MWh given.
    [Fact]
    public void AStoreOfOnesOwnIsPlannedAndScheduled()
    {
        var yaml = Scheduled.Yaml(
            2,
            $"grid: {{type: grid, bus: b, price: {Scheduled.Prices(10, 50)}}}\nwheel: {{type: test_wheel, bus: b, capacity: 2000 kWh}}",
            more: "plan: {stages: 2, blocks: [1 h]}"
        );
        var plan = new Planned(yaml);
        Near.Equal([-73, 2, 0], [plan["total_cost"], .. plan.Column("custom_levels", "level_mwh")]);
        var run = new Simulated(yaml);
        Near.Equal(
            [-73, 2, -2.5, 2],
            [run["total_cost"], run["assets.wheel.highest_mwh"], .. run.Column("custom_test_wheel", "power_mw")]
        );
    }

    private sealed class Flywheel(AssetKeys keys) : CustomAsset
    {
        private readonly double _capacity = keys.Quantity("capacity", "MWh");
        private double _highest;

        public override AssetStore? Store => new(_capacity);

        public override IEnumerable<(string Key, double Value)> Figures => [("highest_mwh", _highest)];

        public override AssetOffer Offer(int period) => new(0, 0);

        public override void Commit(AssetOutcome outcome) => _highest = Math.Max(_highest, outcome.LevelMwh);

        public override void Formulate(AssetModel model)
        {
            var spinUp = model.Power("spin_up", mostMw: 5);
            var spinDown = model.Power("spin_down", mostMw: 5, pricePerMwh: 1);
            model.Inject(spinDown, -spinUp);
            model.Store(spinUp * 0.8, -spinDown);
        }
    }
}
