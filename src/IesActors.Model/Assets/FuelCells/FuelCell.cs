using IesActors.Model.Assets;
using IesActors.Model.Assets.FuelCells;

[assembly: AssetType("fuel_cell", typeof(FuelCell), Order = 210, Headlines = ["generated_mwh"])]

namespace IesActors.Model.Assets.FuelCells;

/// <summary>A fuel cell, or a turbine or engine that burns hydrogen.</summary>
internal sealed class FuelCell : HydrogenPlant
{
    [Key(
        "The electricity from each kg of hydrogen, instead of `efficiency`.",
        Measure.SpecificEnergy,
        Allowed.Positive
    )]
    public Series? Yield { get; init; }

    [Key("The place that its hydrogen comes from.", Names = "place")]
    public required string Place { get; init; }

    public override Outputs Outputs => Outputs.Of<FuelCellReadings>();

    protected override Series HydrogenPerPower =>
        field ??= Series.From(
            i => Efficiency is null ? Hydrogen.HeatingValue / Yield![i] : 1 / Efficiency[i],
            Efficiency,
            Yield
        );

    public override Actor CreateActor(Case system) => new RatedActor<FuelCellReadings>(this, system, step => new()
            {
                Output = step.Flow,
                Hydrogen = HydrogenAt(step),
                On = step.On,
                Cost = step.Cost,
            });

    public override void CheckLinks(Case system, Problems problems)
    {
        base.CheckLinks(system, problems);
        RequireHydrogen(system, problems, Place);
    }

    protected override IEnumerable<Port> DeclarePorts() =>
        [Port.Into(TerminalKind.Bus, Bus, Series.One), Port.OutOf(TerminalKind.Place, Place, HydrogenPerPower)];

    protected override void Complete(PeriodModel model, Term flow)
    {
        model.Report("output_mw", flow);
        ReportHydrogen(model, flow);
    }

    protected override void CheckKeys(Binder binder)
    {
        base.CheckKeys(binder);
        RequireEfficiencyOr(binder.Problems, "yield");
        if (binder.Horizon is not null && Yield?.Max > Hydrogen.HeatingValue)
        {
            Reject(binder.Problems, "yield", "It lies above the 33.33 kWh/kg that hydrogen holds. Check the unit.");
        }
    }
}

internal struct FuelCellReadings
{
    [Column("output_mw", "The power given.", Total = "generated_mwh", Layer = DispatchLayer.Thermal)]
    public required double Output;

    [Column("hydrogen_kg_h", "The hydrogen used.", Total = "consumed_kg")]
    public required double Hydrogen;

    [Column("on", "With `min_load` or `commitment`: 1 if it is on, and 0 if it is off.")]
    public required double On;

    [Amount("running_cost", "What it costs to run, apart from its hydrogen.", Account = Account.CarrierOperation)]
    public required double Cost;
}
