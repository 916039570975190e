namespace IesActors.Studies.Planning.Segments;

/// <summary>
/// Solves each block of a stage exactly, with the rows that join blocks moved into the objective at given duals.
/// A block has few curves, so this is quick, and the sum over all blocks is a Lagrangian bound on the whole plan.
/// </summary>
internal sealed class BlockPricer : IDisposable
{
    private readonly StageModel _model;
    private readonly Solver[] _solvers;
    private readonly Entry[] _joining;

    public BlockPricer(StageModel model)
    {
        _model = model;
        _solvers = [.. model.Periods.Select(block => new Solver(model.Program.Part(block.Columns, block.Rows)))];
        _joining = [.. model.Program.Entries.ToArray().Where(entry => entry.Row < model.Periods[0].Rows.Start.Value)];
    }

    public BlockResult[] Price(BlockOrder order, CancellationToken cancel)
    {
        var costs = Array.ConvertAll(_model.Program.Columns.ToArray(), column => column.Cost);
        foreach (var entry in _joining)
        {
            costs[entry.Column] -= order.Duals[entry.Row] * entry.Value;
        }

        var firstCurve = 0;
        return [.. _model.Periods.Zip(_solvers, (block, solver) =>
            {
                cancel.ThrowIfCancellationRequested();
                var (first, curves) = (block.Columns.Start.Value, solver.Program.Curves);
                for (var i = 0; i < solver.Values.Length; i++)
                {
                    solver.SetCost(i, costs[first + i]);
                }

                var found = CurveSearch.Minimise(
                    solver,
                    order.Segments.AsSpan(firstCurve, curves.Count),
                    order.Tolerance,
                    order.MaxNodes
                );
                firstCurve += curves.Count;
                return found.Values is { } values
                    ? Describe(found, values, block, curves)
                    : new BlockResult(found.Bound, 0, null, 0, []);
            })];
    }

    public void Dispose() => Array.ForEach(_solvers, solver => solver.Dispose());

    private BlockResult Describe(CurveSolution found, double[] values, Section block, List<Curve> curves)
    {
        var (cost, use) = _model.Footprint(block, values);
        return new(
            found.Bound,
            found.StartObjective - found.Objective,
            [.. curves.Select(curve => curve.SegmentOf(values))],
            cost,
            use
        );
    }
}
