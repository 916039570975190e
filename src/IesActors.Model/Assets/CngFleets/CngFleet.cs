using IesActors.Model.Assets.GasTanks;
using IesActors.Model.Assets.PowerToGas;

namespace IesActors.Model.Assets.CngFleets;

internal sealed class CngFleet : Asset
{
    private const int MaxTrucks = 10_000;

    [Key("The number of trucks.")]
    public required int Trucks { get; init; }

    [Key("The gas a full truck carries.", Measure.GasVolume, Allowed.Positive)]
    public required double Payload { get; init; }

    [Key("From the plant to the customer, one way.", Measure.Distance)]
    public required double Distance { get; init; }

    [Key("The mean speed on the road.", Measure.RoadSpeed, Allowed.Positive)]
    public required double Speed { get; init; }

    [Key("The time a truck spends at the customer.", Measure.Duration)]
    public double Unloading { get; init; }

    [Key("Wages, fuel and wear.", Measure.DistancePrice)]
    public double RunningCost { get; init; }

    [Key("What the gas earns, counted as it is loaded.", Measure.GasPrice)]
    public Series GasPrice { get; init; } = Series.Zero;

    [Key("A gas node that the trucks unload into. Without it, the gas leaves the system.", Names = "node")]
    public string? Node { get; init; }

    public double DriveHours => Distance / Speed;

    public double RoundTripHours => (2 * DriveHours) + Unloading;

    /// <summary>Truck paper, Eqs. 16 and 17, for each m³.</summary>
    public double TripCostPerVolume => 2 * Distance * RunningCost / Payload;

    public override IReadOnlyList<string> Columns =>
        ["state", "loading_m3_h", "unloading_m3_h", "at_plant_m3", "on_road_m3"];

    public override string? AtNode => Node;

    public override int ActorCount => Trucks;

    public override string ActorName(int index) => $"{Name}.{index + 1}";

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.Money, Trucks)];

    public override Actor CreateActor(Case system) => new Truck(this, system.StepHours, SellsAllGas(system));

    public override Controller CreateController(Seat seat) => new FleetController(this, seat);

    /// <summary>Otherwise its gas saves the supplies of the network that it unloads into.</summary>
    public bool SellsAllGas(Case system) => Node is null || system.GasTradeAt(Node).BuysAllGas;

    public override void PlanBlock(BlockBuilder block)
    {
        // Each truck moves one payload in the time it takes to fill, at its sources' full rate, and to make the trip.
        var filling = block.Case.Assets.Sum(asset =>
            asset switch
            {
                PowerToGasPlant plant when plant.DeliversTo == Name => plant.Capacity.Max * plant.Yield,
                GasTank tank when tank.DeliversTo == Name => tank.MaxOutflow.Max,
                _ => 0,
            }
        );
        var most = Trucks == 0 || filling == 0 ? 0 : Trucks * Payload / ((Payload / filling) + RoundTripHours);
        var carried = block.Gas(block.Hub(Name), -1, 0, most, TripCostPerVolume);
        if (Node is null || (GasPrice.Max > 0 && SellsAllGas(block.Case)))
        {
            var sold = block.Program.AddRow(0, 0, new Term(carried, 1));
            block.Gas(sold, -1, 0, most, -GasPrice[block.Period], CostKind.GasSales);
        }

        if (Node is not null)
        {
            block.Program.Put(block.NodeRow(Node), carried, 1);
        }

        block.Report(this, ("carried_m3_h", carried, 1));
    }

    protected override void CheckKeys(Binder binder)
    {
        if (Trucks > MaxTrucks || Payload < 1)
        {
            Reject(
                binder.Problems,
                null,
                $"A fleet has at most {MaxTrucks} trucks, each with a payload of at least 1 m3."
            );
        }
    }
}
