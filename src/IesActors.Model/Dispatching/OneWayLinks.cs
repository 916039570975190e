namespace IesActors.Model.Dispatching;

/// <summary>
/// The one-way links of a period. Each starts open. One that carries nothing is shut if a higher pressure behind it would pay,
/// and opened again if it then has none.
/// </summary>
internal sealed class OneWayLinks(StepModel model) : IRevision
{
    private const int MostChanges = 3;

    private readonly List<Valve> _links = [];

    /// <summary>The rows keep the outlet's squared pressure from above, which a shut link does not.</summary>
    public void Add(int flow, List<int> ceilings, double unit)
    {
        var excess = model.Builder.Column(0, 0, 0, unit);
        ceilings.ForEach(row => model.Program.Put(row, excess, 1));
        _links.Add(new Valve(flow, excess, unit));
    }

    public bool IsShut(int flow) => _links.Exists(link => link.Flow == flow && link.IsShut);

    public bool Revise(IRevisable program, int committed)
    {
        // A hundredth of the pressure must be worth more than rounding.
        var worthwhile = 1e-3 * model.Scales.Power * model.Hours;
        var changed = false;
        foreach (var link in _links)
        {
            var shuts =
                !link.IsShut
                && program.Values[link.Flow] <= 1e-9 * model.Scales.Gas
                && program.ReducedCosts[link.Excess] * link.Unit < -worthwhile;
            var opens =
                link.IsShut
                && program.Values[link.Excess] <= 1e-9 * link.Unit
                && program.ReducedCosts[link.Flow] * model.Scales.Gas < -worthwhile;
            if ((shuts || opens) && link.Changes++ < MostChanges)
            {
                link.Capacity = shuts ? program.Upper(link.Flow) : link.Capacity;
                link.IsShut = shuts;
                program.SetBounds(link.Flow, 0, shuts ? 0 : link.Capacity);
                program.SetBounds(link.Excess, 0, shuts ? double.PositiveInfinity : 0);
                changed = true;
            }
        }

        return changed;
    }

    private sealed record Valve(int Flow, int Excess, double Unit)
    {
        public bool IsShut { get; set; }

        public double Capacity { get; set; }

        public int Changes { get; set; }
    }
}
