using System.Text.Json.Nodes;
using IesActors.Model.Assets.Loads;
using IesActors.Model.Assets.Renewables;
using IesActors.Model.Assets.ThermalPlants;
using IesActors.Tests.Schedules;

namespace IesActors.Tests.Importing;

/// <summary>RTS-GMLC as it is read, against sums of its files and against what other programs make of it.</summary>
public class PublishedRtsTests
{
    private static readonly Lazy<Case> Read = new(() => SyntheticFiles.Load(Folder));

    private static string Folder => Places.Reference("data/rts-gmlc/RTS_Data");

    private static Case Year => Read.Value;

    private static IEnumerable<ThermalPlant> Plants => Year.Assets.OfType<ThermalPlant>();

    [Fact]
    public void TheYearHasThePublishedEnergies()
    {
        var hours = Enumerable.Range(0, Year.Horizon.Periods).ToList();
        var load = hours.ConvertAll(t => Year.Assets.OfType<Load>().Sum(bus => bus.Demand[t]));
        double Energy(string group) =>
            Year
                .Assets.OfType<RenewableFarm>()
                .Where(farm => farm.Group == group)
                .Sum(farm => hours.Sum(t => farm.Potential[t]));

        Assert.Equal(8784, hours.Count);
        Assert.Equal(37_655_798.9, load.Sum(), 0.05);
        Assert.Equal(8191.836, load[(new DateOnly(2020, 8, 26).DayOfYear * 24) - 10], 0.0005);
        Near.Equal(
            [7_149_382.4, 3_751_618.0, 2_147_794.7, 4_082_079.0],
            [Energy("Wind"), Energy("Solar PV"), Energy("Solar RTPV"), Energy("Hydro")],
            3e-8
        );
        Assert.Equal((73, 8076), (Plants.Count(), Plants.Sum(plant => plant.Capacity.Max)));
    }

    [Fact]
    public void ThePlexosScheduleBurnsTheKnownFuel()
    {
        var hours = WrittenSchedule.Rows(
            Places.Reference("data/rts-gmlc/plexos/allTX/PLEXOS_DA_solution_generation.csv")
        );
        double Cost(ThermalPlant plant, double output) =>
            output > 0 ? plant.Commitment.NoLoadCost[0] + plant.HourlyCost(0, output) : 0;
        Assert.Equal(26_484_310, Plants.Sum(plant => hours.Sum(hour => Cost(plant, hour.Number(plant.Name)))), 1.0);
    }

    // PGLib-UC's authors converted the same table, and rounded to cents.
    [Fact]
    public void StartsCostWhatTheyDoInPglibUc()
    {
        var units = JsonNode.Parse(File.ReadAllText(Places.Reference("data/pglib-uc/rts_gmlc/2020-07-06.json")))[
            "thermal_generators"
        ];
        Assert.All(Plants, plant =>
            Assert.All(units[plant.Name]["startup"].AsArray(), start =>
                Assert.Equal((double)start["cost"], plant.Commitment.CostOfStartAfter((double)start["lag"]), 0.0051)
            )
        );
    }

    // By PyPSA, with each plant free from 0 to its capacity at its average cost at full load.
    [Theory]
    [InlineData("none", 1_436_310.03)]
    [InlineData("n-1", 1_630_918.29)]
    public void ADayAsALinearProgramCostsWhatAPeerFinds(string security, double total)
    {
        string Linear(ThermalPlant plant)
        {
            var most = plant.Capacity.Max;
            var cost = (plant.Commitment.NoLoadCost[0] + plant.HourlyCost(0, most)) / most;
            return $"assets.{plant.Name}={{type: thermal, bus: {plant.Bus}, capacity: {most} MW, cost: {cost} $/MWh}}";
        }

        string[] day =
        [
            "time.start=2020-07-15T00:00",
            "time.steps=24",
            $"dispatch.security={security}",
            "reserves=",
            "assets.212_CSP_1=",
            "assets.313_STORAGE_1=",
        ];
        Assert.Equal(
            total,
            new Simulated(SyntheticFiles.Load(Folder, [.. day, .. Plants.Select(Linear)]))["total_cost"],
            0.02
        );
    }
}
