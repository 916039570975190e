using System.Runtime.InteropServices;

namespace IesActors.Optimization;

/// <summary>Unit is a typical size of the variable, by which the solver scales it. Zero means that it is a cost itself.</summary>
internal record struct Column(double Lower, double Upper, double Cost, double Unit, bool IsInteger = false);

internal record struct Row(double Lower, double Upper);

internal readonly record struct Entry(int Row, int Column, double Value);

/// <summary>A variable times a factor.</summary>
internal readonly record struct Term(int Column, double Value)
{
    public static Term operator -(Term term) => new(term.Column, -term.Value);

    public static Term operator *(Term term, double factor) => new(term.Column, term.Value * factor);

    public static Term operator /(Term term, double divisor) => new(term.Column, term.Value / divisor);

    /// <summary>The default term stands for none, and is zero even in a program without columns.</summary>
    public double At(ReadOnlySpan<double> values) => Value == 0 ? 0 : Value * values[Column];
}

/// <summary>A program to minimise, in the user's own units.</summary>
internal sealed class LinearProgram
{
    private readonly List<Column> _columns = [];
    private readonly List<Row> _rows = [];
    private readonly List<Entry> _entries = [];

    public Span<Column> Columns => CollectionsMarshal.AsSpan(_columns);

    public Span<Row> Rows => CollectionsMarshal.AsSpan(_rows);

    /// <summary>At most one for each row and column.</summary>
    public ReadOnlySpan<Entry> Entries => CollectionsMarshal.AsSpan(_entries);

    /// <summary>A solver sees only their convex hulls, until they are restricted to segments or given binaries.</summary>
    public List<Curve> Curves { get; } = [];

    /// <summary>Empties it, and keeps its memory for the next program.</summary>
    public LinearProgram Cleared()
    {
        _columns.Clear();
        _rows.Clear();
        _entries.Clear();
        Curves.Clear();
        return this;
    }

    public int AddColumn(double lower, double upper, double cost, double unit, bool isInteger = false)
    {
        _columns.Add(new(lower, upper, cost, unit, isInteger));
        return _columns.Count - 1;
    }

    public int AddRow(double lower, double upper, params ReadOnlySpan<Term> terms)
    {
        _rows.Add(new(lower, upper));
        foreach (var term in terms)
        {
            Put(_rows.Count - 1, term.Column, term.Value);
        }

        return _rows.Count - 1;
    }

    public void Put(int row, int column, double value) => _entries.Add(new(row, column, value));

    public void SetEntry(int index, double value) => _entries[index] = _entries[index] with { Value = value };

    /// <summary>Adds a constant to the left side of a row.</summary>
    public void PutConstant(int row, double value) => Rows[row] = new(Rows[row].Lower - value, Rows[row].Upper - value);

    /// <summary>Drops the last columns, and their entries.</summary>
    public void Truncate(int columns)
    {
        CollectionsMarshal.SetCount(_columns, columns);
        _entries.RemoveAll(entry => entry.Column >= columns);
    }

    public bool HasMatrixOf(LinearProgram other) =>
        other._columns.Count == _columns.Count
        && other._rows.Count == _rows.Count
        && MemoryMarshal.AsBytes(Entries).SequenceEqual(MemoryMarshal.AsBytes(other.Entries));

    /// <summary>Of as many columns as both the program and the values have.</summary>
    public double CostOf(ReadOnlySpan<double> values)
    {
        var cost = 0.0;
        for (var i = 0; i < Math.Min(_columns.Count, values.Length); i++)
        {
            cost += Columns[i].Cost * values[i];
        }

        return cost;
    }

