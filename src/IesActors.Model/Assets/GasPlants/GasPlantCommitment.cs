namespace IesActors.Model.Assets.GasPlants;

internal sealed class HeatRateStep : Settings
{
    [Key("The output at which the step ends.", Measure.Power, Allowed.Positive)]
    public required double UpTo { get; init; }

    [Key("The gas burnt for each further unit of energy within the step.", Measure.HeatRate, Allowed.Positive)]
    public required double HeatRate { get; init; }

    public static bool Rises(HeatRateStep[] curve, double capacity) =>
        curve.Length > 0
        && curve[^1].UpTo >= capacity
        && curve
            .Zip(curve.Skip(1))
            .All(pair => pair.First.UpTo < pair.Second.UpTo && pair.First.HeatRate <= pair.Second.HeatRate);
}

/// <summary>A gas plant that is on or off, and the gas that it then burns.</summary>
internal static class GasPlantCommitment
{
    /// <summary>Ties the output on each fuel, gas first, to the unit's. Returns the terms of its gas in m³/h.</summary>
    public static Term[] Add(GasPlant plant, PeriodModel model, Term[] output)
    {
        var steps = plant.HeatRateCurve ?? [new() { UpTo = double.PositiveInfinity, HeatRate = plant.HeatRate }];
        var curve = Array.ConvertAll(steps, step => new CurveStep(step.UpTo, Price: 0));
        var unit = CommittedOutput.Add(model, plant.Commitment!, plant.Ramps, curve);
        model.Limit(0, 0, [.. unit.Power, .. output.Select(term => -term)]);
        if (plant.BackupCost is not null)
        {
            return [output[0] * plant.HeatRate];
        }

        if (model.Step is { } step)
        {
            FillInOrder(step, unit);
        }

        var gas = unit.Weighted(index => steps[index].HeatRate, whileOn: plant.NoLoadGas);
        return unit.Start is { } start && plant.StartGas > 0 ? [.. gas, start * (plant.StartGas / model.Hours)] : gas;
    }

    // Where gas is free or in the way, nothing else keeps a schedule from burning more than the curve says.
    private static void FillInOrder(StepModel step, CommittedOutput unit)
    {
        foreach (var (segment, next) in unit.Segments.Zip(unit.Segments.Skip(1)))
        {
            var unused = step.Power("unused", upTo: segment.Width);
            step.Limit(0, 0, segment.Output, unused, -unit.On * segment.Width);
            step.NeverBoth(unused, next.Output, canPay: true);
        }
    }
}
