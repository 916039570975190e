using IesActors.Model.Assets;
using IesActors.Model.Assets.GridConnections;

[assembly: AssetType("grid", typeof(GridConnection), Order = 20, Headlines = ["imported_mwh", "import_cost"])]

namespace IesActors.Model.Assets.GridConnections;

internal sealed class GridConnection : GeneratingAsset
{
    [Key("The price of imports.", Measure.PowerPrice, Allowed.Any)]
    public Series Price { get; init; } = Series.Zero;

    [Key("The price of exports. The default is `price`.", Measure.PowerPrice, Allowed.Any)]
    public Series? ExportPrice { get; init; }

    [Key("The most it can import.", Measure.Power, LostInOutage = true)]
    public Series MaxImport { get; init; } = Series.Unlimited;

    [Key("The most it can export.", Measure.Power, LostInOutage = true)]
    public Series MaxExport { get; init; } = Series.Unlimited;

    [Key("The CO2 of its imports.", Measure.EmissionFactor)]
    public double Emissions { get; init; }

    public Series SellingPrice => ExportPrice ?? Price;

    public override bool IsSeenByRules => true;

    public override Outputs Outputs => Outputs.Of<GridReadings>();

    /// <summary>Reports a key that compares against a price, on an island that has none.</summary>
    public static void RequirePrice(Case system, Problems problems, string bus, Settings strategy, string key)
    {
        if (
            system.IsStepped
            && strategy.Has(key)
            && !system
                .Assets.OfType<GridConnection>()
                .Any(grid => grid.Has("price") && system.SameIsland(grid.Bus, bus))
        )
        {
            strategy.Reject(
                problems,
                key,
                $"There is no price to compare with. Connect a 'grid' with a 'price' to bus {Spelling.Quote(bus)}, or change this."
            );
        }
    }

    public override Actor CreateActor(Case system) => new GridActor(this, system.StepHours, new(system, Emissions));

    public override Controller CreateController(ConnectionPoint connection) => new GridController(this, connection);

    public override void Formulate(PeriodModel model)
    {
        var import = model.Power("import", upTo: model.Sized("max_import", model[MaxImport]), price: model[Price]);
        var export = model.Power(
            "export",
            upTo: model.Sized("max_export", model[MaxExport]),
            price: -model[SellingPrice]
        );
        model.Inject(model.Bus(Bus), import, -export);
        model.Emit(import * Emissions);
        if (model[SellingPrice] > model[Price])
        {
            model.OneOrTheOther(import, export);
        }

        model.Report("import_mw", import);
        model.Report("export_mw", export);
    }
}

internal sealed class GridActor(GridConnection grid, double hours, EmissionMeter emissions)
    : Actor<GridOffer, NoDetail, GridReadings>(hours)
{
    protected override GridOffer Offer(int step) => new(grid.MaxImport[step], grid.MaxExport[step], grid.Price[step]);

    protected override GridReadings Commit(int step, in Dispatch dispatch, in NoDetail detail)
    {
        var import = Math.Max(0, dispatch.Power);
        var export = Math.Max(0, -dispatch.Power);
        var price = grid.Price[step];
        emissions.Add(step, import * Hours);
        return new()
        {
            Import = import,
            Export = export,
            Price = price,
            Cost = import * Hours * price,
            Revenue = export * Hours * grid.SellingPrice[step],
        };
    }

    protected override IEnumerable<Figure> OtherFigures() => emissions.Figures();
}

internal sealed class GridController(GridConnection grid, ConnectionPoint connection)
    : Controller<GridOffer, NoDetail>(connection)
{
    public override Phases Phases => Phases.Declare | Phases.Store;

    public override void Act(Phases phase)
    {
        // An export that is asked for waits until it is known what the island can spare.
        if (phase == Phases.Store)
        {
            if (Asked is < 0 and var export)
            {
                Inject(-Math.Min(-export, Math.Min(Offer.MaxExport, Power.Headroom)));
            }

            return;
        }

        Power.Price = double.MinNumber(Power.Price, Offer.Price);
        if (Asked is { } asked)
        {
            Inject(Math.Clamp(asked, 0, Offer.MaxImport));
            return;
        }

        // At an equal price, the system's own plants go first.
        Power.Supplies.Add(new(this, Offer.MaxImport, Offer.Price + CarbonCost(grid.Emissions), Rank: int.MaxValue));
        Power.Outlets.Add(new(this, Offer.MaxExport, grid.SellingPrice[Clearing.Step]));
    }
}