    /// <summary>Whether values keep every bound and row, but for a millionth of a unit.</summary>
    public bool Allows(ReadOnlySpan<double> values)
    {
        const double Tolerance = 1e-6;
        var sums = new double[_rows.Count];
        var slacks = new double[_rows.Count];
        double SlackOf(int column, double value) => Tolerance * Math.Max(_columns[column].Unit, Math.Abs(value));

        foreach (var (row, column, factor) in Entries)
        {
            sums[row] += factor * values[column];
            slacks[row] += Math.Abs(factor) * SlackOf(column, values[column]);
        }

        for (var i = 0; i < _columns.Count; i++)
        {
            if (Math.Max(_columns[i].Lower - values[i], values[i] - _columns[i].Upper) > SlackOf(i, values[i]))
            {
                return false;
            }
        }

        return _rows
            .Index()
            .All(row =>
                Math.Max(row.Item.Lower - sums[row.Index], sums[row.Index] - row.Item.Upper) <= slacks[row.Index]
            );
    }

    /// <summary>Adds another program's columns and rows after this one's. Returns where they start.</summary>
    public (int Column, int Row) Append(LinearProgram other)
    {
        var start = Append(other.Columns, other.Rows, other.Entries);
        Curves.AddRange(other.Curves.Select(curve => curve with { First = curve.First + start.Column }));
        return start;
    }

    /// <summary>The entries count these columns and rows from zero.</summary>
    public (int Column, int Row) Append(
        ReadOnlySpan<Column> columns,
        ReadOnlySpan<Row> rows,
        ReadOnlySpan<Entry> entries
    )
    {
        var (column, row) = (_columns.Count, _rows.Count);
        _columns.AddRange(columns);
        _rows.AddRange(rows);
        _entries.AddRange(entries);
        foreach (ref var entry in CollectionsMarshal.AsSpan(_entries)[^entries.Length..])
        {
            entry = new(entry.Row + row, entry.Column + column, entry.Value);
        }

        return (column, row);
    }

    public LinearProgram Copy()
    {
        var copy = new LinearProgram();
        copy.Append(this);
        return copy;
    }

    /// <summary>A run of columns and a run of rows, as a program of their own.</summary>
    public LinearProgram Part(Range columns, Range rows)
    {
        var (firstColumn, firstRow, part) = (columns.Start.Value, rows.Start.Value, new LinearProgram());
        part._columns.AddRange(Columns[columns]);
        part._rows.AddRange(Rows[rows]);
        part._entries.AddRange(
            _entries
                .Select(entry => new Entry(entry.Row - firstRow, entry.Column - firstColumn, entry.Value))
                .Where(entry => (uint)entry.Row < part._rows.Count && (uint)entry.Column < part._columns.Count)
        );
        part.Curves.AddRange(
            Curves
                .Select(curve => curve with { First = curve.First - firstColumn })
                .Where(curve => (uint)curve.First < part._columns.Count)
        );
        return part;
    }

    /// <summary>Removes rows, given in rising order. Later rows move up.</summary>
    public void RemoveRows(int[] rows)
    {
        _entries.RemoveAll(entry => entry.Row >= rows[0] && Array.BinarySearch(rows, entry.Row) >= 0);
        foreach (ref var entry in CollectionsMarshal.AsSpan(_entries))
        {
            entry = entry.Row < rows[0] ? entry : entry with { Row = entry.Row - ~Array.BinarySearch(rows, entry.Row) };
        }

        for (var i = rows.Length - 1; i >= 0; i--)
        {
            _rows.RemoveAt(rows[i]);
        }
    }

    /// <summary>A copy in which binaries keep each curve to one segment: z_k lies between the weight beyond point k + 1 and that beyond point k.</summary>
    public LinearProgram WithBinaries()
    {
        var exact = Copy();
        foreach (var curve in Curves)
        {
            for (var k = 0; k + 2 < curve.Points; k++)
            {
                var beyond = exact.AddColumn(0, 1, 0, 1, isInteger: true);
                Term[] Weights(int from) =>
                    [
                        new(beyond, -1),
                        .. Enumerable
                            .Range(from, curve.Points - from)
                            .Select(point => new Term(curve.First + point, 1)),
                    ];
                exact.AddRow(0, double.PositiveInfinity, Weights(k + 1));
                exact.AddRow(double.NegativeInfinity, 0, Weights(k + 2));
            }
        }

        return exact;
    }
}
