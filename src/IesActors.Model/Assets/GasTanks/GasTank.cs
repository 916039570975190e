using IesActors.Model.Assets;
using IesActors.Model.Assets.CngFleets;
using IesActors.Model.Assets.GasTanks;

[assembly: AssetType("gas_tank", typeof(GasTank), Order = 110)]

namespace IesActors.Model.Assets.GasTanks;

/// <summary>A buffer at a power-to-gas plant.</summary>
internal sealed class GasTank : Asset
{
    [Key("The gas it holds.", Measure.GasVolume)]
    public required double Capacity { get; init; }

    [Key("The gas in it at the start.", Measure.GasVolume)]
    public double InitialVolume { get; init; }

    [Key("Under an optimal dispatch, it ends where it starts, at a level that is chosen freely.")]
    public bool Cyclic { get; init; }

    [Key("The fleet that loads from it.", Names = "cng_fleet")]
    public string? DeliversTo { get; init; }

    [Key("The gas node it feeds, instead of a fleet. With neither, its outflow leaves the system.", Names = "node")]
    public string? Node { get; init; }

    [Key("The most that flows out. The default is no limit to a fleet, and no outflow otherwise.", Measure.GasRate)]
    public Series? Outflow { get; init; }

    [Key("What its outflow earns, unless a fleet sells it.", Measure.GasPrice)]
    public Series GasPrice { get; init; } = Series.Zero;

    public Series MaxOutflow => Outflow ?? (DeliversTo is null ? Series.Zero : Series.Unlimited);

    public override Outputs Outputs => Outputs.Of<GasTankReadings>();

    public override string? AtNode => Node;

    public override string? DependsOn => DeliversTo;

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.GasPrice, Capacity)];

    public override Actor CreateActor(Case system) => new GasTankActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new GasTankController(this, connection);

    /// <summary>What a m³ of its outflow earns where it is sold, less the trips.</summary>
    public double SalePrice(Case system, int period) =>
        DeliversTo is not null && system.Asset(DeliversTo) is CngFleet fleet
            ? fleet.GasPrice[period] - fleet.TripCostPerVolume
            : GasPrice[period];

    public override Storage Storage(Case system) =>
        new(Name, StoredGood.Volume, Series.Zero, new Series(Capacity), InitialVolume)
        {
            Table = "gas_volumes",
            Energy = PlanScales.GasEnergy,
            Final = InitialVolume,
            IsCyclic = Cyclic,
            SizeKey = "capacity",
        };

    // A tank is small against a load block, so it moves at most its capacity from one period to another.
    public override void Formulate(PeriodModel model)
    {
        var hub = model.Hub(Name);
        var most = model.Throughput(Name) / model.Hours;
        var kept = model.Gas("kept", upTo: most, atLeast: -most);
        model.Inject(hub, -kept);
        model.Store(Name, kept * model.Hours);

        var sells =
            DeliversTo is null && (Node is null || (GasPrice.Max > 0 && model.Case.GasTradeAt(Node).BuysAllGas));
        var outflow = model.Gas(
            "outflow",
            upTo: model[MaxOutflow],
            price: sells ? -model[GasPrice] : 0,
            kind: CostKind.GasSales
        );
        model.Inject(hub, -outflow);
        if (DeliversTo is not null || Node is not null)
        {
            model.Inject(DeliversTo is null ? model.Node(Node!) : model.Hub(DeliversTo), outflow);
        }

        model.Report("outflow_m3_h", outflow);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<GasTankDispatch>() = new(
            Inflow: Math.Max(0, schedule["outflow"] + schedule["kept"]),
            Outflow: schedule["outflow"]
        );

    protected override void CheckKeys(Binder binder)
    {
        Forbid(binder.Problems, "beside 'delivers_to'", DeliversTo is null ? [] : ["node", "gas_price"]);
        Require(
            binder.Problems,
            "a tank that feeds a node or sells gas",
            DeliversTo is null && (Node is not null || Has("gas_price")) ? ["outflow"] : []
        );
        if (InitialVolume > Capacity)
        {
            Reject(binder.Problems, "initial_volume", "It exceeds 'capacity'. Lower it.");
        }
    }
}
