namespace IesActors.Optimization.Decomposing;

/// <summary>One solve of a block. It starts from the task's basis, so no solver has to be kept between the rounds.</summary>
internal sealed class BlockSolver
{
    // Large arrays are slow to collect, so each thread fills the same program again.
    [ThreadStatic]
    private static LinearProgram? _spare;

    private readonly Block _block;
    private readonly BlockTask _task;
    private readonly LinearProgram _program = (_spare ??= new()).Cleared();
    private readonly List<(int Column, double Price)> _slacks = [];

    // By column: the linked bounds that are the tightest at this point, or -1.
    private readonly int[] _lowerBy;
    private readonly int[] _upperBy;

    private BlockSolver(Block block, BlockTask task)
    {
        _block = block;
        _task = task;
        _lowerBy = new int[block.Columns.Length];
        _upperBy = new int[block.Columns.Length];
        _program.Append(block.Columns, block.Rows, block.Entries);
        foreach (var link in block.RowLinks)
        {
            _program.PutConstant(link.Row, link.Value * task.Shared[link.Column]);
        }

        SetLinkedBounds();
        AddSlacks();
    }

    /// <summary>Null if the block has no solution at the point, even with its rows broken.</summary>
    public static BlockAnswer? Solve(Block block, BlockTask task, CancellationToken cancel) =>
        new BlockSolver(block, task).Run(cancel)
        ?? (
            task.Start.IsSoftThroughout
                ? null
                : new BlockSolver(block, task with { Start = new(IsSoftThroughout: true) }).Run(cancel)
        );

    private void SetLinkedBounds()
    {
        var taken = new double[_block.Bounds.Length];
        foreach (var link in _block.BoundLinks)
        {
            taken[link.Row] += link.Value * _task.Shared[link.Column];
        }

        Array.Fill(_lowerBy, -1);
        Array.Fill(_upperBy, -1);
        for (var i = 0; i < taken.Length; i++)
        {
            var (place, bounds) = _block.Bounds[i];
            ref var column = ref _program.Columns[place];
            if (double.IsFinite(bounds.Lower) && bounds.Lower - taken[i] >= column.Lower)
            {
                column.Lower = bounds.Lower - taken[i];
                _lowerBy[place] = i;
            }

            if (double.IsFinite(bounds.Upper) && bounds.Upper - taken[i] <= column.Upper)
            {
                column.Upper = bounds.Upper - taken[i];
                _upperBy[place] = i;
            }
        }

        foreach (ref var column in _program.Columns)
        {
            var isRounding = column.Lower - column.Upper < 1e-6 * column.Unit;
            column.Lower = isRounding ? Math.Min(column.Lower, column.Upper) : column.Lower;
        }
    }

    private void AddSlacks()
    {
        foreach (var soft in _block.Breakable.Where(soft => soft.IsLinked || _task.Start.IsSoftThroughout))
        {
            foreach (var (sign, price) in new[] { (1, soft.Penalty.Lack), (-1, soft.Penalty.Surplus) })
            {
                var slack = _program.AddColumn(0, double.PositiveInfinity, 0, soft.Unit);
                _program.Put(soft.Row, slack, sign);
                _slacks.Add((slack, _task.Severity * price));
            }
        }
    }

    private BlockAnswer? Run(CancellationToken cancel)
    {
        // The solver is scaled without the penalties, so that they do not blunt it.
        using var solver = new Solver(_program);
        _slacks.ForEach(slack => solver.SetCost(slack.Column, slack.Price));
        if (_task.Start.Basis is { } basis)
        {
            solver.PrepareForShortSolves();
            solver.RestartFrom(Basis.Unpack(basis, _program.Columns.Length));
        }

        var outcome = solver.SolveOrGiveUp(cancel);
        cancel.ThrowIfCancellationRequested();
        if (outcome != Outcome.Optimal)
        {
            return null;
        }

        var cut = new BlockCut(
            solver.Objective,
            _slacks.Sum(slack => slack.Price * solver.Values[slack.Column]),
            SlopesOf(solver),
            Array.ConvertAll(solver.Duals, dual => (float)dual)
        );
        return new(
            cut,
            _task.Start with
            {
                Basis = solver.HasBasis ? solver.GetBasis().Pack() : null,
            },
            _task.WantsValues ? solver.Values[.._block.Columns.Length] : null
        );
    }

    // A shared value takes from the bounds of what it is linked to, so its slope is minus their duals.
    private double[] SlopesOf(Solver solver)
    {
        var slopes = new double[_task.Shared.Length];
        foreach (var link in _block.RowLinks)
        {
            slopes[link.Column] -= solver.Duals[link.Row] * link.Value;
        }

        foreach (var link in _block.BoundLinks)
        {
            var column = _block.Bounds[link.Row].Column;
            var reducedCost = solver.ReducedCosts[column];
            if ((reducedCost > 0 ? _lowerBy : _upperBy)[column] == link.Row)
            {
                slopes[link.Column] -= reducedCost * link.Value;
            }
        }

        return slopes;
    }
}
