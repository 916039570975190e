using IesActors.Optimization.Decomposing;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>One design and its run in every scenario, as one program whose cost is the mean annual cost.</summary>
internal sealed class ExpansionProgram
{
    private const double HoursOfBlock = 168;

    private readonly (int Column, int Row)[] _starts;
    private readonly int _stepsOfBlock;
    private readonly int _blocksOfRun;

    /// <param name="cases">Each scenario, with the variable sizes at the top of their ranges.</param>
    /// <param name="sizes">The variables.</param>
    /// <param name="capital">What they cost.</param>
    /// <param name="limits">On the means of figures.</param>
    public ExpansionProgram(
        IReadOnlyList<Case> cases,
        VariableSize[] sizes,
        CapitalTerms capital,
        LimitSettings[] limits
    )
    {
        Multiples = [.. sizes.Select(size => size.AddTo(Program))];
        capital.AddTo(Program, Multiples, cases);
        Operations = [.. cases.Select(system => new Operation(system, sizes))];
        _stepsOfBlock = Math.Max(24, (int)Math.Round(HoursOfBlock / cases[0].StepHours));
        _blocksOfRun = ((cases[0].Horizon.Periods - 1) / _stepsOfBlock) + 1;
        _starts = [.. Operations.Select(Append)];
        foreach (var limit in limits)
        {
            var figure = Array.Find(RunFigure.All, known => known.Path == limit.Name)!;
            AddLimit(figure, limit.Max, sign: 1);
            AddLimit(figure, limit.Min, sign: -1);
        }
    }

    public LinearProgram Program { get; } = new();

    /// <summary>Each week of each scenario is a block.</summary>
    public BlockLabels Labels { get; } = new();

    /// <summary>The column of each size.</summary>
    public int[] Multiples { get; }

    public Operation[] Operations { get; }

    /// <summary>Each scenario's part of a solution, with the duals in its own money.</summary>
    public SolvedOperation[] PartsOf(ProvenSolution solution) =>
        [
            .. Operations.Zip(_starts, (operation, start) =>
                new SolvedOperation(
                    operation,
                    solution.Values[start.Column..(start.Column + operation.Window.Program.Columns.Length)],
                    Array.ConvertAll(
                        solution.Duals[start.Row..(start.Row + operation.Window.Program.Rows.Length)],
                        dual => dual / Weight(operation)
                    )
                )
            ),
        ];

    private double Weight(Operation operation) => operation.PerYear / Operations.Length;

    // The run's own columns of the sizes are held at the design's.
    private (int Column, int Row) Append(Operation operation, int scenario)
    {
        var window = operation.Window;
        var start = Program.Append(window.Program);
        foreach (ref var column in Program.Columns[start.Column..])
        {
            column.Cost *= Weight(operation);
        }

        foreach (var (own, shared) in operation.Multiples.Zip(Multiples))
        {
            Program.AddRow(0, 0, new(start.Column + own, 1), new(shared, -1));
        }

        var first = window.Costed.Periods[0];
        Labels.Extend(BlockLabels.Shared, start.Column + first.Columns.Start.Value, start.Row + first.Rows.Start.Value);
        foreach (var (step, section) in window.Costed.Periods.Index())
        {
            Labels.Extend(
                BlockOf(scenario, step),
                start.Column + section.Columns.End.Value,
                start.Row + section.Rows.End.Value
            );
        }

        Label(BlockLabels.Shared);
        foreach (var soft in window.Costed.SoftRows)
        {
            // An allowance to emit may simply go unused.
            var price = window.Ceiling * Weight(operation) * soft.Energy;
            Labels.Penalties[start.Row + soft.Row] = new(price, soft.Name == CarbonSettings.Budget ? 0 : price);
        }

        return start;
    }

    private void Label(int block) => Labels.Extend(block, Program.Columns.Length, Program.Rows.Length);

    private int BlockOf(int scenario, int step) => (scenario * _blocksOfRun) + (step / _stepsOfBlock);

    // sign · (figure − limit) ≤ 0. Each block keeps to a budget, and the budgets add up to zero.
    private void AddLimit(RunFigure figure, double limit, int sign)
    {
        if (double.IsInfinity(limit))
        {
            return;
        }

        var budgets = new List<Term>();
        foreach (var (scenario, operation) in Operations.Index())
        {
            var window = operation.Window;
            foreach (var steps in window.Periods.Chunk(_stepsOfBlock))
            {
                var excesses = Array.ConvertAll(steps, step => figure.Excess(step, limit));
                var constant = sign * excesses.Sum(excess => excess.Constant);
                Term[] terms =
                [
                    .. excesses
                        .SelectMany(excess => excess.Terms)
                        .GroupBy(term => term.Column)
                        .Select(same => new Term(
                            _starts[scenario].Column + same.Key,
                            sign * same.Sum(term => term.Value)
                        )),
                ];
                var least =
                    constant
                    + terms.Where(term => term.Value < 0).Sum(term => term.Value * Program.Columns[term.Column].Upper);
                var unit = terms.Sum(term => Math.Abs(term.Value) * Program.Columns[term.Column].Unit);
                budgets.Add(new(Program.AddColumn(least, double.PositiveInfinity, 0, Math.Max(unit, 1e-9)), 1));
                Label(BlockLabels.Shared);
                var row = Program.AddRow(double.NegativeInfinity, -constant, [.. terms, -budgets[^1]]);
                Label(BlockOf(scenario, steps[0].Index));
                Labels.Penalties[row] = new(Lack: 0, Surplus: window.Ceiling * Weight(operation) * figure.Energy);
            }
        }

        Program.AddRow(double.NegativeInfinity, 0, [.. budgets]);
        Label(BlockLabels.Shared);
    }
}
