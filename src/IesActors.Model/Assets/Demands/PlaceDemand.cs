using IesActors.Model.Assets;
using IesActors.Model.Assets.Demands;

[assembly: AssetType("demand", typeof(PlaceDemand), Order = 250, Headlines = ["delivered_mwh", "delivered_kg"])]

namespace IesActors.Model.Assets.Demands;

/// <summary>A demand at a place that must be met or, with a price, a buyer who takes what is worth selling.</summary>
internal sealed class PlaceDemand : CarrierAsset
{
    [Key("The place it draws from.", Names = "place")]
    public required string Place { get; init; }

    [Key(
        "What it asks for or, with a `price`, the most it buys. Below zero, it is a fixed feed.",
        Measure.Power,
        Allowed.Any
    )]
    public Series Demand { get; init; } = Series.Unlimited;

    [Key(
        "What it pays. It then gets only what can be delivered for less, and the rest is no shortage.",
        Measure.PowerPrice,
        Allowed.Any
    )]
    public Series? Price { get; init; }

    public override Outputs Outputs => Outputs.Of<DemandReadings>();

    public override bool IsPassive => true;

    public override Actor CreateActor(Case system) => new DemandActor(this, system.Place(Place), system.StepHours);

    public override void Formulate(PeriodModel model)
    {
        var demand = model[Demand] * Unit.Energy;
        Term sold = default;
        if (Price is null)
        {
            model.Places.AddDemand(Place, demand);
            model.ReportPort(Ports[0], [], -demand);
        }
        else
        {
            sold = model.Power("sold", upTo: demand, price: -model[Price] / Unit.Energy, kind: CostKind.CarrierSales);
            Inject(model, sold);
        }

        var firm = Price is null ? demand : 0;
        model.Report("demand_mw", firm);
        model.Report("demand_kg_h", firm * Unit.KilogramsPerMwh);
        model.Report("sold_mw", sold);
        model.Report("sold_kg_h", sold * Unit.KilogramsPerMwh);
    }

    // A shortage is shared among the demands of its place in proportion.
    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch)
    {
        var demand = Demand[schedule.Step] * Unit.Energy;
        dispatch[0].Detail<CarrierDispatch>() = new(
            Price is null ? demand - (Math.Max(0, demand) * schedule.ShareShed(Place)) : schedule["sold"]
        );
    }

    protected override IEnumerable<Port> DeclarePorts() => [Port.OutOf(TerminalKind.Place, Place, Series.One)];

    protected override void CheckKeys(Binder binder)
    {
        base.CheckKeys(binder);
        Require(binder.Problems, "a demand without a 'price'", Price is null ? ["demand"] : []);
        if (Price is not null && Demand.Min < 0)
        {
            Reject(binder.Problems, "demand", "With a 'price', it must be zero or more. For a source, use a 'supply'.");
        }
    }
}

internal sealed class DemandActor(PlaceDemand demand, PlaceSettings place, double hours)
    : Actor<NoDetail, CarrierDispatch, DemandReadings>(hours)
{
    protected override NoDetail Offer(int step) => default;

    protected override DemandReadings Commit(int step, in Dispatch dispatch, in CarrierDispatch detail)
    {
        var unit = place.Unit;
        return new()
        {
            Delivered = detail.Flow,
            Mass = detail.Flow * unit.KilogramsPerMwh,
            Unserved = demand.Price is null ? (demand.Demand[step] * unit.Energy) - detail.Flow : 0,
            Revenue = detail.Flow * Hours / unit.Energy * (demand.Price?[step] ?? 0),
        };
    }

    protected override IEnumerable<Figure> OtherFigures() =>
        place.Unit.IsHydrogen
            ? [new("delivered_kg", Totals.Mass), new("unserved_kg", Totals.Unserved / place.Unit.Energy)]
            : [];
}

internal struct DemandReadings
{
    [Column("delivered_mw", "What it gets.", Total = "delivered_mwh")]
    public required double Delivered;

    [Column("delivered_kg_h", "The same, if it is hydrogen. The summary then has `delivered_kg` and `unserved_kg`.")]
    public required double Mass;

    [Column("unserved_mw", "Without a `price`: what it asks for and does not get.", Total = "unserved_mwh")]
    public required double Unserved;

    [Amount("revenue", "What it pays.", Account = Account.CarrierRevenue)]
    public required double Revenue;
}
