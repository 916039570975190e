using System.Runtime.InteropServices;

namespace IesActors.Model.Dispatching;

/// <summary>Terms of some rows that are not linear in the variables.</summary>
internal interface INonlinear
{
    /// <summary>Gives each term to the linearisation, always in the same order and with the same columns.</summary>
    void Evaluate(double[] values, Linearisation terms);
}

/// <summary>How far a solution is from the exact equations.</summary>
/// <param name="Error">The largest in the committed steps, as a share of its row's scale.</param>
/// <param name="Worth">What closing the errors of all steps would cost or save, at the solution's duals.</param>
internal readonly record struct Mismatch(double Error, double Worth);

/// <summary>Stands in for each nonlinear term f(x) by slopes · x + constant, and moves these as the solution moves.</summary>
internal sealed class Linearisation(LinearProgram program)
{
    private readonly List<(INonlinear Part, int Period)> _parts = [];
    private readonly List<Tangent> _terms = [];
    private readonly List<Slope> _slopes = [];
    private readonly Dictionary<int, double> _guesses = [];
    private Dictionary<(int Row, int Column), int>? _entries;
    private double[] _rowErrors = [];
    private int _period;
    private int _nextTerm;

    public bool IsEmpty => _parts.Count == 0;

    /// <summary>The columns in which a term is curved, each with the size of a large move.</summary>
    public List<(int Column, double Reach)> Curved { get; } = [];

    public void Add(INonlinear part, int period) => _parts.Add((part, period));

    /// <summary>Notes a column in which a term is curved, and its value before anything is known.</summary>
    public void AddCurved(int column, double guess, double reach)
    {
        _guesses[column] = guess;
        Curved.Add((column, reach));
    }

    public double[] FirstGuess()
    {
        var values = new double[program.Columns.Length];
        foreach (var (column, guess) in _guesses)
        {
            values[column] = guess;
        }

        return values;
    }

    /// <summary>Takes one term from a part. A slope whose column is -1 is left out.</summary>
    /// <param name="row">The row that it adds to.</param>
    /// <param name="value">Its exact value.</param>
    /// <param name="scale">The size against which its row's error is measured.</param>
    /// <param name="excess">For a limit: how far the exact value passes it. No greater error counts.</param>
    /// <param name="slopes">Its derivatives.</param>
    public void Take(int row, double value, double scale, double excess, params ReadOnlySpan<Term> slopes)
    {
        if (_entries is not null)
        {
            Declare(row, slopes);
        }

        ref var term = ref CollectionsMarshal.AsSpan(_terms)[_nextTerm++];
        term.Value = value;
        term.Scale = scale;
        term.Excess = excess;
        var known = CollectionsMarshal.AsSpan(_slopes)[term.Slopes];
        var at = 0;
        foreach (var slope in slopes)
        {
            if (slope.Column >= 0)
            {
                known[at++].Exact = slope.Value;
            }
        }
    }

    /// <summary>Takes a term of an equation.</summary>
    public void Take(int row, double value, double scale, params ReadOnlySpan<Term> slopes) =>
        Take(row, value, scale, double.PositiveInfinity, slopes);

    /// <summary>Writes the tangents at a point into the program.</summary>
    public void Build(double[] point)
    {
        _entries = [];
        Evaluate(point);
        _entries = null;
        _rowErrors = new double[program.Rows.Length];
        Turn(point, periods: int.MaxValue, duals: null);
    }

    /// <summary>Sets a solution beside the exact terms. The other methods then act on that solution.</summary>
    public Mismatch Measure(double[] values, double[] duals, int committed, int steps)
    {
        Evaluate(values);
        Array.Clear(_rowErrors);
        var terms = CollectionsMarshal.AsSpan(_terms);
        foreach (ref var term in terms)
        {
            term.Error = term.Value - term.Constant - SlopesTimes(term, values);
            _rowErrors[term.Row] += term.Error;
        }

        var error = 0.0;
        var worth = 0.0;
        foreach (ref var term in terms)
        {
            var ofRow = Math.Abs(_rowErrors[term.Row]);
            error = term.Period < committed ? Math.Max(error, Math.Min(ofRow, term.Excess) / term.Scale) : error;
            worth += term.Period < steps ? duals[term.Row] * term.Error : 0;
        }

        return new(error, Math.Abs(worth));
    }

    /// <summary>Makes the terms of the first periods exact at the solution by their constants alone, so the solver keeps its factors.</summary>
    public void Shift(IRevisable solved, int periods)
    {
        foreach (ref var term in CollectionsMarshal.AsSpan(_terms))
        {
            if (term.Period < periods && term.Error != 0)
            {
                term.Constant += term.Error;
                solved.AddConstant(term.Row, term.Error);
            }
        }
    }

    /// <summary>
    /// Takes the tangents at the solution, in the first periods. With <paramref name="duals"/>, costs move with the slopes so that
    /// every reduced cost stays as it is: the basis stays optimal, and the next solve is a Newton step that only closes the errors.
    /// </summary>
    public void Turn(double[] values, int periods, double[]? duals)
    {
        foreach (ref var term in CollectionsMarshal.AsSpan(_terms))
        {
            if (term.Period >= periods)
            {
                continue;
            }

            foreach (ref var slope in CollectionsMarshal.AsSpan(_slopes)[term.Slopes])
            {
                var change = slope.Exact - slope.Used;
                program.SetEntry(slope.Entry, program.Entries[slope.Entry].Value + change);
                program.Columns[slope.Column].Cost += duals is null ? 0 : change * duals[term.Row];
                slope.Used = slope.Exact;
            }

            var constant = term.Value - SlopesTimes(term, values);
            program.PutConstant(term.Row, constant - term.Constant);
            term.Constant = constant;
        }
    }

    private void Evaluate(double[] values)
    {
        _nextTerm = 0;
        foreach (var (part, period) in _parts)
        {
            _period = period;
            part.Evaluate(values, this);
        }
    }

    // Terms of one row may share a column, as parallel lines do, and then share its entry.
    private void Declare(int row, ReadOnlySpan<Term> slopes)
    {
        var first = _slopes.Count;
        foreach (var slope in slopes)
        {
            if (slope.Column < 0)
            {
                continue;
            }

            if (_entries!.TryAdd((row, slope.Column), program.Entries.Length))
            {
                program.Put(row, slope.Column, 0);
            }

            _slopes.Add(new() { Column = slope.Column, Entry = _entries[(row, slope.Column)] });
        }

        _terms.Add(
            new()
            {
                Row = row,
                Period = _period,
                Slopes = first.._slopes.Count,
            }
        );
    }

    private double SlopesTimes(in Tangent term, double[] values)
    {
        var sum = 0.0;
        foreach (ref var slope in CollectionsMarshal.AsSpan(_slopes)[term.Slopes])
        {
            sum += slope.Used * values[slope.Column];
        }

        return sum;
    }

    private struct Tangent
    {
        public int Row;
        public int Period;
        public Range Slopes;
        public double Constant;
        public double Value;
        public double Scale;
        public double Excess;
        public double Error;
    }

    private struct Slope
    {
        public int Column;
        public int Entry;
        public double Used;
        public double Exact;
    }
}
