namespace IesActors.Studies.Planning;

/// <summary>
/// A stage's cuts. Only those used lately are rows of its program; one that a solution breaks is brought back, so results
/// are as if all were there.
/// </summary>
internal sealed class CutPool(Solver solver, int future, int[] levels)
{
    private const int IdleSolves = 30;
    private const int RemovedAtOnce = 20;

    private readonly int _firstRow = solver.Program.Rows.Length;
    private readonly List<Entry> _all = [];
    private readonly List<Entry> _rows = [];
    private int _solves;

    public int Count => _all.Count;

    public void Add(Cut cut)
    {
        _all.Add(new Entry(cut));
        Activate(_all[^1]);
    }

    /// <summary>The same cuts for a new solver, none of them a row yet.</summary>
    public CutPool For(Solver fresh)
    {
        var pool = new CutPool(fresh, future, levels);
        pool._all.AddRange(_all.Select(entry => new Entry(entry.Cut)));
        return pool;
    }

    /// <summary>Adds the cuts that are not rows to a copy of the program.</summary>
    public void Complete(LinearProgram copy) =>
        _all.FindAll(entry => !entry.IsRow)
            .ForEach(entry => copy.AddRow(entry.Cut.Constant, double.PositiveInfinity, Terms(entry.Cut)));

    public Outcome Solve(CancellationToken cancel)
    {
        RemoveIdle();
        _solves++;
        Outcome outcome;
        while ((outcome = solver.Solve(cancel: cancel)) == Outcome.Optimal && MostBroken() is { } broken)
        {
            Activate(broken);
        }

        for (var i = 0; i < _rows.Count; i++)
        {
            _rows[i].LastUsed = solver.Duals[_firstRow + i] != 0 ? _solves : _rows[i].LastUsed;
        }

        return outcome;
    }

    private Term[] Terms(Cut cut) =>
        [
            new(future, 1),
            .. levels.Zip(cut.Slopes, (column, slope) => new Term(column, -slope)).Where(term => term.Value != 0),
        ];

    private void Activate(Entry entry)
    {
        solver.AddRow(entry.Cut.Constant, double.PositiveInfinity, Terms(entry.Cut));
        (entry.IsRow, entry.LastUsed) = (true, _solves);
        _rows.Add(entry);
    }

    private Entry? MostBroken()
    {
        var at = Array.ConvertAll(levels, column => solver.Values[column]);
        var (worst, highest) = ((Entry?)null, solver.Values[future] + (1e-10 * Math.Abs(solver.Objective)));
        foreach (var entry in _all)
        {
            if (!entry.IsRow && entry.Cut.At(at) is var cost && cost > highest)
            {
                (worst, highest) = (entry, cost);
            }
        }

        return worst;
    }

    // Only rows that are basic go, so that the basis stays valid.
    private void RemoveIdle()
    {
        if (_rows.Count(entry => _solves - entry.LastUsed > IdleSolves) < RemovedAtOnce)
        {
            return;
        }

        var basis = solver.GetBasis();
        int[] idle =
        [
            .. Enumerable
                .Range(0, _rows.Count)
                .Where(i => _solves - _rows[i].LastUsed > IdleSolves && basis.IsSlack(_firstRow + i)),
        ];
        if (idle.Length > 0)
        {
            solver.RemoveRows(Array.ConvertAll(idle, i => _firstRow + i));
            Array.ForEach(idle, i => _rows[i].IsRow = false);
            _rows.RemoveAll(entry => !entry.IsRow);
        }
    }

    private sealed class Entry(Cut cut)
    {
        public Cut Cut { get; } = cut;

        public bool IsRow { get; set; }

        public int LastUsed { get; set; }
    }
}
