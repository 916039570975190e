using static IesActors.Optimization.HighsModel;

namespace IesActors.Optimization;

internal enum Outcome
{
    Optimal,
    Infeasible,
    Unbounded,

    /// <summary>Stopped early; a mixed-integer solve may still hold a solution.</summary>
    Interrupted,
}

/// <summary>No solver could deal with a program, even from a fresh start.</summary>
internal sealed class SolverException(string message) : Exception(message);

/// <summary>HiGHS on one program, kept warm between changes. All numbers in and out are in the program's own units.</summary>
internal sealed class Solver : IDisposable
{
    private readonly Highs.Handle _highs = Highs.Create();
    private readonly Scaling _scaling;
    private readonly HighsModel _model;
    private readonly bool _isInteger;
    private bool _isForShortSolves;

    // Null before the first solve.
    private bool? _hasBasis;

    /// <summary>The solver takes the program over, and keeps it in step with every change.</summary>
    public Solver(LinearProgram program)
    {
        (Program, _scaling) = (program, new Scaling(program));
        (Values, ReducedCosts, Duals) = (
            new double[program.Columns.Length],
            new double[program.Columns.Length],
            new double[program.Rows.Length]
        );
        foreach (var column in program.Columns)
        {
            _isInteger |= column.IsInteger;
        }

        Set("output_flag", "false");

        // One thread, so that a result never depends on timing.
        Set("threads", "1");
        Set("small_matrix_value", "1e-12");
        _model = new HighsModel(_highs, program, _scaling, _isInteger);
    }

    public LinearProgram Program { get; }

    /// <summary>Each solve overwrites these three.</summary>
    public double[] Values { get; }

    public double[] ReducedCosts { get; }

    /// <summary>The objective's change for each unit added to a row's bounds.</summary>
    public double[] Duals { get; private set; }

    /// <summary>Infinite if there is no solution.</summary>
    public double Objective { get; private set; }

    /// <summary>The proven bound of a mixed-integer solve, or the objective of a linear one.</summary>
    public double Bound { get; private set; }

    /// <summary>False if the last solve failed, or was left to another solver.</summary>
    public bool HasBasis => _hasBasis == true;

    /// <summary>How often a solve had to start afresh.</summary>
    public int Retries { get; private set; }

    /// <summary>The simplex iterations of the last solve.</summary>
    public int Iterations => Highs.GetInfo(_highs, "simplex_iteration_count", out int count) == 0 ? count : 0;

    /// <summary>A mixed-integer solve stops once it is proven to be within this much of the least cost.</summary>
    public void SetAbsoluteGap(double gap)
    {
        Set("mip_rel_gap", "0");
        Set("mip_abs_gap", $"{gap / _scaling.Cost:R}");
    }

    /// <summary>Gives a mixed-integer solve a solution to improve on.</summary>
    public void StartFrom(double[] values)
    {
        double[] scaled = [.. values.Select((value, column) => value / _scaling.Columns[column])];
        Check(Highs.SetSolution(_highs, scaled, null, null, null), "a first solution");
    }

    public void Set(string option, string value) => Check(Highs.SetOption(_highs, option, value), option);

    /// <summary>Steepest-edge weights, further scaling and perturbed costs take longer to set up than they save in a few hundred pivots.</summary>
    public void PrepareForShortSolves()
    {
        if (_isForShortSolves)
        {
            return;
        }

        _isForShortSolves = true;

        // HiGHS would keep the factors of the matrix as it had scaled it, and take them for those of the unscaled one.
        if (_hasBasis == true)
        {
            RestartFrom(GetBasis());
        }
        else if (_hasBasis == false)
        {
            Check(Highs.ClearSolver(_highs), "a restart");
        }

        Set("simplex_dual_edge_weight_strategy", "1");
        Set("simplex_scale_strategy", "0");
        Set("dual_simplex_cost_perturbation_multiplier", "0");
    }

    /// <summary>Each solution is worked out from a new factorisation of its basis, so that it keeps its rows to within rounding.</summary>
    public void EndOnFreshFactors() => Set("no_unnecessary_rebuild_refactor", "false");

    public void SetBounds(int column, double lower, double upper)
    {
        ref var known = ref Program.Columns[column];
        if (known.Lower != lower || known.Upper != upper)
        {
            (known.Lower, known.Upper) = (lower, upper);
            _model.MovedColumns.Add(column);
        }
    }

    public void SetCost(int column, double cost)
    {
        if (Program.Columns[column].Cost != cost)
        {
            Program.Columns[column].Cost = cost;
            _model.Repriced.Add(column);
        }
    }

    public void SetRow(int row, Row bounds)
    {
        if (Program.Rows[row] != bounds)
        {
            Program.Rows[row] = bounds;
            _model.MovedRows.Add(row);
        }
    }

    /// <summary>Takes the bounds and costs of a program with the same matrix. Returns false if the matrices differ.</summary>
    public bool TryAdopt(LinearProgram other)
    {
        if (!Program.HasMatrixOf(other))
        {
            return false;
        }

        for (var i = 0; i < other.Columns.Length; i++)
        {
            SetBounds(i, other.Columns[i].Lower, other.Columns[i].Upper);
            SetCost(i, other.Columns[i].Cost);
        }

        for (var i = 0; i < other.Rows.Length; i++)
        {
            SetRow(i, other.Rows[i]);
        }

        return true;
    }

