using IesActors.Model.Assets;
using IesActors.Model.Assets.Supplies;

[assembly: AssetType("supply", typeof(Supply), Order = 240, Headlines = ["supplied_mwh", "supplied_kg"])]

namespace IesActors.Model.Assets.Supplies;

/// <summary>A source at a place, such as delivered hydrogen, a solar collector or a fuel.</summary>
internal sealed class Supply : RatedAsset
{
    [Key("The place it feeds.", Names = "place")]
    public required string Place { get; init; }

    [Key("The most it can give.", Measure.Power, LostInOutage = true)]
    public override Series Capacity { get; init; } = Series.Unlimited;

    [Key(
        "The share of `capacity` that it must always give or, with `commitment`, while it is on. Below zero, it may take back at its `cost`.",
        Measure.Share,
        Allowed.Any
    )]
    public override Series MinLoad { get; init; } = Series.Zero;

    public override Outputs Outputs => Outputs.Of<SupplyReadings>();

    public override Actor CreateActor(Case system) => new SupplyActor(this, system);

    protected override IEnumerable<Port> DeclarePorts() => [Port.Into(TerminalKind.Place, Place, Series.One)];

    protected override void Complete(PeriodModel model, Term flow)
    {
        model.Report("supply_mw", flow);
        model.Report("supply_kg_h", flow * Unit.KilogramsPerMwh);
    }

    protected override void CheckKeys(Binder binder)
    {
        base.CheckKeys(binder);
        if (
            Array.Find(
                ["min_load", "max_load", "ramp_up", "ramp_down", "ramp_limits", "commitment", "investment"],
                Has
            ) is
            { } key
        )
        {
            Require(binder.Problems, $"'{key}'", "capacity");
        }
    }
}

internal sealed class SupplyActor(Supply supply, Case system) : RatedActor<SupplyReadings>(supply, system, step => new()
        {
            Supply = step.Flow,
            Mass = step.Flow * supply.Unit.KilogramsPerMwh,
            On = step.On,
            Cost = step.Cost,
        })
{
    private readonly bool _isHydrogen = supply.Unit.IsHydrogen;

    protected override IEnumerable<Figure> OtherFigures() =>
        _isHydrogen ? [new("supplied_kg", Totals.Mass), .. base.OtherFigures()] : base.OtherFigures();
}

internal struct SupplyReadings
{
    [Column("supply_mw", "What it gives.", Total = "supplied_mwh")]
    public required double Supply;

    [Column("supply_kg_h", "The same, if it is hydrogen. The summary then has `supplied_kg`.")]
    public required double Mass;

    [Column("on", "With `commitment`: 1 if it is on, and 0 if it is off.")]
    public required double On;

    [Amount("supply_cost", "What that costs.", Account = Account.CarrierOperation)]
    public required double Cost;
}
