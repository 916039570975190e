using IesActors.Model.Assets.PipelineNodes;

namespace IesActors.Model.Dispatching;

/// <summary>The pressure that a node must keep while a flow, such as a gas plant's, runs.</summary>
internal readonly record struct PressureNeed(int Node, double Pressure, int Flow);

/// <summary>Keeps a node at the highest pressure that its plants need. Once those that need it are off, it may fall further.</summary>
internal sealed class PressureFloor : IRevision
{
    private readonly StepModel _model;
    private readonly int _squared;
    private readonly double _ownFloor;
    private readonly List<PressureNeed> _needs;

    /// <summary>Without a column of squared pressure, the node holds its pressure or has none.</summary>
    public PressureFloor(StepModel model, PipelineNode node, int squared, List<PressureNeed> needs)
    {
        _model = model;
        _squared = squared;
        _needs = needs;
        var columns = model.Program.Columns;
        var highest =
            squared >= 0 ? Math.Sqrt(columns[squared].Upper)
            : node.Pressure is null ? double.PositiveInfinity
            : model[node.Pressure];
        foreach (var need in needs.Where(need => need.Pressure > highest * (1 + 1e-12)))
        {
            model.Program.Columns[need.Flow] = model.Program.Columns[need.Flow] with { Lower = 0, Upper = 0 };
        }

        needs.RemoveAll(need => squared < 0 || need.Pressure > highest * (1 + 1e-12));
        if (needs.Count > 0)
        {
            _ownFloor = columns[squared].Lower;
            columns[squared].Lower = Math.Min(columns[squared].Upper, Floor);
        }
    }

    private double Floor => _needs.Select(need => need.Pressure * need.Pressure).Append(_ownFloor).Max();

    public bool Revise(IRevisable program, int committed)
    {
        if (_needs.Count == 0)
        {
            return false;
        }

        var floor = Floor;
        var highest = _needs.FindAll(need => need.Pressure * need.Pressure >= floor);
        var pressure = program.Values[_squared];
        var isBroken = pressure < floor * (1 - 1e-7);
        var binds = pressure <= floor * (1 + 1e-9) && program.ReducedCosts[_squared] > 0;
        if (
            highest.Count == 0
            || !(
                isBroken
                || (binds && highest.TrueForAll(need => program.Values[need.Flow] <= 1e-9 * _model.Scales.Power))
            )
        )
        {
            return false;
        }

        highest.ForEach(need => program.SetBounds(need.Flow, 0, 0));
        _needs.RemoveAll(highest.Contains);
        program.SetBounds(_squared, Floor, program.Upper(_squared));
        return true;
    }
}
