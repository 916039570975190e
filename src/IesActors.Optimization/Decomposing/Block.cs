namespace IesActors.Optimization.Decomposing;

/// <summary>A block's least cost at one point of the master, and how that changes with each of the master's columns.</summary>
/// <param name="Cost">With the penalties.</param>
/// <param name="Penalties">What is paid for broken rows.</param>
/// <param name="Slopes">By column of the master.</param>
/// <param name="Duals">Of the block's <see cref="Block.KeptRows"/>.</param>
internal sealed record BlockCut(double Cost, double Penalties, Term[] Slopes, float[] Duals);

/// <summary>
/// One block of a split program, with its solver kept warm. A row that limits a single column by the master's, as a capacity does,
/// becomes a bound of that column, which leaves far fewer rows.
/// </summary>
internal sealed class Block : IDisposable
{
    private readonly Split _split;
    private readonly List<int> _columns;
    private readonly LinearProgram _program = new();
    private readonly List<Linked> _linkedRows = [];
    private readonly List<Linked> _linkedBounds = [];
    private readonly List<(int Column, double Penalty)> _slacks = [];

    // By column: the linked bounds that are the tightest at the last point, or -1.
    private readonly int[] _lowerBy;
    private readonly int[] _upperBy;
    private Solver? _solver;
    private bool _isSoftThroughout;

    public Block(Split split, int index)
    {
        _split = split;
        (_columns, var rows) = split.Parts[index];
        var placeOf = new Dictionary<int, int>();
        foreach (var column in _columns)
        {
            var own = split.Whole.Columns[column];
            placeOf[column] = _program.AddColumn(own.Lower, own.Upper, own.Cost, own.Unit);
        }

        _lowerBy = new int[_columns.Count];
        _upperBy = new int[_columns.Count];
        rows.ForEach(row => AddRow(row, placeOf));
        _linkedRows.ForEach(linked => Soften(linked.Place));
    }

    /// <summary>The rows of the whole program that are rows here too.</summary>
    public List<int> KeptRows { get; } = [];

    /// <summary>Its cost with every column at its cheaper bound, which may be minus infinity.</summary>
    public double Floor =>
        _columns
            .Select(column => _split.Whole.Columns[column])
            .Where(column => column.Cost != 0)
            .Sum(column => column.Cost * (column.Cost > 0 ? column.Lower : column.Upper));

    /// <summary>Null if it has no solution at the point, even with its rows broken.</summary>
    /// <param name="point">The master's values.</param>
    /// <param name="severity">The factor on every penalty.</param>
    /// <param name="cancel">Ends the solve at once.</param>
    public BlockCut? Solve(double[] point, double severity, CancellationToken cancel)
    {
        // The solver is scaled without the penalties, so that they do not blunt it.
        _solver ??= new Solver(_program);
        _slacks.ForEach(slack => _solver.SetCost(slack.Column, severity * slack.Penalty));
        MoveTo(point, _solver);
        var outcome = _solver.SolveOrGiveUp(cancel);
        cancel.ThrowIfCancellationRequested();
        if (outcome == Outcome.Optimal)
        {
            var cut = CutOf(_solver);
            _solver.PrepareForShortSolves();
            return cut;
        }

        if (_isSoftThroughout)
        {
            return null;
        }

        SoftenThroughout();
        return Solve(point, severity, cancel);
    }

    /// <summary>Writes its last solution into one of the whole program.</summary>
    public void CopyValuesTo(double[] values)
    {
        foreach (var (place, column) in _columns.Index())
        {
            values[column] = _solver!.Values[place];
        }
    }

    public void Dispose() => _solver?.Dispose();

    private void AddRow(int row, Dictionary<int, int> placeOf)
    {
        var own = new List<Term>();
        var shared = new List<Term>();
        foreach (var term in _split.Matrix.TermsOf(row))
        {
            var inMaster = _split.PlaceInMaster(term.Column);
            (inMaster < 0 ? own : shared).Add(term with { Column = inMaster < 0 ? placeOf[term.Column] : inMaster });
        }

        var bounds = _split.Whole.Rows[row];
        if (own is [var only] && shared.Count > 0 && !_split.Labels.Penalties.ContainsKey(row))
        {
            var (one, other) = (bounds.Lower / only.Value, bounds.Upper / only.Value);
            Term[] terms = [.. shared.Select(term => term / only.Value)];
            _linkedBounds.Add(new(only.Column, new(Math.Min(one, other), Math.Max(one, other)), terms));
            return;
        }

        KeptRows.Add(row);
        var place = _program.AddRow(bounds.Lower, bounds.Upper, [.. own]);
        if (shared.Count > 0)
        {
            _linkedRows.Add(new(place, bounds, [.. shared]));
        }
    }

