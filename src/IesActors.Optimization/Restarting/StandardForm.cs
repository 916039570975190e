namespace IesActors.Optimization.Restarting;

/// <summary>
/// A scaled program as A·x − s = 0, with bounds on x and s. Variables are the columns and then one s for each row.
/// Its rows are in the order of the pivots of a starting basis.
/// </summary>
internal sealed class StandardForm
{
    // HiGHS's own tolerance, on the same scaled numbers.
    private const double Proof = 1e-7;

    private readonly Scaling _scaling;
    private readonly int _columns;

    private StandardForm(Scaling scaling, List<Entry> entries, int[] basic, BasisFactors factors)
    {
        (_scaling, _columns, Factors, Rows) = (scaling, scaling.Columns.Length, factors, basic.Length);
        entries = entries.ConvertAll(entry => entry with { Row = factors.RowPlace[entry.Row] });
        (ByRow, ByColumn, StartingBasis) = (
            new(Rows, entries),
            SparseLines.Transposed(Variables, entries),
            new int[Rows]
        );
        (Lower, Upper, Cost) = (new double[Variables], new double[Variables], new double[Variables]);
        for (var i = 0; i < Rows; i++)
        {
            StartingBasis[factors.ColumnPlace[i]] = basic[i];
        }
    }

    public int Rows { get; }

    public int Variables => _columns + Rows;

    public SparseLines ByRow { get; }

    public SparseLines ByColumn { get; }

    public BasisFactors Factors { get; }

    /// <summary>The variable at each place of the basis.</summary>
    public int[] StartingBasis { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Cost { get; }

    /// <summary>Null if the basis cannot be factorised.</summary>
    public static StandardForm? Of(LinearProgram program, Basis basis)
    {
        var (scaling, columns, rows) = (new Scaling(program), program.Columns.Length, program.Rows.Length);
        List<Entry> entries =
        [
            .. program.Entries.ToArray().Select(entry => entry with { Value = scaling.Of(entry) }),
            .. Enumerable.Range(0, rows).Select(row => new Entry(row, columns + row, -1)),
        ];
        int[] basic =
        [
            .. basis
                .Columns.Concat(basis.Rows)
                .Index()
                .Where(variable => variable.Item == Highs.Basic)
                .Select(variable => variable.Index),
        ];
        var placeOf = basic.Index().ToDictionary(variable => variable.Item, variable => variable.Index);
        return
            basic.Length == rows
            && BasisFactors.Of(
                rows,
                entries
                    .Where(entry => placeOf.ContainsKey(entry.Column))
                    .Select(entry => entry with { Column = placeOf[entry.Column] })
            )
                is { } factors
            ? new(scaling, entries, basic, factors)
            : null;
    }

    /// <summary>Takes the bounds and costs of a program with the same matrix.</summary>
    public void AdoptColumns(LinearProgram program)
    {
        var columns = program.Columns;
        for (var j = 0; j < columns.Length; j++)
        {
            var unit = _scaling.Columns[j];
            (Lower[j], Upper[j], Cost[j]) = (
                columns[j].Lower / unit,
                columns[j].Upper / unit,
                columns[j].Cost * unit / _scaling.Cost
            );
        }
    }

    public void AdoptRows(LinearProgram program)
    {
        var rows = program.Rows;
        for (var i = 0; i < rows.Length; i++)
        {
            (Lower[_columns + i], Upper[_columns + i]) = (
                rows[i].Lower / _scaling.Rows[i],
                rows[i].Upper / _scaling.Rows[i]
            );
        }
    }

    /// <summary>The conditions of optimality, checked on the matrix itself: every row and bound holds, and no variable could move to lower the cost.</summary>
    public bool IsOptimal(double[] values, double[] duals)
    {
        for (var i = 0; i < Rows; i++)
        {
            if (!(Math.Abs(SparseLines.Dot(ByRow[i], values)) <= Proof))
            {
                return false;
            }
        }

        for (var j = 0; j < values.Length; j++)
        {
            var reducedCost = Cost[j] - SparseLines.Dot(ByColumn[j], duals);
            var aboveLower = values[j] - Lower[j];
            var belowUpper = Upper[j] - values[j];

            // Which bound a variable rests on cannot be predicted, so the tests are joined without branches.
            var isWithin = (aboveLower >= -Proof) & (belowUpper >= -Proof);
            var mayNotFall = (reducedCost <= Proof) | (aboveLower <= Proof);
            var mayNotRise = (reducedCost >= -Proof) | (belowUpper <= Proof);
            if (!(isWithin & mayNotFall & mayNotRise))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes a solution in the program's own units and order, and returns its cost.</summary>
    public double Unscale(double[] values, double[] duals, double[] ownValues, double[] ownDuals)
    {
        var cost = 0.0;
        for (var j = 0; j < _columns; j++)
        {
            ownValues[j] = double.MaxNative(Lower[j], double.MinNative(values[j], Upper[j])) * _scaling.Columns[j];
            cost += Cost[j] * values[j];
        }

        for (var i = 0; i < Rows; i++)
        {
            ownDuals[i] = duals[Factors.RowPlace[i]] * _scaling.Cost / _scaling.Rows[i];
        }

        return cost * _scaling.Cost;
    }
}
