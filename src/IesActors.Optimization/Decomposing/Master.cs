using IesActors.Optimization.Integers;

namespace IesActors.Optimization.Decomposing;

/// <summary>
/// The master's own program, with a column for each block's cost that its cuts hold up. It gives the bound, and the next point to
/// try: the one nearest to the best so far at which the cuts promise a given cost (the level method of Lemaréchal, Nemirovskii and Nesterov).
/// </summary>
internal sealed class Master : IDisposable
{
    // The square of a move is made of straight pieces, each this many times shorter than the next.
    private const double PieceRatio = 4;
    private const int Pieces = 6;

    // A cut is dropped once it has not bound for this many rounds.
    private const int MostIdleRounds = 15;

    private const int MostNodes = 5000;

    private readonly int _count;
    private readonly (int Index, Column Item)[] _integers;
    private readonly Solver _bounding;
    private readonly Solver _nearing;
    private readonly List<(int Column, int Row)> _moves = [];
    private readonly int _levelRow;
    private readonly int _firstBoundingCut;
    private readonly int _firstNearingCut;
    private readonly List<KnownCut> _cuts = [];

    /// <param name="own">The master's columns and rows.</param>
    /// <param name="floors">For each block, a cost that it is never below.</param>
    /// <param name="typicalCost">Of one block.</param>
    /// <param name="reaches">For each column, the size of a large move, or zero if its moves do not count.</param>
    public Master(LinearProgram own, double[] floors, double typicalCost, double[] reaches)
    {
        _count = own.Columns.Length;
        _integers = [.. own.Columns.ToArray().Index().Where(column => column.Item.IsInteger)];
        var bounding = own.Copy();
        Array.ForEach(_integers, column => bounding.Columns[column.Index].IsInteger = false);
        foreach (var floor in floors)
        {
            bounding.AddColumn(floor, double.PositiveInfinity, 1, Math.Max(typicalCost, 1e-6) / 100);
        }

        var nearing = bounding.Copy();
        _levelRow = nearing.AddRow(double.NegativeInfinity, double.PositiveInfinity);
        for (var column = 0; column < bounding.Columns.Length; column++)
        {
            nearing.Put(_levelRow, column, nearing.Columns[column].Cost);
            nearing.Columns[column].Cost = 0;
        }

        foreach (var (column, reach) in reaches.Index().Where(column => column.Item > 0))
        {
            _moves.Add((column, AddMove(nearing, column, reach)));
        }

        _firstBoundingCut = bounding.Rows.Length;
        _firstNearingCut = nearing.Rows.Length;
        _bounding = new Solver(bounding);
        _nearing = new Solver(nearing);
        _bounding.PrepareForShortSolves();
        _nearing.PrepareForShortSolves();
    }

    /// <summary>The point at which the cuts promise the bound.</summary>
    public double[] Lowest => _bounding.Values[.._count];

    public bool HasIntegers => _integers.Length > 0;

    /// <summary>The values at which the whole numbers are held, as a text by which to tell one choice from another.</summary>
    public string FixedIntegers { get; private set; } = "";

    /// <summary>The cuts that prove the last bound, each with its weight. Those of a block add up to 1.</summary>
    public IEnumerable<(int Block, BlockCut Cut, double Weight)> Proof =>
        _cuts.Where(cut => cut.Weight > 0).Select(cut => (cut.Block, cut.Cut, cut.Weight));

    /// <summary>A first point, with every column one large move above its least. Null if the master's own rows allow none.</summary>
    public static double[]? StartOf(LinearProgram own, double[] reaches, CancellationToken cancel)
    {
        using var master = new Master(own, floors: [], typicalCost: 0, reaches);
        double[] centre =
        [
            .. own
                .Columns.ToArray()
                .Select((column, i) => double.IsFinite(column.Upper - column.Lower) ? column.Lower + reaches[i] : 0),
        ];
        return master.Nearest(centre, level: double.PositiveInfinity, cancel);
    }

    /// <summary>cost of the block ≥ cost + slopes · (x − point)</summary>
    /// <param name="block">Its number.</param>
    /// <param name="shared">The places of the columns that the slopes belong to.</param>
    /// <param name="cut">The block's answer at the point.</param>
    /// <param name="point">A value for each of the master's columns.</param>
    public void Add(int block, int[] shared, BlockCut cut, double[] point)
    {
        Term[] slopes =
        [
            .. shared.Zip(cut.Slopes, (column, slope) => new Term(column, slope)).Where(slope => slope.Value != 0),
        ];
        Term[] terms = [new(_count + block, 1), .. slopes.Select(slope => -slope)];
        var least = cut.Cost - slopes.Sum(slope => slope.At(point));
        _bounding.AddRow(least, double.PositiveInfinity, terms);
        _nearing.AddRow(least, double.PositiveInfinity, terms);
        _cuts.Add(new(block, cut));
    }

