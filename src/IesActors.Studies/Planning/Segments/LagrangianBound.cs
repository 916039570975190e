namespace IesActors.Studies.Planning.Segments;

/// <summary>A solution of a block that the master program may use: its cost, and its part in each of its stage's own rows.</summary>
internal sealed record BlockColumn(int Stage, int Convexity, double[] Use, double Cost);

/// <summary>
/// The rows that join blocks, with the columns that belong to no block. At any duals μ of those rows,
/// μ·b + the least these columns can cost + the least each block can cost is a proven bound.
/// </summary>
/// <remarks>The block solutions seen so far form a Dantzig–Wolfe master program, whose duals are the next to try.</remarks>
internal sealed class LagrangianBound
{
    private readonly WholeHorizon _whole;
    private readonly LinearProgram _master = new();
    private readonly List<BlockColumn> _columns;
    private readonly int[] _firstRow;
    private readonly int _joiningRows;

    /// <summary>It starts from the columns of the list, and adds to it.</summary>
    public LagrangianBound(WholeHorizon whole, List<BlockColumn> columns)
    {
        _columns = columns;
        _whole = whole;
        _firstRow = new int[whole.Stages.Length + 1];
        var (rowOf, columnOf) = (new Dictionary<int, int>(), new Dictionary<int, int>());
        foreach (var (stage, model) in whole.Stages.Index())
        {
            var (column, row) = whole.Starts[stage];
            foreach (var i in Enumerable.Range(row, model.Periods[0].Rows.Start.Value))
            {
                rowOf[i] = _master.AddRow(whole.Program.Rows[i].Lower, whole.Program.Rows[i].Upper);
            }

            foreach (var i in Enumerable.Range(column, model.Periods[0].Columns.Start.Value))
            {
                var (lower, upper, cost, unit, _) = whole.Program.Columns[i];
                columnOf[i] = _master.AddColumn(lower, upper, cost, unit);
            }

            _firstRow[stage + 1] = rowOf.Count;
        }

        foreach (var entry in whole.Program.Entries)
        {
            if (columnOf.TryGetValue(entry.Column, out var column))
            {
                _master.Put(rowOf[entry.Row], column, entry.Value);
            }
        }

        _joiningRows = rowOf.Count;
        foreach (var _ in whole.Stages.SelectMany(stage => stage.Periods))
        {
            _master.AddRow(1, 1);
        }
    }

    /// <summary>The duals of the joining rows, out of those of the whole horizon.</summary>
    public double[] DualsOf(double[] whole) =>
        [
            .. _whole.Starts.SelectMany(
                (start, stage) => whole.Skip(start.Row).Take(_firstRow[stage + 1] - _firstRow[stage])
            ),
        ];

    public double[] OfStage(double[] duals, int stage) => duals[_firstRow[stage].._firstRow[stage + 1]];

    public double Value(double[] duals, BlockResult[][] blocks)
    {
        var (value, costs) = (
            blocks.Sum(stage => stage.Sum(block => block.Bound)),
            Array.ConvertAll(_master.Columns.ToArray(), column => column.Cost)
        );
        foreach (var entry in _master.Entries)
        {
            costs[entry.Column] -= duals[entry.Row] * entry.Value;
        }

        // Duals come from solved programs, so a slope towards an infinite limit is only the solver's tolerance.
        static double Least(double slope, double lower, double upper) =>
            (slope > 0 ? lower : upper) is var limit && double.IsFinite(limit) ? slope * limit : 0;
        for (var i = 0; i < costs.Length; i++)
        {
            value += Least(costs[i], _master.Columns[i].Lower, _master.Columns[i].Upper);
        }

        for (var i = 0; i < _joiningRows; i++)
        {
            value += Least(duals[i], _master.Rows[i].Lower, _master.Rows[i].Upper);
        }

        return value;
    }

    public void Remember(BlockResult[][] blocks)
    {
        var convexity = _joiningRows;
        foreach (var (stage, results) in blocks.Index())
        {
            foreach (var block in results)
            {
                Remember(stage, convexity++, block.Segments is null ? null : block.RowUse, block.Cost);
            }
        }
    }

    /// <summary>A feasible plan's blocks make the master feasible.</summary>
    public void Remember(StageSolution[] plan)
    {
        var convexity = _joiningRows;
        foreach (var (stage, model) in _whole.Stages.Index())
        {
            foreach (var block in model.Periods)
            {
                var (cost, use) = model.Footprint(block, plan[stage].Values.AsSpan(block.Columns));
                Remember(stage, convexity++, use, cost);
            }
        }
    }

    /// <summary>The master's duals, and its cost, which no Lagrangian bound can pass.</summary>
    public (double[] Duals, double Ceiling)? Propose(CancellationToken cancel)
    {
        var program = _master.Copy();
        foreach (var (stage, convexity, use, cost) in _columns)
        {
            var column = program.AddColumn(0, double.PositiveInfinity, cost, 1.0 / 16);
            program.Put(convexity, column, 1);
            foreach (var (row, amount) in use.Index().Where(part => part.Item != 0))
            {
                program.Put(_firstRow[stage] + row, column, amount);
            }
        }

        using var solver = new Solver(program);
        return solver.Solve(mayBeInfeasible: true, cancel) == Outcome.Optimal
            ? (solver.Duals[.._joiningRows], solver.Objective)
            : null;
    }

    private void Remember(int stage, int convexity, double[]? use, double cost)
    {
        if (use is not null)
        {
            _columns.Add(new(stage, convexity, use, cost));
        }
    }
}
