using IesActors.Model.Dispatching;

namespace IesActors.Studies.Dispatching;

/// <summary>The basis and the solution of one window, and its shifts of cost by column, from which the next starts.</summary>
internal sealed class WindowStart(WindowBuilder solved, Basis basis, double[] values, double[] shifts)
{
    private readonly Section[] _sections = SectionsOf(solved, basis);

    // Only tangents need them.
    private readonly double[] _values = solved.Nonlinear.IsEmpty ? [] : values;
    private readonly double[] _shifts = solved.Nonlinear.IsEmpty ? [] : shifts;
    private readonly int _first = solved.Periods[0].First;
    private readonly int _steps = solved.StepCount;
    private readonly int _periods = solved.Periods.Count;
    private readonly Dictionary<int, bool[]> _states = solved.Units.ToDictionary(
        unit => unit.Key,
        unit => unit.Value.OnOff.OnColumns.Select(on => values[on] > 0.5).ToArray()
    );

    /// <summary>What the errors behind the shifts were worth, as a multiple of the gap.</summary>
    public double Drift { get; init; }

    /// <summary>Whether a unit was on, in the steps of the next window that this one covers too.</summary>
    public bool[] StatesOf(int asset, WindowBuilder next) =>
        [.. _states[asset].Skip(next.Periods[0].First - _first).Take(next.StepCount)];

    /// <summary>Gives each period the state of its counterpart: its part of the basis, its point and its shifts.</summary>
    public Basis CarryTo(WindowBuilder next, double[] point)
    {
        var carried = new Basis(new int[next.Program.Columns.Length], new int[next.Program.Rows.Length]);
        Array.Fill(carried.Columns, Highs.AtLower);
        Array.Fill(carried.Rows, Highs.Basic);
        var earlier = new int[point.Length];
        Array.Fill(earlier, -1);
        foreach (var (index, section) in SectionsOf(next, carried).Index())
        {
            var counterpart = _sections[CounterpartOf(next, index)];
            if (
                Length(counterpart.Columns) == Length(section.Columns)
                && Length(counterpart.Rows) == Length(section.Rows)
            )
            {
                basis.Columns.AsSpan(counterpart.Columns).CopyTo(carried.Columns.AsSpan(section.Columns));
                basis.Rows.AsSpan(counterpart.Rows).CopyTo(carried.Rows.AsSpan(section.Rows));
                for (var i = 0; i < Length(section.Columns); i++)
                {
                    earlier[section.Columns.Start.Value + i] = counterpart.Columns.Start.Value + i;
                }
            }
        }

        foreach (
            var (column, _) in next.Nonlinear.Curved.Where(curved => _values.Length > 0 && earlier[curved.Column] >= 0)
        )
        {
            ref var own = ref next.Program.Columns[column];
            point[column] = Math.Clamp(_values[earlier[column]], own.Lower, own.Upper);
            own.Cost += _shifts[earlier[column]];
        }

        return carried;
    }

    private static int Length(Range range) => range.End.Value - range.Start.Value;

    // The periods, then what comes before them, and what comes after.
    private static Section[] SectionsOf(WindowBuilder window, Basis basis)
    {
        var first = window.Costed.Periods[0];
        var last = window.Costed.Periods[^1];
        return
        [
            .. window.Costed.Periods,
            new(0..first.Columns.Start, 0..first.Rows.Start),
            new(last.Columns.End..basis.Columns.Length, last.Rows.End..basis.Rows.Length),
        ];
    }

    // A window that starts whole days later keeps the basis as it is. Otherwise a step takes after itself or, if it is new, after
    // the same time of an earlier day.
    private int CounterpartOf(WindowBuilder next, int section)
    {
        if (section >= next.Periods.Count)
        {
            return _periods + section - next.Periods.Count;
        }

        if (section >= next.StepCount)
        {
            return Math.Min(_periods - 1, _steps + section - next.StepCount);
        }

        var step = next.Periods[section].First - _first;
        var day = Math.Max(1, (int)Math.Round(24 / next.Case.StepHours));
        if ((next.Periods[0].First - _first) % day == 0)
        {
            return Math.Min(section, _steps - 1);
        }

        while (step >= _steps && day <= _steps)
        {
            step -= day;
        }

        return Math.Min(step, _steps - 1);
    }
}