    /// <summary>No point costs less. It is minus infinity while the cuts allow any cost.</summary>
    public double Bound(CancellationToken cancel)
    {
        if (!Solve(_bounding, cancel))
        {
            return double.NegativeInfinity;
        }

        foreach (var (i, cut) in _cuts.Index())
        {
            cut.Weight = _bounding.Duals[_firstBoundingCut + i];
        }

        return _bounding.Objective;
    }

    /// <summary>Null if the solver finds none.</summary>
    public double[]? Nearest(double[] centre, double level, CancellationToken cancel)
    {
        _nearing.SetRow(_levelRow, new(double.NegativeInfinity, level));
        _moves.ForEach(move => _nearing.SetRow(move.Row, new(centre[move.Column], centre[move.Column])));
        if (!Solve(_nearing, cancel))
        {
            return null;
        }

        var point = _nearing.Values[.._count];

        // A cut that is idle under one choice of whole numbers may be what rules out another.
        if (FixedIntegers.Length == 0)
        {
            DropIdleCuts();
        }

        return point;
    }

    /// <summary>Holds the whole numbers where the cuts promise the least cost. Returns that point, and a bound for any whole numbers.</summary>
    public (double[]? Point, double Bound) FixBestIntegers(double gap, CancellationToken cancel)
    {
        var program = _bounding.Program.Copy();
        Array.ForEach(_integers, column => program.Columns[column.Index] = column.Item);
        var (best, bound) = new BranchAndBound(gap, MostNodes, TimeLimit: null) { IsPlain = true }.Solve(
            program,
            start: null,
            cancel
        );
        if (best is null)
        {
            return (null, double.NegativeInfinity);
        }

        foreach (var (column, _) in _integers)
        {
            best.Values[column] = Math.Round(best.Values[column]);
            _bounding.SetBounds(column, best.Values[column], best.Values[column]);
            _nearing.SetBounds(column, best.Values[column], best.Values[column]);
        }

        FixedIntegers = string.Join(' ', _integers.Select(column => (long)best.Values[column.Index]));
        return (best.Values[.._count], bound);
    }

    public void Dispose()
    {
        _bounding.Dispose();
        _nearing.Dispose();
    }

    // x − the pieces up + the pieces down = centre. A piece costs the slope of the square at its end.
    private static int AddMove(LinearProgram program, int column, double reach)
    {
        var row = program.AddRow(0, 0, new Term(column, 1));
        for (var piece = 0; piece < Pieces; piece++)
        {
            var share = Math.Pow(PieceRatio, -piece);
            var length = piece == 0 ? double.PositiveInfinity : share * reach;
            program.Put(row, program.AddColumn(0, length, share / reach, reach / 100), -1);
            program.Put(row, program.AddColumn(0, length, share / reach, reach / 100), 1);
        }

        return row;
    }

    private static bool Solve(Solver solver, CancellationToken cancel)
    {
        var outcome = solver.SolveOrGiveUp(cancel);
        cancel.ThrowIfCancellationRequested();
        return outcome == Outcome.Optimal;
    }

    private void DropIdleCuts()
    {
        var inBounding = _bounding.GetBasis().Rows;
        var inNearing = _nearing.GetBasis().Rows;
        foreach (var (i, cut) in _cuts.Index())
        {
            var isIdle =
                inBounding[_firstBoundingCut + i] == Highs.Basic && inNearing[_firstNearingCut + i] == Highs.Basic;
            cut.IdleRounds = isIdle ? cut.IdleRounds + 1 : 0;
        }

        int[] idle = [.. Enumerable.Range(0, _cuts.Count).Where(i => _cuts[i].IdleRounds > MostIdleRounds)];
        if (idle.Length > 0)
        {
            _bounding.RemoveRows([.. idle.Select(i => _firstBoundingCut + i)]);
            _nearing.RemoveRows([.. idle.Select(i => _firstNearingCut + i)]);
            _cuts.RemoveAll(cut => cut.IdleRounds > MostIdleRounds);
        }
    }

    private sealed record KnownCut(int Block, BlockCut Cut)
    {
        public double Weight { get; set; }

        public int IdleRounds { get; set; }
    }
}
