namespace IesActors.Model.Assets.Reservoirs;

/// <summary>In m³/s, after its natural inflow: what it can release, and what it can still take. Either may be negative.</summary>
internal readonly record struct ReservoirOffer(double Releasable, double Room);

/// <summary>In m³/s.</summary>
internal record struct ReservoirDispatch(double FromUpstream, double Turbined, double Spilled);

internal struct ReservoirReadings
{
    [Column("inflow_m3_s", "The natural inflow.")]
    public required double Inflow;

    [Column("from_upstream_m3_s", "The water that the reservoirs above it turbine and spill.")]
    public required double FromUpstream;

    [Column("turbined_m3_s", "The water through its plants.", Total = "turbined_m3")]
    public required double Turbined;

    [Column("spilled_m3_s", "The water that passes them by.", Total = "spilled_m3")]
    public required double Spilled;

    [Column("volume_m3", "The water it holds.", Final = "final_volume_m3", LevelChart = "Reservoirs", IsTraced = true)]
    public required double Volume;
}
