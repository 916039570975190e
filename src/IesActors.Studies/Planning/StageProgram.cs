namespace IesActors.Studies.Planning;

/// <summary>
/// A stage's program with a column for its future cost. Its stores may break their balances at a penalty, so that it can be solved
/// from any levels. That only relaxes the plan: bounds stay valid, and a plan counts only if it breaks none.
/// </summary>
internal sealed class StageProgram
{
    private readonly StageModel _model;
    private readonly (int Column, SoftRow Row)[] _breaches;

    /// <summary>Adds its columns to <paramref name="program"/>, a copy of the model's. Further states follow those of the stores.</summary>
    public StageProgram(StageModel model, LinearProgram program, int[] furtherStates)
    {
        _model = model;
        _breaches =
        [
            .. model
                .SoftRows.Where(soft => soft.Kind == SoftKind.Store)
                .Select(soft => (CostedProgram.Soften(program, soft.Row, 0, soft.Unit, limit: 0), soft)),
        ];
        Future = program.AddColumn(0, 0, 1, unit: 0);
        Levels = [.. model.States.Select(state => state.After), .. furtherStates];
        InitialLevels = [.. model.States.Select(state => state.Initial), .. new double[furtherStates.Length]];
    }

    public int Future { get; }

    /// <summary>The columns of the states at the stage's end.</summary>
    public int[] Levels { get; }

    public double[] InitialLevels { get; }

    /// <summary>The left side of a cut's row, which is at least the cut's constant.</summary>
    public Term[] Terms(Cut cut) =>
        [
            new(Future, 1),
            .. Levels.Zip(cut.Slopes, (column, slope) => new Term(column, -slope)).Where(term => term.Value != 0),
        ];

    /// <summary>Until then, the stage has no future and keeps every balance.</summary>
    public void Price(Solver solver, double futureFloor, double penalty)
    {
        solver.SetBounds(Future, futureFloor, double.PositiveInfinity);
        foreach (var (first, soft) in _breaches)
        {
            for (var column = first; column < first + 2; column++)
            {
                solver.SetBounds(column, 0, double.PositiveInfinity);
                solver.SetCost(column, penalty * soft.Energy);
            }
        }
    }

    public void StartFrom(Solver solver, double[] levels)
    {
        foreach (var (i, state) in _model.States.Index())
        {
            solver.SetBounds(state.Before, levels[i], levels[i]);
        }
    }

    /// <summary>A breach counts if it is more than <paramref name="tolerance"/> times its store's unit.</summary>
    public TrialResult Result(Solver solver, double tolerance)
    {
        var values = solver.Values;
        return new(
            solver.Objective,
            solver.Bound,
            solver.Program.CostOf(values.AsSpan(0, _model.Program.Columns.Length)),
            values[Future],
            [.. _model.States.Select(state => solver.ReducedCosts[state.Before])],
            Array.ConvertAll(Levels, column => values[column])
        )
        {
            BreachedStore = _breaches
                .FirstOrDefault(breach =>
                    values[breach.Column] + values[breach.Column + 1] > tolerance * breach.Row.Unit
                )
                .Row.Name,
        };
    }
}
