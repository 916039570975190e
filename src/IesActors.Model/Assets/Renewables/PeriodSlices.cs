namespace IesActors.Model.Assets.Renewables;

/// <summary>
/// The slices of time that make up each period of a study: a step's own, or those of all the steps in a load block. A slice
/// on the border of two blocks is a member of both.
/// </summary>
internal sealed class PeriodSlices
{
    // A period's members run from its entry up to the next period's.
    private readonly int[] _first;
    private readonly int[] _slices;
    private readonly double[] _weights;

    public PeriodSlices(Horizon horizon, int slicesPerStep)
    {
        var parts = (horizon as StageHorizon)?.Chronology?.Parts;
        var count = parts?.Count ?? horizon.Periods;
        _first = new int[horizon.Periods + 1];
        _slices = new int[count * slicesPerStep];
        _weights = new double[_slices.Length];
        var member = 0;
        for (var i = 0; i < count; i++)
        {
            var part = parts?[i] ?? (Step: i, Period: i, Weight: 1);
            for (var offset = 0; offset < slicesPerStep; offset++, member++)
            {
                _slices[member] = (part.Step * slicesPerStep) + offset;
                _weights[member] = part.Weight / slicesPerStep;
            }

            _first[part.Period + 1] = member;
        }
    }

    private int Periods => _first.Length - 1;

    public int SliceOf(int member) => _slices[member];

    /// <summary>Each period's mean of a value that is given by member.</summary>
    public double[] Means(Func<int, double> value)
    {
        var means = new double[Periods];
        for (var period = 0; period < means.Length; period++)
        {
            for (var member = _first[period]; member < _first[period + 1]; member++)
            {
                means[period] += _weights[member] * value(member);
            }
        }

        return means;
    }

    /// <summary>
    /// A value for each member, after a scenario's draw. A draw works on periods, so it is given the first member of every
    /// period, then the second, and so on. The weather of another day or year thus keeps its course within each period.
    /// </summary>
    public double[] Draw(double[] bySlice, Perturbation? draw, Func<int, double[]>? ofYear)
    {
        if (draw is null)
        {
            return Array.ConvertAll(_slices, slice => bySlice[slice]);
        }

        var drawn = new double[_slices.Length];
        var most = Enumerable.Range(0, Periods).Max(period => _first[period + 1] - _first[period]);
        for (var rank = 0; rank < most; rank++)
        {
            var series = draw(AtRank(bySlice, rank), ofYear is null ? null : year => AtRank(ofYear(year), rank));
            for (var period = 0; period < Periods; period++)
            {
                if (_first[period] + rank < _first[period + 1])
                {
                    drawn[_first[period] + rank] = series[period];
                }
            }
        }

        return drawn;
    }

    private Series AtRank(double[] bySlice, int rank)
    {
        var values = new double[Periods];
        for (var period = 0; period < values.Length; period++)
        {
            values[period] = bySlice[_slices[Math.Min(_first[period] + rank, _first[period + 1] - 1)]];
        }

        return new Series(values);
    }
}
