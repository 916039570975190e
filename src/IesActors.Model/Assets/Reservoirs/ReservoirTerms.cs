namespace IesActors.Model.Assets.Reservoirs;

/// <summary>The planning paper's Eqs. 17 and 20.</summary>
internal static class ReservoirTerms
{
    /// <summary>Adds the reservoir and, first, those below it, whose balances its water enters.</summary>
    public static void AddToStage(Reservoir reservoir, StageBuilder stage)
    {
        if (stage.Has(reservoir.Name, "balance"))
        {
            return;
        }

        if (reservoir.Downstream is { } below)
        {
            AddToStage((Reservoir)stage.Case.Asset(below), stage);
        }

        var seconds = stage.Horizon.StageHours * 3600;
        var energy = stage.Scales.WaterEnergy[reservoir.Name];
        var store = stage.AddStore(
            reservoir,
            reservoir.MinVolume,
            reservoir.MaxVolume,
            reservoir.InitialVolume,
            reservoir.FinalVolume,
            energy
        );
        var (inflow, spill) = (
            stage.Mean(reservoir.Inflow),
            stage.Column(
                0,
                double.PositiveInfinity,
                reservoir.SpillCost * seconds,
                stage.Scales.Power / (energy * 3600)
            )
        );
        stage.Program.PutConstant(store.Row, inflow * seconds);
        Release(reservoir, stage, spill, seconds);
        stage.Report(reservoir, "reservoir", ["inflow_m3_s", "spilled_m3_s", "volume_m3", "value_per_m3"], solution =>
            [inflow, solution.Values[spill], solution.Values[store.Level], stage.MarginalValue(solution, store)]
        );
    }

    /// <summary>Each unit of the column takes the given m³ out of the reservoir, and into the one below.</summary>
    public static void Release(Reservoir reservoir, StageBuilder stage, int column, double volume)
    {
        stage.Program.Put(stage[reservoir.Name, "balance"], column, -volume);
        if (reservoir.Downstream is { } below)
        {
            stage.Program.Put(stage[below, "balance"], column, volume);
        }
    }
}
