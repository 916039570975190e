using IesActors.Model.Dispatching;
using IesActors.Studies.Dispatching.Splitting;

namespace IesActors.Studies.Dispatching;

/// <summary>
/// Solves a window by successive linear programs, each from the basis of the last. While the tangents' errors are worth more than
/// the gap, it searches, within a trust region. It then closes the errors by Newton steps, until the exact equations hold.
/// </summary>
/// <param name="window">The program, whose nonlinear terms have yet to be built.</param>
/// <param name="committed">The number of steps that will be followed.</param>
/// <param name="gap">A share of the cost of the window's steps.</param>
/// <param name="timeLimit">For each search among yes-or-no choices.</param>
/// <param name="cancel">Ends a solve at once.</param>
internal sealed class WindowSolver(
    WindowBuilder window,
    int committed,
    double gap,
    TimeSpan? timeLimit,
    CancellationToken cancel
) : IRevisable, IDisposable
{
    private const double Exact = 1e-9;
    private const double NearlyExact = 1e-7;
    private const int MostSearches = 60;
    private const int MostNewtonSteps = 8;
    private const int MostRounds = 300;

    private readonly OutageLimits _outages = new(window);
    private readonly int _rows = window.Program.Rows.Length;
    private readonly double[] _costs = Array.ConvertAll(window.Program.Columns.ToArray(), column => column.Cost);
    private IntegerSearch _integers = null!;
    private Solver _solver = null!;
    private TrustRegion _trust = null!;
    private Breaches? _breaches;
    private GuidedCommitment? _guided;
    private WindowStart? _relaxation;
    private byte[] _fingerprint = [];
    private double[] _point = [];
    private double _lastError = double.PositiveInfinity;
    private double _heldBack;
    private double _drift;
    private double _relaxed;
    private int _searches;
    private int _newtonSteps;
    private bool _revised;

    /// <summary>Set it if <see cref="Guide"/> will be asked for.</summary>
    public bool GivesGuide { get; init; }

    /// <summary>It had a guide, but could not take that guide's commitments as they were.</summary>
    public bool HasSearchedAgain => _guided?.HasSearched == true;

    public double[] Values => _solver.Values;

    public double[] ReducedCosts => _solver.ReducedCosts;

    public double[] Duals => _solver.Duals;

    public int Rounds { get; private set; }

    public int Pivots { get; private set; }

    /// <summary>No solution of the window costs less. NaN where the method proves nothing.</summary>
    public double Bound => IsExact && Broken.Count == 0 ? LeastCost : double.NaN;

    /// <summary>
    /// How far the solution may be above the least cost, as a share of the steps' cost. Where the method proves nothing, it is what
    /// other commitments could have saved in the linear program in which they were chosen, or NaN without any.
    /// </summary>
    public double ProvenGap
    {
        get
        {
            var excess =
                IsExact ? _solver.Objective - LeastCost
                : window.Units.Count > 0 ? _integers.Excess
                : double.NaN;
            return excess <= Negligible ? 0 : excess / Math.Max(StepCost(), Negligible);
        }
    }

    /// <summary>The search gave up on keeping every row, without proving that no choices do.</summary>
    public bool IsInfeasibilityOpen => _integers.HasGivenUp;

    /// <summary>What the solution breaks, in the order of time.</summary>
    public List<Breach> Broken => _breaches?.In(Values) ?? [];

    private bool IsExact => window.Nonlinear.IsEmpty && !_revised;

    private double LeastCost => Math.Max(_relaxed, _integers.Bound);

    private double Negligible => 1e-7 * window.Ceiling * window.Scales.Power * window.Case.StepHours;

    private LinearProgram Program => window.Program;

    private int StepColumns => window.Costed.Periods[window.StepCount - 1].Columns.End.Value;

    /// <exception cref="NoSolutionException">The cost has no lower limit, or the equations could not be met.</exception>
    public void Solve(WindowStart? start, WindowGuide? guide = null)
    {
        _fingerprint = GivesGuide || guide is not null ? WindowGuide.FingerprintOf(Program) : [];
        _guided = guide is null ? null : new(window, guide, committed);
        _integers = new(window, start, timeLimit, _guided);
        _point = window.Nonlinear.FirstGuess();
        _drift = start?.Drift ?? 0;
        var basis = start?.CarryTo(window, _point);
        window.Nonlinear.Build(_point);
        Start([], basis);
        if (guide is not null && guide.Fingerprint.SequenceEqual(_fingerprint))
        {
            _integers.Adopt(_solver, guide.Choices);
            _relaxed = guide.Relaxed;
        }
        else if (guide?.Relaxation is { } relaxation && window.Nonlinear.IsEmpty)
        {
            _solver.RestartFrom(relaxation.CarryTo(window, _point));
            _guided!.Committed = basis;
        }
        else if (guide is null && StartingBasis.Find(window, isWarm: basis is not null, cancel) is { } closer)
        {
            _solver.RestartFrom(closer);
        }

        while (Rounds < MostRounds)
        {
            SolveLinear();
            Rounds++;
            _relaxed = _integers.HasFixed ? _relaxed : _solver.Objective;
            if (GivesGuide && Rounds == 1 && window.Units.Count > 0 && window.Nonlinear.IsEmpty)
            {
                _relaxation = Keep();
            }

            if (!Improve())
            {
                ClearRounding();
                return;
            }

            _solver.PrepareForShortSolves();
        }

        throw new NoSolutionException(
            "The schedule does not settle on the exact equations. A network is probably at the edge of what it can carry."
        );
    }

    /// <summary>
    /// What the next window starts from. It keeps this one's shifts of cost, and so its marginal losses, which spares it a swing
    /// to another corner. Once the errors closed that way add up to the gap, it starts from true costs again.
    /// </summary>
    public WindowStart Keep()
    {
        var basis = _solver.GetBasis();
        _trust.Fold(basis, Values);
        var shifts = new double[_costs.Length];
        var keepsShifts = _drift < 1 && _trust.IsEmpty;
        foreach (var (column, _) in keepsShifts ? window.Nonlinear.Curved : [])
        {
            shifts[column] = Program.Columns[column].Cost - _costs[column];
        }

        return new(window, new([.. basis.Columns.Take(_costs.Length)], [.. basis.Rows.Take(_rows)]), Values, shifts)
        {
            Drift = keepsShifts ? _drift : 0,
        };
    }

    /// <summary>Its solution, for a run that will come to the same window.</summary>
    public WindowGuide Guide() =>
        new(
            Keep(),
            _relaxation,
            _integers.Choices(Program),
            _revised || _breaches is not null ? [] : _fingerprint,
            _relaxed,
            WindowState.Of(window, Values)
        );

    /// <summary>What one more unit of a column's limit would save, or zero if it does not bind.</summary>
    public double LimitValue(int column)
    {
        if (_breaches is not null && _breaches.LimitRows.TryGetValue(column, out var row))
        {
            return Math.Abs(Duals[row]);
        }

        var (lower, upper) = _trust.OwnBounds(column);
        var slack = 1e-7 * Program.Columns[column].Unit;
        var binds = Values[column] >= upper - slack || (Values[column] <= lower + slack && lower != 0);
        return binds && lower < upper ? Math.Abs(ReducedCosts[column]) : 0;
    }

    public double Upper(int column) =>
        _breaches is not null && _breaches.LimitRows.TryGetValue(column, out var row)
            ? Program.Rows[row].Upper
            : _trust.OwnBounds(column).Upper;

    public void SetBounds(int column, double lower, double upper)
    {
        if (_breaches is not null && _breaches.LimitRows.TryGetValue(column, out var row))
        {
            // A limit may be broken, but what is shut carries nothing.
            _solver.SetRow(row, new(lower, upper));
            lower = _trust.OwnBounds(column).Lower;
            upper = upper == 0 ? 0 : double.PositiveInfinity;
        }

        _trust.SetOwnBounds(_solver, column, lower, upper);
    }

    public void AddCost(int column, double amount) => _solver.SetCost(column, Program.Columns[column].Cost + amount);

    public void AddConstant(int row, double amount)
    {
        var bounds = Program.Rows[row];
        _solver.SetRow(row, new(bounds.Lower - amount, bounds.Upper - amount));
    }

    public void Dispose() => _solver?.Dispose();

    private void Start(Anchor[] anchors, Basis? basis)
    {
        _solver?.Dispose();
        _trust = new TrustRegion(
            Program,
            anchors,
            slightShare: gap / 4,
            leastWeight: window.Scales.Power * window.Case.StepHours
        );
        _breaches?.ClearPrices(Program);
        _solver = new Solver(Program);
        _breaches?.Price(_solver);
        if (basis is not null)
        {
            _solver.PrepareForShortSolves();
            _solver.RestartFrom(
                basis with
                {
                    Columns = [.. basis.Columns, .. new int[Program.Columns.Length - basis.Columns.Length]],
                }
            );
        }

        _lastError = double.PositiveInfinity;
    }

    // What stands in the way of a solution is given up in turn: the fixed choices, and then the limits.
    private void SolveLinear()
    {
        while (true)
        {
            var outcome = _solver.SolveOrGiveUp(cancel);
            cancel.ThrowIfCancellationRequested();
            Pivots += _solver.Iterations;
            if (outcome == Outcome.Optimal)
            {
                _heldBack = _trust.Fold(_solver, StepColumns);
                return;
            }

            if (outcome == Outcome.Unbounded)
            {
                throw new NoSolutionException(
                    "The cost has no lower limit. Give limits to grids, supplies and stores that can buy and sell at a profit."
                );
            }

            if (_integers.HasFixed && !_integers.HasFailed)
            {
                _integers.Release(_solver);
            }
            else
            {
                AllowBreaches();
            }
        }
    }

    private void AllowBreaches()
    {
        if (_breaches is not null)
        {
            throw new NoSolutionException(
                "No schedule keeps the assets' own limits. Check their minimum outputs, tanks and trucks."
            );
        }

        _integers.Release(_solver);
        _trust.Remove();
        _breaches = new Breaches(window);
        Start([], basis: null);
    }

    /// <summary>Returns false if the solution stands.</summary>
    private bool Improve()
    {
        if (_outages.AddBroken(_solver, awaitsSearch: !_integers.HasFixed))
        {
            return true;
        }

        var allowance = Math.Max(Negligible, gap * StepCost());
        var mismatch = window.Nonlinear.Measure(Values, Duals, committed, window.StepCount);
        var changed = false;
        foreach (var revision in window.Revisions)
        {
            changed |= revision.Revise(this, committed);
        }

        _revised |= changed;

        // Newton steps that wander need the trust region too.
        var wanders = _newtonSteps >= MostNewtonSteps && mismatch.Error > NearlyExact;
        if ((wanders || mismatch.Worth + _heldBack > allowance) && _searches < MostSearches)
        {
            Search();
            return true;
        }

        if (changed || _integers.Settle(_solver, allowance, cancel))
        {
            _lastError = double.PositiveInfinity;
            return true;
        }

        // Rounding may keep the last digits from closing.
        var stalls = mismatch.Error > 0.5 * _lastError;
        if (mismatch.Error <= Exact || (stalls && mismatch.Error <= NearlyExact))
        {
            return false;
        }

        // New constants are much cheaper than new slopes, and do as long as each round gains a digit or so.
        if (mismatch.Error > 0.2 * _lastError || (double.IsInfinity(_lastError) && mismatch.Error > 1e-3))
        {
            _drift += mismatch.Worth / allowance;
            _newtonSteps++;
            window.Nonlinear.Turn(Values, committed, Duals);
            _trust.FollowTangents();
            _solver.Reload(_solver.GetBasis());
        }
        else
        {
            window.Nonlinear.Shift(this, committed);
        }

        _lastError = mismatch.Error;
        return true;
    }

    // Takes new tangents at true costs. The first search is free, and the later ones close in.
    private void Search()
    {
        _searches++;
        _newtonSteps = 0;
        _drift = 0;
        _lastError = double.PositiveInfinity;
        var basis = _solver.GetBasis();
        foreach (var (column, _) in window.Nonlinear.Curved)
        {
            Program.Columns[column].Cost = _costs[column];
        }

        if (_trust.IsEmpty && _searches > 1)
        {
            var anchors = Anchors();
            window.Nonlinear.Turn(Values, periods: int.MaxValue, duals: null);
            Start(anchors, basis);
            return;
        }

        _point = [.. Values];
        _trust.Move(_solver, basis, _searches);
        window.Nonlinear.Turn(Values, periods: int.MaxValue, duals: null);
        _trust.Write(basis);
        _trust.FollowTangents();
        _solver.Reload(basis);
    }

    private Anchor[] Anchors() =>
        [
            .. window
                .Nonlinear.Curved.Where(curved =>
                    double.IsFinite(curved.Reach)
                    && Program.Columns[curved.Column].Lower < Program.Columns[curved.Column].Upper
                )
                .Select(curved => new Anchor
                {
                    Column = curved.Column,
                    Reach = curved.Reach,
                    Centre = Values[curved.Column],
                    Radius = double.PositiveInfinity,
                    LastMove = Values[curved.Column] - _point[curved.Column],
                }),
        ];

    // What the gap is a share of. Where costs and sales cancel, it is a hundredth of their sum.
    private double StepCost()
    {
        var turnover = 0.0;
        var net = 0.0;
        for (var column = 0; column < StepColumns; column++)
        {
            turnover += Math.Abs(_costs[column] * Values[column]);
            net += _costs[column] * Values[column];
        }

        return Math.Max(Math.Abs(net), 0.01 * turnover);
    }

    // A flow of 1e-13 must not count as a start.
    private void ClearRounding()
    {
        var columns = Program.Columns;
        for (var i = 0; i < columns.Length; i++)
        {
            Values[i] = Math.Abs(Values[i]) < 1e-11 * columns[i].Unit ? 0 : Values[i];
        }
    }
}