    public int AddRow(double lower, double upper, Term[] terms)
    {
        var unit = Scaling.PowerOfTwo(terms.Max(term => Math.Abs(term.Value) * _scaling.Columns[term.Column]));
        _scaling.Rows.Add(unit);
        var (columns, values) = (
            Array.ConvertAll(terms, term => term.Column),
            Array.ConvertAll(terms, term => term.Value * _scaling.Columns[term.Column] / unit)
        );
        Check(Highs.AddRow(_highs, lower / unit, upper / unit, terms.Length, columns, values), "a new row");
        return Program.AddRow(lower, upper, terms);
    }

    /// <summary>Rows must be given in rising order. Later rows move up.</summary>
    public void RemoveRows(int[] rows)
    {
        _model.SendChanges();
        Check(Highs.DeleteRows(_highs, rows.Length, rows), "the removal of rows");
        Program.RemoveRows(rows);
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            _scaling.Rows.RemoveAt(rows[i]);
        }
    }

    public Basis GetBasis()
    {
        var basis = new Basis(new int[Values.Length], new int[Program.Rows.Length]);
        Check(Highs.GetBasis(_highs, basis.Columns, basis.Rows), "a request for the basis");
        return basis;
    }

    /// <summary>Forgets all earlier solves, so that the next depends on this basis alone.</summary>
    public void RestartFrom(Basis basis)
    {
        _model.SendChanges();
        using var clock = new SolverClock();
        Check(Highs.ClearSolver(_highs), "a restart");
        Check(Highs.SetBasis(_highs, basis.Columns, basis.Rows), "a basis");
    }

    /// <summary>Sends the whole program again, after its entries have changed. The next solve starts from the basis.</summary>
    public void Reload(Basis basis)
    {
        _model.Load(_isInteger);
        RestartFrom(basis);
    }

    /// <summary>A failure is tried again from a fresh basis, and then by GLOP. So is infeasibility, unless the caller expects it.</summary>
    public Outcome Solve(bool mayBeInfeasible = false, CancellationToken cancel = default)
    {
        _model.SendChanges();
        var outcome = Run(cancel);
        if (
            !_isInteger && (outcome is null or Outcome.Unbounded || (outcome == Outcome.Infeasible && !mayBeInfeasible))
        )
        {
            Retries++;
            Check(Highs.ClearSolver(_highs), "a restart");
            outcome = Run(cancel);
        }

        Duals = Duals.Length == Program.Rows.Length ? Duals : new double[Program.Rows.Length];
        _hasBasis = outcome == Outcome.Optimal && !_isInteger;
        var objective = double.PositiveInfinity;
        if (outcome is null)
        {
            (outcome, objective) = OrTools.Solve(Program, _scaling, Values, ReducedCosts, Duals);
        }
        else if (
            outcome == Outcome.Optimal
            || (_isInteger && Highs.GetInfo(_highs, "primal_solution_status", out int status) == 0 && status == 2)
        )
        {
            _ = Highs.GetSolution(_highs, Values, ReducedCosts, default, Duals);
            objective = Highs.Objective(_highs);
        }

        Objective = objective * _scaling.Cost;
        Bound =
            _isInteger && Highs.GetInfo(_highs, "mip_dual_bound", out double bound) == 0 ? bound * _scaling.Cost
            : outcome == Outcome.Optimal ? Objective
            : double.NegativeInfinity;
        if (double.IsFinite(objective))
        {
            Unscale();
        }

        return outcome.Value;
    }

    /// <summary>Takes a program on which every solver fails as infeasible, as it nearly always is.</summary>
    public Outcome SolveOrGiveUp(CancellationToken cancel)
    {
        try
        {
            return Solve(mayBeInfeasible: true, cancel);
        }
        catch (SolverException)
        {
            Objective = double.PositiveInfinity;
            Bound = double.NegativeInfinity;
            return Outcome.Infeasible;
        }
    }

    public void Dispose() => _highs.Dispose();

    private Outcome? Run(CancellationToken cancel)
    {
        using var clock = new SolverClock();
        Highs.Run(_highs, cancel);
        return Highs.ModelStatus(_highs) switch
        {
            7 => Outcome.Optimal,
            8 => Outcome.Infeasible,
            10 => Outcome.Unbounded,

            // A target reached, the limits on time and on nodes, and a cancellation.
            12 or 13 or 16 or 17 => Outcome.Interrupted,
            _ => null,
        };
    }

    // Values are clamped, so that a volume of −1e-9 never reaches the next stage.
    private void Unscale()
    {
        var columns = Program.Columns;
        for (var i = 0; i < Values.Length; i++)
        {
            Values[i] = Math.Max(columns[i].Lower, Math.Min(Values[i] * _scaling.Columns[i], columns[i].Upper));
            ReducedCosts[i] *= _scaling.Cost / _scaling.Columns[i];
        }

        for (var i = 0; i < Duals.Length; i++)
        {
            Duals[i] *= _scaling.Cost / _scaling.Rows[i];
        }
    }
}
