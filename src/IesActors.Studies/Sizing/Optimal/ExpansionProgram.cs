using IesActors.Optimization.Decomposing;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>One design and its run in every scenario, as one program whose cost is the mean annual cost.</summary>
internal sealed class ExpansionProgram
{
    private const double HoursOfWeek = 168;

    // The master slows with the square of the number of blocks, so beyond this many weeks a block takes several.
    private const double WeeksInProportion = 130;

    private readonly List<RunPlace> _runs = [];
    private readonly int _scenarios;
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
        _scenarios = cases.Count;
        var steps = cases[0].Horizon.Periods;
        var stepsOfWeek = Math.Max(24, (int)Math.Round(HoursOfWeek / cases[0].StepHours));
        var weeks = (double)_scenarios * steps / stepsOfWeek;
        _stepsOfBlock = stepsOfWeek * Math.Max(1, (int)Math.Round(Math.Sqrt(weeks / WeeksInProportion)));
        _blocksOfRun = ((steps - 1) / _stepsOfBlock) + 1;
        var bounds = BoundsOf(limits);
        foreach (var (scenario, system) in cases.Index())
        {
            var operation = new Operation(system, sizes);
            var start = Append(operation, scenario);
            bounds.ForEach(bound => AddBudgets(bound, operation, scenario, start.Column));
            _runs.Add(new RunPlace(operation, sizes, start, Weight(operation), keeps: _scenarios == 1));
        }

        foreach (var bound in bounds)
        {
            Program.AddRow(double.NegativeInfinity, 0, [.. bound.Budgets]);
            Label(BlockLabels.Shared);
        }
    }

    public LinearProgram Program { get; } = new();

    /// <summary>A block is one week of a scenario, or several.</summary>
    public BlockLabels Labels { get; } = new();

    /// <summary>The column of each size.</summary>
    public int[] Multiples { get; }

    /// <summary>Each scenario's part of a solution, to be opened when it is read.</summary>
    public Func<SolvedOperation>[] PartsOf(ProvenSolution solution) => [.. _runs.Select(run => run.PartOf(solution))];

    private static List<FigureBound> BoundsOf(LimitSettings[] limits)
    {
        var bounds = new List<FigureBound>();
        foreach (var limit in limits)
        {
            var figure = Array.Find(RunFigure.All, known => known.Path == limit.Name)!;
            bounds.Add(new(figure, limit.Max, Sign: 1));
            bounds.Add(new(figure, limit.Min, Sign: -1));
        }

        return bounds.FindAll(bound => double.IsFinite(bound.Limit));
    }

    private double Weight(Operation operation) => operation.PerYear / _scenarios;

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

    private void AddBudgets(FigureBound bound, Operation operation, int scenario, int firstColumn)
    {
        var (figure, limit, sign) = bound;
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
                    .Select(same => new Term(firstColumn + same.Key, sign * same.Sum(term => term.Value))),
            ];
            var least =
                constant
                + terms.Where(term => term.Value < 0).Sum(term => term.Value * Program.Columns[term.Column].Upper);
            var unit = terms.Sum(term => Math.Abs(term.Value) * Program.Columns[term.Column].Unit);
            var budget = new Term(Program.AddColumn(least, double.PositiveInfinity, 0, Math.Max(unit, 1e-9)), 1);
            bound.Budgets.Add(budget);
            Label(BlockLabels.Shared);
            var row = Program.AddRow(double.NegativeInfinity, -constant, [.. terms, -budget]);
            Label(BlockOf(scenario, steps[0].Index));
            Labels.Penalties[row] = new(Lack: 0, Surplus: window.Ceiling * Weight(operation) * figure.Energy);
        }
    }

    /// <summary>sign · (figure − limit) ≤ 0. Each block keeps to a budget, and the budgets add up to zero.</summary>
    private sealed record FigureBound(RunFigure Figure, double Limit, int Sign)
    {
        public List<Term> Budgets { get; } = [];
    }
}
