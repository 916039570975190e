using IesActors.Model.Assets;
using IesActors.Model.Assets.GasSupplies;

[assembly: AssetType("gas_supply", typeof(GasSupply), Order = 140, Headlines = ["supplied_m3"])]

namespace IesActors.Model.Assets.GasSupplies;

/// <summary>A well, an import or an LNG terminal.</summary>
internal sealed class GasSupply : NodeAsset
{
    [Key("The most it can feed in.", Measure.GasRate, LostInOutage = true)]
    public Series MaxRate { get; init; } = Series.Unlimited;

    [Key("What it must always feed in.", Measure.GasRate, LostInOutage = true)]
    public Series MinRate { get; init; } = Series.Zero;

    [Key("The price of its gas.", Measure.GasPrice, Allowed.Any)]
    public Series Cost { get; init; } = Series.Zero;

    [Key("The CO2 of its gas, which counts as the gas enters the system.", Measure.GasEmissionFactor)]
    public double Emissions { get; init; }

    public override Outputs Outputs => Outputs.Of<GasSupplyReadings>();

    public override Actor CreateActor(Case system) =>
        new GasSupplyActor(this, system.StepHours, new(system, Emissions));

    public override Controller CreateController(ConnectionPoint connection) =>
        new GasSupplyController(this, connection);

    // Planning paper, Eq. 14.
    public override void Formulate(PeriodModel model)
    {
        var most = model[MaxRate];
        var supply = model.Gas(
            "supply",
            upTo: model.Sized("max_rate", most),
            atLeast: Math.Min(model[MinRate], most),
            price: model[Cost]
        );
        model.Inject(model.Node(Node), supply);
        model.Blending?.AddSupplied(model.Node(Node), supply);
        model.Emit(supply * Emissions);
        model.Report("supply_m3_h", supply);
    }

    protected override void CheckKeys(Binder binder)
    {
        if (binder.Horizon is not null && MinRate.Exceeds(MaxRate))
        {
            Reject(binder.Problems, "min_rate", "It exceeds 'max_rate'. Lower it.");
        }
    }
}

internal sealed class GasSupplyActor(GasSupply supply, double hours, EmissionMeter emissions)
    : Actor<GasSupplyOffer, NoDetail, GasSupplyReadings>(hours)
{
    protected override GasSupplyOffer Offer(int step) =>
        new(supply.MinRate[step], supply.MaxRate[step], supply.Cost[step]);

    protected override GasSupplyReadings Commit(int step, in Dispatch dispatch, in NoDetail detail)
    {
        var volume = dispatch.Gas * Hours;
        emissions.Add(step, volume);
        return new() { Supply = dispatch.Gas, Cost = volume * supply.Cost[step] };
    }

    protected override IEnumerable<Figure> OtherFigures() => emissions.Figures();
}

internal sealed class GasSupplyController(GasSupply supply, ConnectionPoint connection)
    : Controller<GasSupplyOffer, NoDetail>(connection)
{
    public override Phases Phases => Phases.Declare;

    public override CutRank? GasRank => CutRank.Last;

    public override void Act(Phases phase)
    {
        var most = Math.Min(Offer.High, FeedLimit);
        InjectGas(Math.Min(Math.Max(Offer.Low, Asked ?? GasCall), most));
        if (Asked is not null)
        {
            return;
        }

        Gas.Supplies.Add(
            new(this, most - Dispatch.Gas, Offer.Price + CarbonCost(supply.Emissions))
            {
                Withheld = most < Offer.High ? Offer.High - most : 0,
            }
        );
    }

    public override double Deliver(in Bid bid, double amount)
    {
        InjectGas(amount);
        return amount;
    }
}
