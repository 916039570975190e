using IesActors.Model.Grids;

namespace IesActors.Model.Assets.PipelineNodes;

internal sealed class PipelineNode : Participant
{
    [Key("A pressure that the node holds. It then balances its network.", Measure.Pressure, Allowed.Positive)]
    public Series? Pressure { get; set; }

    [Key("A limit in a plan, and a listed violation in a simulation.", Measure.Pressure)]
    public double MinPressure { get; private set; }

    [Key("A limit in a plan, and a listed violation in a simulation.", Measure.Pressure, Allowed.Positive)]
    public double MaxPressure { get; private set; } = double.PositiveInfinity;

    [Key("Its height above sea level.", Measure.Length, Allowed.Any)]
    public double Height { get; init; }

    public override string Table => "nodes";

    public override IReadOnlyList<string> Columns => ["pressure_bar", "balancing_m3_h", "shortage_m3_h", "vented_m3_h"];

    public override string AtNode => Name;

    public override bool IsPassive => true;

    public override Actor CreateActor(Case system) => new PipelineNodeActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new PipelineNodeController(connection);

    public override void Check(Binder binder)
    {
        if (Pressure is { } held)
        {
            var correction = GaugePressure.Correction(this, "pressure", Height);
            Pressure = Series.From(period => held[period] + correction, held);
        }

        MinPressure += GaugePressure.Correction(this, "min_pressure", Height);
        MaxPressure += GaugePressure.Correction(this, "max_pressure", Height);
        if (MinPressure > MaxPressure)
        {
            Reject(binder.Problems, "min_pressure", "It exceeds 'max_pressure'. Lower it.");
        }

        if (Math.Abs(Height) > 10_000)
        {
            Reject(binder.Problems, "height", "It must be within 10 km of sea level. Check the unit.");
        }
    }
}

/// <summary>
/// Offers the pressure it holds. In the dispatch, Signal is its pressure, Inflow the gas it feeds in to hold it,
/// Part the shortage of its gas loads, and Outflow gas that had nowhere to go.
/// </summary>
internal sealed class PipelineNodeActor(PipelineNode node, double hours) : Actor
{
    private double _lowest = double.NaN;
    private double _highest = double.NaN;
    private double _balancing;
    private double _shortage;

    public override Offer Offer(int step) => new() { Target = node.Pressure?[step] ?? 0 };

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        (_lowest, _highest) = (double.MinNumber(_lowest, dispatch.Signal), double.MaxNumber(_highest, dispatch.Signal));
        _balancing += dispatch.Inflow * hours;
        _shortage += dispatch.Part * hours;
        (readings[0], readings[1], readings[2], readings[3]) = (
            dispatch.Signal,
            dispatch.Inflow,
            dispatch.Part,
            dispatch.Outflow
        );
    }

    public override void Report(List<Figure> figures) =>
        figures.AddRange(
            new("min_pressure_bar", _lowest),
            new("max_pressure_bar", _highest),
            new("balancing_m3", _balancing),
            new("shortage_m3", _shortage)
        );
}

/// <summary>A node decides nothing; the gas flow fills in its dispatch.</summary>
internal sealed class PipelineNodeController(ConnectionPoint connection) : Controller(connection)
{
    public override Phases Phases => Phases.None;

    public override void Act(Phases phase) => throw new InvalidOperationException("A pipeline node acts in no phase.");
}
