namespace IesActors.Model.Assets.GridConnections;

/// <summary>Its limits in MW, and the price of imports in $/MWh.</summary>
internal readonly record struct GridOffer(double MaxImport, double MaxExport, double Price);

internal struct GridReadings
{
    [Column(
        "import_mw",
        "The power bought.",
        Total = "imported_mwh",
        Peak = "max_import_mw",
        Layer = DispatchLayer.Import,
        Label = "import",
        IsTraced = true
    )]
    public required double Import;

    [Column(
        "export_mw",
        "The power sold.",
        Total = "exported_mwh",
        Peak = "max_export_mw",
        Layer = DispatchLayer.Export,
        Label = "export"
    )]
    public required double Export;

    [Column("price_per_mwh", "The price of imports.")]
    public required double Price;

    [Amount("import_cost", "What imports cost.", Account = Account.ElectricityBought)]
    public required double Cost;

    [Amount("export_revenue", "What exports earn.", Account = Account.ElectricitySold)]
    public required double Revenue;
}
