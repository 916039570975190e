using IesActors.Optimization.Restarting;

namespace IesActors.Optimization.Condensing;

/// <summary>A constant and a sum of terms.</summary>
internal readonly record struct Affine(double Constant, Term[] Terms);

/// <summary>
/// Expresses some columns of one period by the others, through as many of its equations: B·y + N·x = b gives y = B⁻¹·(b − N·x).
/// For the flows of a DC network, −B⁻¹·N holds the power transfer distribution factors.
/// </summary>
internal sealed class Elimination
{
    // Smaller factors are rounding.
    private const double LeastFactor = 1e-10;

    private readonly int _firstColumn;
    private readonly List<Entry> _square;
    private readonly BasisFactors _factors;

    // By the period's column: its number in B, or -1 if it is not eliminated.
    private readonly int[] _numbers;

    // N and b, with their rows in the order of the factors.
    private readonly SparseLines _others;
    private readonly double[] _targets;
    private readonly SparseVector _work;
    private readonly List<Term> _left = [];

    private Elimination(int firstColumn, int[] numbers, Equations equations, BasisFactors factors)
    {
        _firstColumn = firstColumn;
        _numbers = numbers;
        _square = equations.Square;
        _factors = factors;
        _targets = new double[equations.Targets.Count];
        _work = new(_targets.Length);
        _others = new(
            _targets.Length,
            equations.Others.ConvertAll(entry => entry with { Row = factors.RowPlace[entry.Row] })
        );
        for (var row = 0; row < _targets.Length; row++)
        {
            _targets[factors.RowPlace[row]] = equations.Targets[row];
        }
    }

    /// <summary>Eliminates the period's columns that are in a basis, by its rows that are not. Null if those do not determine them.</summary>
    /// <param name="program">The whole program.</param>
    /// <param name="rows">Its matrix.</param>
    /// <param name="basis">Of the whole program.</param>
    /// <param name="period">Its columns and rows.</param>
    /// <param name="before">Its factors are shared, if it has the same B.</param>
    public static Elimination? Of(
        LinearProgram program,
        SparseLines rows,
        Basis basis,
        (Range Columns, Range Rows) period,
        Elimination? before
    )
    {
        var first = period.Columns.Start.Value;
        var size = 0;
        var numbers = Array.ConvertAll(basis.Columns[period.Columns], status => status == Highs.Basic ? size++ : -1);
        var equations = new Equations([], [], []);
        for (var row = period.Rows.Start.Value; row < period.Rows.End.Value; row++)
        {
            if (basis.IsSlack(row))
            {
                continue;
            }

            foreach (var (column, value) in rows[row])
            {
                var isEliminated = basis.Columns[column] == Highs.Basic;
                var entry = new Entry(equations.Targets.Count, isEliminated ? numbers[column - first] : column, value);
                (isEliminated ? equations.Square : equations.Others).Add(entry);
            }

            equations.Targets.Add(program.Rows[row].Lower);
        }

        var factors =
            size != equations.Targets.Count ? null
            : before is not null && before._square.SequenceEqual(equations.Square) ? before._factors
            : BasisFactors.Of(size, equations.Square);
        return factors is null ? null : new(first, numbers, equations, factors);
    }

    public bool Removes(int column) =>
        column >= _firstColumn && column < _firstColumn + _numbers.Length && _numbers[column - _firstColumn] >= 0;

    /// <summary>The same sum without the eliminated columns. It is added up in <paramref name="sum"/>, which has a place for each column.</summary>
    public Affine Substitute(ReadOnlySpan<Term> terms, SparseVector sum)
    {
        _work.Clear();
        sum.Clear();
        foreach (var (column, value) in terms)
        {
            if (Removes(column))
            {
                _work.Add(PlaceOf(column), value);
            }
            else
            {
                sum.Add(column, value);
            }
        }

        _factors.SolveTransposed(_work);
        var constant = 0.0;
        foreach (var row in _work)
        {
            constant += _work.Values[row] * _targets[row];
            sum.Add(_others[row], -_work.Values[row]);
        }

        _left.Clear();
        foreach (var column in sum)
        {
            if (Math.Abs(sum.Values[column]) > LeastFactor)
            {
                _left.Add(new(column, sum.Values[column]));
            }
        }

        return new(constant, [.. _left]);
    }

    /// <summary>Gives the eliminated columns the values that follow from the others.</summary>
    public void Complete(double[] values)
    {
        _work.Clear();
        for (var row = 0; row < _targets.Length; row++)
        {
            _work.Add(row, _targets[row] - SparseLines.Dot(_others[row], values));
        }

        _factors.Solve(_work);
        for (var column = _firstColumn; column < _firstColumn + _numbers.Length; column++)
        {
            if (Removes(column))
            {
                values[column] = _work.Values[PlaceOf(column)];
            }
        }
    }

    private int PlaceOf(int column) => _factors.ColumnPlace[_numbers[column - _firstColumn]];

    /// <summary>B, N and b.</summary>
    private sealed record Equations(List<Entry> Square, List<Entry> Others, List<double> Targets);
}
