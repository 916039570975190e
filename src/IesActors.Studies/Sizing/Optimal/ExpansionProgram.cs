namespace IesActors.Studies.Sizing.Optimal;

/// <summary>One design and its run in every scenario, as one program whose cost is the mean annual cost.</summary>
internal sealed class ExpansionProgram
{
    private readonly (int Column, int Row)[] _starts;

    /// <param name="cases">Each scenario, with the variable sizes at the top of their ranges.</param>
    /// <param name="sizes">The variables.</param>
    /// <param name="capital">What they cost.</param>
    /// <param name="limits">On the means of figures.</param>
    public ExpansionProgram(IReadOnlyList<Case> cases, VariableSize[] sizes, CapitalTerms capital, LimitSettings[] limits)
    {
        Multiples = [.. sizes.Select(size => size.AddTo(Program))];
        capital.AddTo(Program, Multiples, cases);
        Operations = [.. cases.Select(system => new Operation(system, sizes))];
        _starts = [.. Operations.Select(Append)];
        foreach (var limit in limits)
        {
            var figure = Array.Find(RunFigure.All, known => known.Path == limit.Name)!;
            AddLimit(figure, limit.Max, sign: 1);
            AddLimit(figure, limit.Min, sign: -1);
        }
    }

    public LinearProgram Program { get; } = new();

    /// <summary>The column of each size.</summary>
    public int[] Multiples { get; }

    public Operation[] Operations { get; }

    /// <summary>One scenario's part of a solution, with the duals in its own money.</summary>
    public SolvedOperation PartOf(int scenario, double[] values, double[] duals)
    {
        var operation = Operations[scenario];
        var (column, row) = _starts[scenario];
        var program = operation.Window.Program;
        return new(
            operation,
            values[column..(column + program.Columns.Length)],
            Array.ConvertAll(duals[row..(row + program.Rows.Length)], dual => dual / Weight(operation))
        );
    }

    private double Weight(Operation operation) => operation.PerYear / Operations.Length;

    // The run's own columns of the sizes are held at the design's.
    private (int Column, int Row) Append(Operation operation)
    {
        var start = Program.Append(operation.Window.Program);
        foreach (ref var column in Program.Columns[start.Column..])
        {
            column.Cost *= Weight(operation);
        }

        foreach (var (own, shared) in operation.Multiples.Zip(Multiples))
        {
            Program.AddRow(0, 0, new(start.Column + own, 1), new(shared, -1));
        }

        return start;
    }

    // sign · (figure − limit) ≤ 0
    private void AddLimit(RunFigure figure, double limit, int sign)
    {
        if (double.IsInfinity(limit))
        {
            return;
        }

        var row = Program.AddRow(double.NegativeInfinity, 0);
        foreach (var (operation, start) in Operations.Zip(_starts))
        {
            foreach (var excess in operation.Window.Periods.Select(step => figure.Excess(step, limit)))
            {
                Program.PutConstant(row, sign * excess.Constant);
                foreach (var terms in excess.Terms.GroupBy(term => term.Column))
                {
                    Program.Put(row, start.Column + terms.Key, sign * terms.Sum(term => term.Value));
                }
            }
        }
    }
}
