namespace IesActors.Studies.Planning.Segments;

/// <summary>
/// Solves each block of a stage exactly, with the rows that join blocks moved into the objective at given duals.
/// A block has few curves, so this is quick, and the sum over all blocks is a Lagrangian bound on the whole plan.
/// </summary>
internal static class BlockPricer
{
    /// <summary>Each block gets a new solver, so the results depend on the order alone.</summary>
    public static BlockResult[] Price(StageModel model, BlockOrder order, CancellationToken cancel)
    {
        var costs = Array.ConvertAll(model.Program.Columns.ToArray(), column => column.Cost);
        foreach (var entry in model.Program.Entries)
        {
            costs[entry.Column] -= entry.Row < order.Duals.Length ? order.Duals[entry.Row] * entry.Value : 0;
        }

        var results = new List<BlockResult>();
        var firstCurve = 0;
        foreach (var block in model.Periods)
        {
            cancel.ThrowIfCancellationRequested();
            using var solver = new Solver(model.Program.Part(block.Columns, block.Rows));
            for (var i = 0; i < solver.Values.Length; i++)
            {
                solver.SetCost(i, costs[block.Columns.Start.Value + i]);
            }

            var curves = solver.Program.Curves;
            var start = order.Segments.AsSpan(firstCurve, curves.Count);
            var found = CurveSearch.Minimise(solver, start, order.Tolerance, order.MaxNodes);
            results.Add(Describe(model, block, curves, found));
            firstCurve += curves.Count;
        }

        return [.. results];
    }

    private static BlockResult Describe(StageModel model, Section block, List<Curve> curves, CurveSolution found)
    {
        if (found.Values is not { } values)
        {
            return new(found.Bound, 0, null, 0, []);
        }

        var (cost, use) = model.Footprint(block, values);
        return new(
            found.Bound,
            found.StartObjective - found.Objective,
            [.. curves.Select(curve => curve.SegmentOf(values))],
            cost,
            use
        );
    }
}
