using IesActors.Optimization.Restarting;

namespace IesActors.Optimization.Condensing;

/// <summary>
/// Estimates the solution of a program over periods by solving one period after the other, each blind to those that follow.
/// That takes few pivots, since periods are alike, and each pivot is cheap.
/// </summary>
internal sealed class PeriodSweep
{
    private readonly LinearProgram _program;
    private readonly Basis _plain;

    /// <param name="program">The whole program.</param>
    /// <param name="plain">A period starts from its part of this, unless it has the matrix of the one before.</param>
    public PeriodSweep(LinearProgram program, Basis plain)
    {
        _program = program;
        Matrix = new(program.Rows.Length, program.Entries.ToArray());
        _plain = plain;
        Basis = new([.. plain.Columns], [.. plain.Rows]);
        Values = new double[program.Columns.Length];
        Reluctance = new double[Values.Length];
        for (var i = 0; i < Values.Length; i++)
        {
            Values[i] = Math.Max(program.Columns[i].Lower, Math.Min(0, program.Columns[i].Upper));
        }
    }

    /// <summary>The program's entries, by row.</summary>
    public SparseLines Matrix { get; }

    /// <summary>The periods' bases, side by side.</summary>
    public Basis Basis { get; }

    public double[] Values { get; }

    /// <summary>
    /// What it would cost to move each column off its bound by its typical size. It is zero where the sweep cannot tell: outside the
    /// periods, in a period that has no solution by itself, and in a row that links periods.
    /// </summary>
    public double[] Reluctance { get; }

    public void Solve(IEnumerable<(Range Columns, Range Rows)> periods, CancellationToken cancel)
    {
        var isOwn = new bool[_program.Rows.Length];
        Solver? solver = null;
        try
        {
            foreach (var (columns, rows) in periods)
            {
                var part = PartOf(columns, rows, isOwn);
                if (solver?.TryAdopt(part) != true)
                {
                    solver?.Dispose();
                    solver = new Solver(part);
                    solver.RestartFrom(new(_plain.Columns[columns], _plain.Rows[rows]));
                }

                if (solver.SolveOrGiveUp(cancel) == Outcome.Optimal)
                {
                    Keep(solver, columns, rows);
                }

                cancel.ThrowIfCancellationRequested();
            }
        }
        finally
        {
            solver?.Dispose();
        }

        for (var row = 0; row < isOwn.Length; row++)
        {
            foreach (var term in isOwn[row] ? [] : Matrix[row])
            {
                Reluctance[term.Column] = 0;
            }
        }
    }

    // Other periods' columns are constants. Notes the rows that have none.
    private LinearProgram PartOf(Range columns, Range rows, bool[] isOwn)
    {
        var part = new LinearProgram();
        foreach (var column in _program.Columns[columns])
        {
            part.AddColumn(column.Lower, column.Upper, column.Cost, column.Unit);
        }

        var first = columns.Start.Value;
        var end = columns.End.Value;
        for (var row = rows.Start.Value; row < rows.End.Value; row++)
        {
            var own = part.AddRow(_program.Rows[row].Lower, _program.Rows[row].Upper);
            isOwn[row] = true;
            foreach (var term in Matrix[row])
            {
                if (term.Column >= first && term.Column < end)
                {
                    part.Put(own, term.Column - first, term.Value);
                }
                else
                {
                    part.PutConstant(own, term.At(Values));
                    isOwn[row] = false;
                }
            }
        }

        return part;
    }

    private void Keep(Solver solver, Range columns, Range rows)
    {
        var basis = solver.GetBasis();
        basis.Columns.CopyTo(Basis.Columns.AsSpan(columns));
        basis.Rows.CopyTo(Basis.Rows.AsSpan(rows));
        solver.Values.CopyTo(Values.AsSpan(columns));
        for (var i = 0; i < solver.Values.Length; i++)
        {
            Reluctance[columns.Start.Value + i] = Math.Abs(solver.ReducedCosts[i]) * solver.Program.Columns[i].Unit;
        }
    }
}
