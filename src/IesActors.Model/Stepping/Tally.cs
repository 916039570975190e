using System.Runtime.CompilerServices;

namespace IesActors.Model.Stepping;

/// <summary>Turns an actor's readings, step by step, into the figures that they declare.</summary>
internal sealed class Tally
{
    private readonly Outputs _outputs;

    // By reading: what it is multiplied by to give the amount within a step.
    private readonly double[] _weights;
    private readonly Extremes[] _extremes;

    public Tally(Outputs outputs, double hours)
    {
        _outputs = outputs;
        _weights = new double[outputs.All.Length];
        Array.Fill(_weights, 1);
        var extremes = new List<Extremes>();
        for (var i = 0; i < outputs.Columns.Length; i++)
        {
            var column = outputs.Columns[i];
            _weights[i] = (hours * Outputs.TimeUnitsPerHour(column)) ?? 0;
            if (column.Peak is not null || column.Lowest is not null)
            {
                extremes.Add(new(i));
            }
        }

        _extremes = [.. extremes];
    }

    /// <summary>Adds the readings of a step to the totals, and copies those that are columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<double> readings, Span<double> totals, Span<double> columns)
    {
        var weights = _weights;
        for (var i = 0; i < readings.Length; i++)
        {
            totals[i] += readings[i] * weights[i];
            if (i < columns.Length)
            {
                columns[i] = readings[i];
            }
        }

        foreach (var extremes in _extremes)
        {
            extremes.Add(readings[extremes.Column]);
        }
    }

    public List<Figure> Figures(ReadOnlySpan<double> latest, ReadOnlySpan<double> totals)
    {
        var figures = new List<Figure>();
        void Add(string? key, double value, Account account = Account.None)
        {
            if (key is not null)
            {
                figures.Add(new(key, value, account));
            }
        }

        for (var i = 0; i < totals.Length; i++)
        {
            var output = _outputs.All[i];
            Add(output.Total, totals[i], output.Account);
            Add((output as ColumnAttribute)?.Final, latest[i]);
        }

        foreach (var extremes in _extremes)
        {
            var column = _outputs.Columns[extremes.Column];
            Add(column.Lowest, extremes.Lowest);
            Add(column.Peak, extremes.Highest);
        }

        return figures;
    }

    /// <summary>Both are NaN until the column has had a value.</summary>
    private sealed class Extremes(int column)
    {
        public int Column { get; } = column;

        public double Lowest { get; private set; } = double.NaN;

        public double Highest { get; private set; } = double.NaN;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double value)
        {
            if (value < Lowest || double.IsNaN(Lowest))
            {
                Lowest = value;
            }

            if (value > Highest || double.IsNaN(Highest))
            {
                Highest = value;
            }
        }
    }
}
