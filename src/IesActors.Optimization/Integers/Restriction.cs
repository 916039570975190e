namespace IesActors.Optimization.Integers;

/// <summary>
/// What is left of a program once many of its columns are fixed. It follows each fixing through the rows, and leaves out the fixed
/// columns and the rows that can no longer bind. That takes a hundredth of the time of HiGHS's presolve, which then has little to do.
/// </summary>
internal sealed class Restriction
{
    private const double Tolerance = 1e-9;

    private readonly Incidence _matrix;
    private readonly Column[] _columns;
    private readonly Row[] _rows;
    private readonly bool[] _isDropped;
    private readonly bool[] _isQueued;
    private readonly Queue<int> _queue = [];
    private readonly int[] _placeOf;

    /// <param name="matrix">Of the whole program.</param>
    /// <param name="columns">Its columns with their narrower bounds. The restriction takes the array over.</param>
    /// <param name="rows">Its rows.</param>
    public Restriction(Incidence matrix, Column[] columns, ReadOnlySpan<Row> rows)
    {
        _matrix = matrix;
        _columns = columns;
        _rows = rows.ToArray();
        _isDropped = new bool[rows.Length];
        _isQueued = new bool[rows.Length];
        _placeOf = new int[columns.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            Enqueue(row);
        }

        while (IsFeasible && _queue.TryDequeue(out var row))
        {
            _isQueued[row] = false;
            Follow(row);
        }

        Gather();
    }

    /// <summary>False if the fixings plainly break a row.</summary>
    public bool IsFeasible { get; private set; } = true;

    public LinearProgram Program { get; } = new();

    /// <summary>The cost of the columns that are left out.</summary>
    public double FixedCost { get; private set; }

    /// <summary>Where a column of the whole program stands in this one, or -1.</summary>
    public int PlaceOf(int column) => _placeOf[column];

    /// <summary>A solution of this program as one of the whole.</summary>
    public double[] Widen(double[] values) =>
        [.. _placeOf.Select((place, column) => place < 0 ? _columns[column].Lower : values[place])];

    /// <summary>A solution of the whole program as one of this.</summary>
    public double[] Narrow(double[] values) => [.. values.Where((_, column) => _placeOf[column] >= 0)];

    private bool IsFixed(int column) => _columns[column].Lower == _columns[column].Upper;

    private void Enqueue(int row)
    {
        if (!_isDropped[row] && !_isQueued[row])
        {
            _isQueued[row] = true;
            _queue.Enqueue(row);
        }
    }

    private void Follow(int row)
    {
        var (least, most, constant, size, free) = (0.0, 0.0, 0.0, 0.0, 0);
        var last = default(Term);
        foreach (var term in _matrix.TermsOf(row))
        {
            ref var column = ref _columns[term.Column];
            size = Math.Max(size, Math.Abs(term.Value) * column.Unit);
            if (column.Lower == column.Upper)
            {
                constant += term.Value * column.Lower;
                continue;
            }

            least += term.Value * (term.Value > 0 ? column.Lower : column.Upper);
            most += term.Value * (term.Value > 0 ? column.Upper : column.Lower);
            free++;
            last = term;
        }

        var lower = _rows[row].Lower - constant;
        var upper = _rows[row].Upper - constant;
        var slack = Tolerance * size;

        // The fixings come from solutions, which keep rows only to the solver's tolerance.
        if (least > upper + (1000 * slack) || most < lower - (1000 * slack))
        {
            IsFeasible = false;
        }
        else if (least >= lower - slack && most <= upper + slack)
        {
            _isDropped[row] = true;
        }
        else if (least >= upper - slack || most <= lower + slack)
        {
            _isDropped[row] = true;
            Force(row, toLeast: least >= upper - slack);
        }
        else if (free == 1)
        {
            _isDropped[row] = true;
            var (one, other) = (lower / last.Value, upper / last.Value);
            Tighten(last.Column, Math.Min(one, other), Math.Max(one, other));
        }
    }

    // The row holds only with every column at one of its bounds.
    private void Force(int row, bool toLeast)
    {
        foreach (var term in _matrix.TermsOf(row))
        {
            if (!IsFixed(term.Column))
            {
                var bound = term.Value > 0 == toLeast ? _columns[term.Column].Lower : _columns[term.Column].Upper;
                Tighten(term.Column, bound, bound);
            }
        }
    }

    private void Tighten(int index, double lower, double upper)
    {
        ref var column = ref _columns[index];
        lower = Math.Max(column.Lower, column.IsInteger ? Math.Ceiling(lower - 1e-6) : lower);
        upper = Math.Min(column.Upper, column.IsInteger ? Math.Floor(upper + 1e-6) : upper);
        if (lower > upper && column.IsInteger)
        {
            IsFeasible = false;
        }

        column.Upper = upper - lower <= Tolerance * column.Unit ? lower : upper;
        column.Lower = lower;
        foreach (var row in _matrix.RowsOf(index))
        {
            Enqueue(row);
        }
    }

    private void Gather()
    {
        foreach (var (index, column) in _columns.Index())
        {
            _placeOf[index] = IsFixed(index)
                ? -1
                : Program.AddColumn(column.Lower, column.Upper, column.Cost, column.Unit, column.IsInteger);
            FixedCost += IsFixed(index) ? column.Cost * column.Lower : 0;
        }

        for (var row = 0; row < _rows.Length; row++)
        {
            if (_isDropped[row])
            {
                continue;
            }

            var kept = Program.AddRow(_rows[row].Lower, _rows[row].Upper);
            foreach (var term in _matrix.TermsOf(row))
            {
                if (_placeOf[term.Column] >= 0)
                {
                    Program.Put(kept, _placeOf[term.Column], term.Value);
                }
                else
                {
                    Program.PutConstant(kept, term.Value * _columns[term.Column].Lower);
                }
            }
        }
    }
}
