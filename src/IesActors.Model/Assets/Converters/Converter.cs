using IesActors.Model.Assets;
using IesActors.Model.Assets.Converters;

[assembly: AssetType("converter", typeof(Converter), Order = 220, Headlines = ["input_mwh"])]

namespace IesActors.Model.Assets.Converters;

/// <summary>A boiler, a heat pump, a CHP plant or a pipeline: one rated input, and further flows in proportion to it.</summary>
internal sealed class Converter : RatedAsset
{
    // A heat pump's coefficient of performance stays below it, and 70 meant as 70 % lies above.
    private const double LikelyEfficiency = 15;

    [Key("Where it draws the flow that `capacity` limits.")]
    public required TerminalSettings Input { get; init; }

    [Key("What it gives, under names of your choice.", Spelled = "outputs")]
    public required Named<OutputSettings> Products { get; init; }

    [Key("What else it draws, under names of your choice.")]
    public Named<OtherInputSettings> OtherInputs { get; init; } = Named<OtherInputSettings>.Empty;

    [Key("The most it draws at its `input`.", Measure.Power, LostInOutage = true)]
    public override required Series Capacity { get; init; }

    [Key(
        "The share of `capacity` that it must always draw or, with `commitment`, while it is on. Below zero, it may run backwards.",
        Measure.Share,
        Allowed.Any
    )]
    public override Series MinLoad { get; init; } = Series.Zero;

    public override Outputs Outputs => Outputs.Of<ConverterReadings>();

    protected override string PlaceKey => "input.place";

    public override Actor CreateActor(Case system) => new RatedActor<ConverterReadings>(this, system, step => new()
            {
                Input = step.Flow,
                Output = step.Flow * Yield(series => series[step.Step]),
                Power = step.Flow * PowerFactor(series => series[step.Step]),
                On = step.On,
                Cost = step.Cost,
            });

    public override void CheckLinks(Case system, Problems problems)
    {
        base.CheckLinks(system, problems);
        foreach (var output in Products.Where(output => output.Hydrogen))
        {
            Blending.Check(system, problems, output, output.Node!);
        }
    }

    protected override IEnumerable<Port> DeclarePorts() =>
        [
            Port.OutOf(Input.At.Kind, Input.At.Name, Series.One),
            .. Products.Select(output => new Port(output.At, output.Efficiency, output.Hydrogen)),
            .. OtherInputs.Select(input => Port.OutOf(input.At.Kind, input.At.Name, input.Ratio)),
        ];

    protected override void Complete(PeriodModel model, Term flow)
    {
        model.Report("input_mw", flow);
        model.Report("output_mw", flow * Yield(series => model[series]));
        model.Report("power_mw", flow * PowerFactor(series => model[series]));
    }

    protected override void CheckKeys(Binder binder)
    {
        base.CheckKeys(binder);
        if (Products.Count == 0)
        {
            Reject(binder.Problems, "outputs", "Give at least one, as in {heat: {place: town, efficiency: 90 %}}.");
        }

        foreach (var output in Products)
        {
            if (output.Hydrogen && (IsReversible || DeclarePorts().Count(port => port.At == output.At) > 1))
            {
                output.Reject(
                    binder.Problems,
                    "hydrogen",
                    "Blended hydrogen must run one way, and be the converter's only flow at its node. Use two converters."
                );
            }

            if (output.Efficiency.Max > LikelyEfficiency)
            {
                binder.Warnings.Add(
                    $"{output.Path}.efficiency: It gives up to {output.Efficiency.Max:G4} times the input. If that is meant in percent, add '%'."
                );
            }
        }

        var makesEnergy = Products.Sum(output => output.Efficiency.Min) < 1 + OtherInputs.Sum(input => input.Ratio.Max);
        if (IsReversible && makesEnergy)
        {
            binder.Warnings.Add(
                $"{Path}: Its efficiencies hold backwards too, where it then gives more energy than it draws. For losses both ways, use two converters."
            );
        }
    }

    private double Yield(Func<Series, double> value) => Products.Sum(output => value(output.Efficiency));

    private double PowerFactor(Func<Series, double> value) =>
        Ports.Where(port => port.At.Kind == TerminalKind.Bus).Sum(port => value(port.Factor));
}

internal struct ConverterReadings
{
    [Column("input_mw", "What it draws at its `input`.", Total = "input_mwh")]
    public required double Input;

    [Column("output_mw", "The sum of its outputs. `carrier_flows.csv` has each.", Total = "output_mwh")]
    public required double Output;

    [Column("power_mw", "What it gives to buses, less what it draws from them.", Layer = DispatchLayer.Net)]
    public required double Power;

    [Column("on", "With `commitment`: 1 if it is on, and 0 if it is off.")]
    public required double On;

    [Amount("running_cost", "What its input costs by `cost`.", Account = Account.CarrierOperation)]
    public required double Cost;
}
