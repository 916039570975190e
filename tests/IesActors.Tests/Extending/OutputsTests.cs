using IesActors.Model.Assets;
using IesActors.Model.Stepping;

namespace IesActors.Tests.Extending;

public class OutputsTests
{
    // Two half-hour steps: (2 + 4)·0.5 MWh, (1 + 3)·1800 m³, and 10 + 20 $.
    [Fact]
    public void RatesAddUpOverTheirOwnUnitOfTime()
    {
        var tally = new Tally(Outputs.Of<Sample>(), hours: 0.5);
        var totals = new double[4];
        var columns = new double[3];
        double[] last = [4, 3, double.NaN, 20];

        tally.Add([2, 1, -7, 10], totals, columns);
        tally.Add(last, totals, columns);

        Assert.Equal(last[..3], columns);
        Assert.Equal(
            [
                new("energy_mwh", 3),
                new("water_m3", 7200),
                new("last_m3_s", 3),
                new("cost", 30, Account.Fuel),
                new("least_mw", 2),
                new("most_bar", -7),
            ],
            tally.Figures(last, totals)
        );
    }

    [Fact]
    public void EveryBuiltInColumnEndsInAUnitOrHoldsAState() =>
        Assert.All(
            AssetTypes.BuiltIn.Values.SelectMany(type => ((Asset)Activator.CreateInstance(type)).Outputs.Columns),
            column =>
                Assert.True(
                    column.States is not null || column.Name == "on" || Outputs.UnitOf(column.Name).Length > 0,
                    column.Name
                )
        );

    // To register it would take the built-in type away from the other tests.
    [Fact]
    public void ATypeThatIsNewerThanTheReleaseGivesWayToAUsersOwn()
    {
        var own = new AssetTypeAttribute("electrolyser", typeof(Flywheel));
        var joined = AssetTypes.Joined(AssetTypes.DeclaredIn(typeof(Asset).Assembly), [own]);
        Assert.False(AssetTypes.IsReserved(own.Name));
        Assert.Equal(typeof(Flywheel), Assert.Single(joined, type => type.Name == own.Name).Settings);
        Assert.Equal(AssetTypes.BuiltIn.Count, joined.Length);
    }

    [Fact]
    public void AStructThatDoesNotFitInAMessageIsRefused() =>
        Assert.Throws<InvalidOperationException>(() => new Offer().Detail<(double, double, double, double, double)>());

    private struct Sample()
    {
        [Column("power_mw", "", Total = "energy_mwh", Lowest = "least_mw")]
        public double Power = 0;

        [Column("flow_m3_s", "", Total = "water_m3", Final = "last_m3_s")]
        public double Flow = 0;

        [Column("pressure_bar", "", Peak = "most_bar")]
        public double Pressure = 0;

        [Amount("cost", "", Account = Account.Fuel)]
        public double Cost = 0;
    }
}
