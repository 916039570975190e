using System.Runtime.InteropServices;

namespace IesActors.Studies.Planning;

/// <summary>
/// All that a new solver needs to go on where another left off: the cuts that are rows, by their numbers, and the packed basis with
/// those rows last. Known is how many cuts there were.
/// </summary>
internal sealed record WarmStart(byte[] Basis, int[] Rows, int Known);

/// <summary>
/// A stage's cuts. Only those used lately are rows of its program; one that a solution breaks is brought back, so results
/// are as if all were there.
/// </summary>
internal sealed class CutPool
{
    private const int IdleSolves = 30;
    private const int RemovedAtOnce = 20;
    private const int SpareRows = 16;

    private readonly Solver _solver;
    private readonly StageProgram _stage;
    private readonly int _firstRow;
    private readonly List<Cut> _all;
    private readonly List<bool> _isRow;
    private readonly List<CutRow> _rows;
    private int _solves;

    // The cuts with the given numbers are the last rows of the solver's program already.
    private CutPool(Solver solver, StageProgram stage, List<Cut> cuts, int[] rows)
    {
        _solver = solver;
        _stage = stage;
        _firstRow = solver.Program.Rows.Length - rows.Length;
        _all = cuts;
        _isRow = [.. new bool[cuts.Count]];
        _rows = [.. rows.Select(cut => new CutRow(cut))];
        Array.ForEach(rows, cut => _isRow[cut] = true);
    }

    /// <summary>A new solver, which takes the program over. Its results depend on these arguments alone. The caller disposes of it.</summary>
    public static (Solver Solver, CutPool Cuts) Open(
        LinearProgram program,
        StageProgram stage,
        List<Cut> cuts,
        WarmStart? start
    )
    {
        var firstNew = Math.Max(start?.Known ?? 0, cuts.Count - SpareRows);
        int[] rows = [.. start?.Rows ?? [], .. Enumerable.Range(firstNew, cuts.Count - firstNew)];
        foreach (var cut in rows)
        {
            program.AddRow(cuts[cut].Constant, double.PositiveInfinity, stage.Terms(cuts[cut]));
        }

        var solver = new Solver(program);
        if (start is not null)
        {
            var slacks = Enumerable.Repeat((byte)Highs.Basic, cuts.Count - firstNew);
            solver.RestartFrom(Basis.Unpack([.. start.Basis, .. slacks], program.Columns.Length));
        }

        return (solver, new CutPool(solver, stage, cuts, rows));
    }

    public void Add(Cut cut)
    {
        _all.Add(cut);
        _isRow.Add(false);
        Activate(_all.Count - 1);
    }

    /// <summary>It keeps the cuts that bind, and the few that were used last. Null if the last solve left no basis.</summary>
    public WarmStart? ToWarmStart()
    {
        if (!_solver.HasBasis)
        {
            return null;
        }

        var basis = _solver.GetBasis();
        int[] kept =
        [
            .. Enumerable
                .Range(0, _rows.Count)
                .OrderBy(i => _rows[i].LastUsed)
                .Where((i, rank) => rank >= _rows.Count - SpareRows || !basis.IsSlack(_firstRow + i)),
        ];
        int[] statuses = [.. basis.Rows.AsSpan(0, _firstRow), .. kept.Select(i => basis.Rows[_firstRow + i])];
        return new((basis with { Rows = statuses }).Pack(), Array.ConvertAll(kept, i => _rows[i].Cut), _all.Count);
    }

    /// <summary>Adds the cuts that are not rows to a copy of the program.</summary>
    public void Complete(LinearProgram copy)
    {
        foreach (var cut in _all.Where((_, i) => !_isRow[i]))
        {
            copy.AddRow(cut.Constant, double.PositiveInfinity, _stage.Terms(cut));
        }
    }

    public Outcome Solve()
    {
        RemoveIdle();
        _solves++;
        Outcome outcome;
        while ((outcome = _solver.Solve()) == Outcome.Optimal && MostBroken() is { } broken)
        {
            Activate(broken);
        }

        for (var i = 0; i < _rows.Count; i++)
        {
            _rows[i].LastUsed = _solver.Duals[_firstRow + i] != 0 ? _solves : _rows[i].LastUsed;
        }

        return outcome;
    }

    private void Activate(int cut)
    {
        _solver.AddRow(_all[cut].Constant, double.PositiveInfinity, _stage.Terms(_all[cut]));
        _isRow[cut] = true;
        _rows.Add(new(cut) { LastUsed = _solves });
    }

    private int? MostBroken()
    {
        var at = Array.ConvertAll(_stage.Levels, column => _solver.Values[column]);
        var highest = _solver.Values[_stage.Future] + (1e-10 * Math.Abs(_solver.Objective));
        var cuts = CollectionsMarshal.AsSpan(_all);
        int? worst = null;
        for (var i = 0; i < cuts.Length; i++)
        {
            if (!_isRow[i] && cuts[i].At(at) is var cost && cost > highest)
            {
                worst = i;
                highest = cost;
            }
        }

        return worst;
    }

    // Only rows that are basic go, so that the basis stays valid.
    private void RemoveIdle()
    {
        if (_rows.Count(row => _solves - row.LastUsed > IdleSolves) < RemovedAtOnce)
        {
            return;
        }

        var basis = _solver.GetBasis();
        int[] idle =
        [
            .. Enumerable
                .Range(0, _rows.Count)
                .Where(i => _solves - _rows[i].LastUsed > IdleSolves && basis.IsSlack(_firstRow + i)),
        ];
        if (idle.Length > 0)
        {
            _solver.RemoveRows(Array.ConvertAll(idle, i => _firstRow + i));
            Array.ForEach(idle, i => _isRow[_rows[i].Cut] = false);
            _rows.RemoveAll(row => !_isRow[row.Cut]);
        }
    }

    private sealed class CutRow(int cut)
    {
        public int Cut { get; } = cut;

        public int LastUsed { get; set; }
    }
}
