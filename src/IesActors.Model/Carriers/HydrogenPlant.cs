namespace IesActors.Model.Carriers;

/// <summary>An electrolyser or a fuel cell: a converter between a bus and hydrogen, rated by its electric power.</summary>
internal abstract class HydrogenPlant : RatedAsset
{
    [Key("The bus it is connected to.", Names = "bus")]
    public required string Bus { get; init; }

    [Key("Its rated electric power.", Measure.Power, LostInOutage = true)]
    public override required Series Capacity { get; init; }

    [Key("The share of `capacity` under which it stops.", Measure.Share, Allowed.Fraction)]
    public override Series MinLoad { get; init; } = Series.Zero;

    [Key(
        "The energy given over the energy drawn, with hydrogen at its lower heating value of 33.33 kWh/kg.",
        Measure.Share,
        Allowed.PositiveFraction
    )]
    public Series? Efficiency { get; init; }

    protected sealed override string? PlaceKey => null;

    protected sealed override bool StopsBelowMinimum => true;

    /// <summary>The MWh of hydrogen for each MWh of electricity.</summary>
    protected abstract Series HydrogenPerPower { get; }

    /// <summary>In kg/h, at a power in MW.</summary>
    protected double HydrogenAt(RatedStep step) => step.Flow * HydrogenPerPower[step.Step] / Hydrogen.HeatingValue;

    protected void ReportHydrogen(PeriodModel model, Term power) =>
        model.Report("hydrogen_kg_h", power * (model[HydrogenPerPower] / Hydrogen.HeatingValue));

    /// <summary>Its efficiency is given either as such, or by another key in kWh/kg.</summary>
    protected void RequireEfficiencyOr(Problems problems, string key)
    {
        Require(problems, $"a plant without '{key}' in kWh/kg", Has(key) ? [] : ["efficiency"]);
        Forbid(problems, $"beside '{key}'", Has(key) ? ["efficiency"] : []);
    }
}
