using IesActors.Model.Assets;
using IesActors.Model.Assets.CngFleets;
using IesActors.Model.Assets.GasTanks;
using IesActors.Model.Assets.PowerToGas;

[assembly: AssetType("cng_fleet", typeof(CngFleet), Order = 120, Headlines = ["trips"])]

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

    public override Outputs Outputs => Outputs.Of<TruckReadings>();

    public override string? AtNode => Node;

    public override int ActorCount => Trucks;

    public override string ActorName(int index) => $"{Name}.{index + 1}";

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.Money, Trucks)];

    public override Actor CreateActor(Case system) => new Truck(this, system.StepHours, SellsAllGas(system));

    public override Controller CreateController(ConnectionPoint connection) => new FleetController(this, connection);

    /// <summary>Otherwise its gas saves the supplies of the network that it unloads into.</summary>
    public bool SellsAllGas(Case system) => Node is null || system.GasTradeAt(Node).BuysAllGas;

    /// <summary>The fastest that its sources can load a truck, in m³/h.</summary>
    public double LoadingRate(Case system) =>
        system.Assets.Sum(asset =>
            asset switch
            {
                PowerToGasPlant plant when plant.DeliversTo == Name => plant.Capacity.Max * plant.Yield,
                GasTank tank when tank.DeliversTo == Name => tank.MaxOutflow.Max,
                _ => 0,
            }
        );

    public override void Formulate(PeriodModel model)
    {
        // In the long run, each truck moves one payload in the time it takes to fill and to make the trip.
        var rate = LoadingRate(model.Case);
        var steady = Trucks == 0 || rate == 0 ? 0 : Trucks * Payload / ((Payload / rate) + RoundTripHours);
        var most = model.Step is null ? steady : Math.Min(rate, steady + (Trucks * Payload / model.Hours));
        var carried = model.Gas("carried", upTo: most, price: TripCostPerVolume);
        model.Inject(model.Hub(Name), -carried);
        if (Node is null || (GasPrice.Max > 0 && SellsAllGas(model.Case)))
        {
            var allSold = model.Limit(0, 0, carried);
            model.Inject(
                new Place(allSold),
                -model.Gas("sold", upTo: most, price: -model[GasPrice], kind: CostKind.GasSales)
            );
        }

        if (Node is not null)
        {
            model.Inject(model.Node(Node), carried);
        }

        if (model.Step is { } step && Trucks > 0)
        {
            step.Revision(() => new TruckSchedule(this, step)).Add(step, carried);
        }

        model.Report("carried_m3_h", carried);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch)
    {
        var bay = new LoadingBay(this, schedule.Hours);
        bay.Start(schedule.Offers, dispatch);
        bay.LoadAmount(dispatch, LoadingRate(schedule.Case), schedule["carried"] * schedule.Hours);
        foreach (ref var truck in dispatch)
        {
            truck.Gas = Node is null ? 0 : truck.Detail<TruckDispatch>().Unloading;
            truck.GasSold = 0;
        }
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