    private void Soften(int place)
    {
        if (_split.Labels.Penalties.TryGetValue(KeptRows[place], out var penalty))
        {
            var unit = 0.0;
            foreach (var term in _split.Matrix.TermsOf(KeptRows[place]))
            {
                unit = Math.Max(unit, Math.Abs(term.Value) * _split.Whole.Columns[term.Column].Unit);
            }

            foreach (var (sign, price) in new[] { (1, penalty.Lack), (-1, penalty.Surplus) })
            {
                var slack = _program.AddColumn(0, double.PositiveInfinity, 0, unit);
                _program.Put(place, slack, sign);
                _slacks.Add((slack, price));
            }
        }
    }

    // Few blocks ever need this: those whose demand has no price of shortage.
    private void SoftenThroughout()
    {
        _isSoftThroughout = true;
        _solver!.Dispose();
        _solver = null;
        _slacks.ForEach(slack => _program.Columns[slack.Column].Cost = 0);
        foreach (var place in Enumerable.Range(0, KeptRows.Count).Except(_linkedRows.Select(linked => linked.Place)))
        {
            Soften(place);
        }
    }

    private void MoveTo(double[] point, Solver solver)
    {
        _linkedRows.ForEach(linked => solver.SetRow(linked.Place, linked.At(point)));
        var bounds = _columns.ConvertAll(column => new Row(
            _split.Whole.Columns[column].Lower,
            _split.Whole.Columns[column].Upper
        ));
        Array.Fill(_lowerBy, -1);
        Array.Fill(_upperBy, -1);
        for (var i = 0; i < _linkedBounds.Count; i++)
        {
            var column = _linkedBounds[i].Place;
            var (lower, upper) = _linkedBounds[i].At(point);
            _lowerBy[column] = lower >= bounds[column].Lower && double.IsFinite(lower) ? i : _lowerBy[column];
            _upperBy[column] = upper <= bounds[column].Upper && double.IsFinite(upper) ? i : _upperBy[column];
            bounds[column] = new(Math.Max(lower, bounds[column].Lower), Math.Min(upper, bounds[column].Upper));
        }

        foreach (var (column, (lower, upper)) in bounds.Index())
        {
            var isRounding = lower - upper < 1e-6 * _program.Columns[column].Unit;
            solver.SetBounds(column, isRounding ? Math.Min(lower, upper) : lower, upper);
        }
    }

    // A master's column takes from the bounds of what it is linked to, so its slope is minus their duals.
    private BlockCut CutOf(Solver solver)
    {
        var slopes = new SortedDictionary<int, double>();
        void Count(Linked linked, double dual)
        {
            foreach (var term in linked.Shared)
            {
                slopes[term.Column] = slopes.GetValueOrDefault(term.Column) - (dual * term.Value);
            }
        }

        _linkedRows.ForEach(linked => Count(linked, solver.Duals[linked.Place]));
        for (var column = 0; column < _columns.Count; column++)
        {
            var reducedCost = solver.ReducedCosts[column];
            if (reducedCost != 0 && (reducedCost > 0 ? _lowerBy : _upperBy)[column] is >= 0 and var bound)
            {
                Count(_linkedBounds[bound], reducedCost);
            }
        }

        return new(
            solver.Objective,
            _slacks.Sum(slack => _program.Columns[slack.Column].Cost * solver.Values[slack.Column]),
            [.. slopes.Where(slope => slope.Value != 0).Select(slope => new Term(slope.Key, slope.Value))],
            Array.ConvertAll(solver.Duals, dual => (float)dual)
        );
    }

    /// <summary>The bounds of a row or a column here, from which some terms of the master's columns are taken.</summary>
    private sealed record Linked(int Place, Row Bounds, Term[] Shared)
    {
        public Row At(double[] point)
        {
            var taken = 0.0;
            foreach (var term in Shared)
            {
                taken += term.At(point);
            }

            return new(Bounds.Lower - taken, Bounds.Upper - taken);
        }
    }
}
