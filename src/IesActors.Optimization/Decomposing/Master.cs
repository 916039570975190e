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
    private readonly PlacedBlock[] _blocks;
    private readonly double _typicalCost;
    private readonly List<MasterCut> _cuts = [];
    private double[] _weights = [];
    private byte[]? _boundingBasis;
    private byte[]? _nearingBasis;

    /// <param name="parts">The program.</param>
    /// <param name="typicalCost">Of one block.</param>
    public Master(Decomposed parts, double typicalCost)
        : this(parts.Master, parts.Blocks, typicalCost, parts.Reaches) { }

    /// <summary>The master as it stood at the end of a round.</summary>
    public Master(Decomposed parts, MasterState state)
        : this(parts, state.TypicalCost)
    {
        Array.ForEach(state.Cuts, Add);
        if (state.Integers is { } integers)
        {
            Fix(integers);
        }

        Restart(_bounding, state.BoundingBasis);
        Restart(_nearing, state.NearingBasis);
    }

    // A column's reach is the size of a large move, or zero if its moves do not count.
    private Master(LinearProgram own, PlacedBlock[] blocks, double typicalCost, double[] reaches)
    {
        _blocks = blocks;
        _typicalCost = typicalCost;
        _count = own.Columns.Length;
        _integers = [.. own.Columns.ToArray().Index().Where(column => column.Item.IsInteger)];
        var bounding = own.Copy();
        Array.ForEach(_integers, column => bounding.Columns[column.Index].IsInteger = false);
        foreach (var placed in blocks)
        {
            bounding.AddColumn(placed.Block.Floor(), double.PositiveInfinity, 1, Math.Max(typicalCost, 1e-6) / 100);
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

    /// <summary>The values at which the whole numbers are held, or null while they are relaxed.</summary>
    public double[]? FixedIntegers { get; private set; }

    /// <summary>The cuts that prove the last bound, each with its weight. Those of a block add up to 1.</summary>
    public IEnumerable<(MasterCut Cut, double Weight)> Proof => _cuts.Zip(_weights).Where(cut => cut.Second > 0);

    /// <summary>A first point, with every column one large move above its least. Null if the master's own rows allow none.</summary>
    public static double[]? StartOf(Decomposed parts, CancellationToken cancel)
    {
        var own = parts.Master;
        var reaches = parts.Reaches;
        using var master = new Master(own, blocks: [], typicalCost: 0, reaches);
        double[] centre =
        [
            .. own
                .Columns.ToArray()
                .Select((column, i) => double.IsFinite(column.Upper - column.Lower) ? column.Lower + reaches[i] : 0),
        ];
        return master.Nearest(centre, level: double.PositiveInfinity, cancel);
    }

    /// <summary>cost of the block ≥ cost + slopes · (x − point)</summary>
    public void Add(int block, BlockCut cut, double[] point)
    {
        var least = cut.Cost - TermsOf(_blocks[block], cut.Slopes).Sum(slope => slope.At(point));
        Add(new MasterCut(block, least, cut.Slopes, cut.Duals));
    }

    /// <summary>No point costs less. It is minus infinity while the cuts allow any cost.</summary>
    public double Bound(CancellationToken cancel)
    {
        if (!Solve(_bounding, cancel))
        {
            return double.NegativeInfinity;
        }

        _weights = _bounding.Duals[_firstBoundingCut..];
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
        if (FixedIntegers is null)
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

        Array.ForEach(_integers, column => best.Values[column.Index] = Math.Round(best.Values[column.Index]));
        Fix(Array.ConvertAll(_integers, column => best.Values[column.Index]));
        return (best.Values[.._count], bound);
    }

    /// <summary>Forgets all that <see cref="State"/> does not hold, so that a master made from that would go on alike.</summary>
    public void EndRound()
    {
        _boundingBasis = _bounding.HasBasis ? _bounding.GetBasis().Pack() : null;
        _nearingBasis = _nearing.HasBasis ? _nearing.GetBasis().Pack() : null;
        Restart(_bounding, _boundingBasis);
        Restart(_nearing, _nearingBasis);
    }

    /// <summary>Call it after <see cref="EndRound"/>.</summary>
    public MasterState State() => new(_typicalCost, [.. _cuts], FixedIntegers, _boundingBasis, _nearingBasis);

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

    private static void Restart(Solver solver, byte[]? basis) =>
        solver.RestartFrom(
            basis is null ? Basis.OfSlacks(solver.Program) : Basis.Unpack(basis, solver.Program.Columns.Length)
        );

    private static IEnumerable<Term> TermsOf(PlacedBlock block, double[] slopes) =>
        block.Shared.Zip(slopes, (column, slope) => new Term(column, slope)).Where(slope => slope.Value != 0);

    private void Add(MasterCut cut)
    {
        Term[] terms = [new(_count + cut.Block, 1), .. TermsOf(_blocks[cut.Block], cut.Slopes).Select(slope => -slope)];
        _bounding.AddRow(cut.Least, double.PositiveInfinity, terms);
        _nearing.AddRow(cut.Least, double.PositiveInfinity, terms);
        _cuts.Add(cut);
    }

    private void Fix(double[] integers)
    {
        FixedIntegers = integers;
        foreach (var (column, value) in _integers.Zip(integers))
        {
            _bounding.SetBounds(column.Index, value, value);
            _nearing.SetBounds(column.Index, value, value);
        }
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
}
