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

    public override IReadOnlyList<string> Columns => ["import_mw", "export_mw", "price_per_mwh"];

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

internal sealed class GridActor(GridConnection grid, double hours, EmissionMeter emissions) : Actor
{
    private double _imported;
    private double _exported;
    private double _cost;
    private double _revenue;
    private double _peakImport;
    private double _peakExport;

    public override Offer Offer(int step) =>
        new()
        {
            Low = -grid.MaxExport[step],
            High = grid.MaxImport[step],
            Price = grid.Price[step],
        };

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        var (import, export) = (Math.Max(0, dispatch.Power), Math.Max(0, -dispatch.Power));
        (readings[0], readings[1], readings[2]) = (import, export, grid.Price[step]);
        _imported += import * hours;
        _exported += export * hours;
        emissions.Add(step, import * hours);
        _cost += import * hours * grid.Price[step];
        _revenue += export * hours * grid.SellingPrice[step];
        (_peakImport, _peakExport) = (Math.Max(_peakImport, import), Math.Max(_peakExport, export));
    }

    public override void Report(List<Figure> figures)
    {
        figures.AddRange(
            new("imported_mwh", _imported),
            new("import_cost", _cost, Account.ElectricityBought),
            new("exported_mwh", _exported),
            new("export_revenue", _revenue, Account.ElectricitySold),
            new("max_import_mw", _peakImport),
            new("max_export_mw", _peakExport)
        );
        emissions.Report(figures);
    }
}

internal sealed class GridController(GridConnection grid, ConnectionPoint connection) : Controller(connection)
{
    public override Phases Phases => Phases.Declare;

    public override void Act(Phases phase)
    {
        Power.Price = double.MinNumber(Power.Price, Offer.Price);

        // At an equal price, the system's own plants go first.
        Power.Supplies.Add(new(this, Offer.High, Offer.Price + CarbonCost(grid.Emissions), Rank: int.MaxValue));
        Power.Outlets.Add(new(this, -Offer.Low, grid.SellingPrice[Clearing.Step]));
    }
}
