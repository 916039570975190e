namespace IesActors.Model.Assets.GasPlants;

/// <param name="Low">The least MW that its ramps and limits allow.</param>
/// <param name="High">The most.</param>
/// <param name="SetPointOrForecast">In MW, as its rule has one or the other. NaN if there is neither.</param>
/// <param name="Cost">In $/MWh, beyond its gas.</param>
internal readonly record struct GasPlantOffer(double Low, double High, double SetPointOrForecast, double Cost);

/// <param name="OnBackup">The MW of its output that come from backup fuel.</param>
/// <param name="WatchedLoad">The MW of the loads that it forecasts.</param>
/// <param name="Unit">With a commitment.</param>
internal record struct GasPlantDispatch(double OnBackup, double WatchedLoad, UnitDispatch Unit);

internal struct GasPlantReadings
{
    [Column(
        "output_mw",
        "The power given, on both fuels.",
        Total = "generated_mwh",
        Peak = "max_output_mw",
        Layer = DispatchLayer.Thermal
    )]
    public required double Output;

    [Column("backup_mw", "The part of that which comes from backup fuel.", Total = "on_backup_mwh")]
    public required double OnBackup;

    [Column("gas_m3_h", "The gas burnt.", IsTraced = true)]
    public required double Gas;

    [Column("watched_load_mw", "Under `peak_forecast`, the sum of the loads it watches.")]
    public required double WatchedLoad;

    [Column("forecast_mw", "Under `peak_forecast`, its forecast of that sum.")]
    public required double Forecast;

    [Column("on", "With `commitment`: 1 if it is on, and 0 if it is off.")]
    public required double On;

    [Amount("running_cost", "What its output costs, apart from its gas.", Account = Account.Fuel)]
    public required double Cost;
}
