using IesActors.Model.Assets;
using IesActors.Model.Assets.Electrolysers;
using IesActors.Model.Assets.Renewables;

[assembly: AssetType("electrolyser", typeof(Electrolyser), Order = 200, Headlines = ["produced_kg"])]

namespace IesActors.Model.Assets.Electrolysers;

internal sealed class Electrolyser : HydrogenPlant
{
    [Key("The electricity for each kg of hydrogen, instead of `efficiency`.", Measure.SpecificEnergy, Allowed.Positive)]
    public Series? Consumption { get; init; }

    [Key("The place that its hydrogen goes to.", Names = "place")]
    public string? Place { get; init; }

    [Key(
        "The gas node at which its hydrogen is [blended in](carriers.md#blending), instead of a `place`.",
        Names = "node"
    )]
    public string? Node { get; init; }

    public override Outputs Outputs => Outputs.Of<ElectrolyserReadings>();

    protected override Series HydrogenPerPower =>
        field ??= Efficiency ?? Series.From(i => Hydrogen.HeatingValue / Consumption![i], Consumption);

    public override Actor CreateActor(Case system) => new RatedActor<ElectrolyserReadings>(this, system, step => new()
            {
                Power = step.Flow,
                Hydrogen = HydrogenAt(step),
                On = step.On,
                Cost = step.Cost,
            });

    public override void CheckLinks(Case system, Problems problems)
    {
        base.CheckLinks(system, problems);
        RequireHydrogen(system, problems, Place);
        if (Node is not null)
        {
            Blending.Check(system, problems, this, Node);
        }
    }

    protected override IEnumerable<Port> DeclarePorts() =>
        [
            Port.OutOf(TerminalKind.Bus, Bus, Series.One),
            Node is null
                ? Port.Into(TerminalKind.Place, Place!, HydrogenPerPower)
                : new(new(TerminalKind.Node, Node), HydrogenPerPower, IsBlended: true),
        ];

    protected override void Complete(PeriodModel model, Term flow)
    {
        model.Inject(RenewableFarm.CurtailmentHub(model, Bus), -flow);
        model.Report("power_mw", flow);
        ReportHydrogen(model, flow);
    }

    protected override void CheckKeys(Binder binder)
    {
        base.CheckKeys(binder);
        RequireEfficiencyOr(binder.Problems, "consumption");
        Require(binder.Problems, "an electrolyser without a 'node'", Node is null ? ["place"] : []);
        Forbid(binder.Problems, "beside 'node'", Node is null ? [] : ["place"]);
        if (Consumption?.Min < Hydrogen.HeatingValue * (1 - 1e-3))
        {
            Reject(
                binder.Problems,
                "consumption",
                "It lies below the 33.33 kWh/kg that hydrogen holds. Check the unit."
            );
        }
    }
}

internal struct ElectrolyserReadings
{
    [Column("power_mw", "The power drawn.", Total = "consumed_mwh", Layer = DispatchLayer.Consumption)]
    public required double Power;

    [Column("hydrogen_kg_h", "The hydrogen made.", Total = "produced_kg", IsTraced = true)]
    public required double Hydrogen;

    [Column("on", "With `min_load` or `commitment`: 1 if it is on, and 0 if it is off.")]
    public required double On;

    [Amount("running_cost", "What it costs to run, apart from its power.", Account = Account.CarrierOperation)]
    public required double Cost;
}
