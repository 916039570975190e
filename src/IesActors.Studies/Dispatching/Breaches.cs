using IesActors.Model.Dispatching;

namespace IesActors.Studies.Dispatching;

/// <summary>By how much a solution breaks a row or a limit. A positive amount is one that was lacking.</summary>
internal readonly record struct Breach(SoftRow Soft, double Amount);

/// <summary>Lets a window that has no solution break its rows and limits at a price, the least harmful first.</summary>
internal sealed class Breaches
{
    private readonly List<(SoftRow Soft, int Column, double Cost)> _slacks = [];

    /// <summary>Adds to the window's program, which a new solver must then take over. The slacks get their costs from <see cref="Price"/>.</summary>
    public Breaches(WindowBuilder window)
    {
        var program = window.Program;
        var rows = window.Costed.SoftRows.ToList();
        foreach (var limit in window.Limits)
        {
            ref var column = ref program.Columns[limit.Column];
            var own = column;
            column.Lower = Math.Min(own.Lower, limit.Lowest);
            column.Upper = double.PositiveInfinity;
            LimitRows[limit.Column] = program.AddRow(own.Lower, own.Upper, new Term(limit.Column, 1));
            rows.Add(new(LimitRows[limit.Column], SoftKind.Limit, limit.Name, limit.Period, limit.Energy, own.Unit));
        }

        foreach (var soft in rows)
        {
            // Of equal breaches the latest is chosen, which is where the trouble shows.
            var lateness = 1 - (0.01 * soft.Period / window.Periods.Count);
            _slacks.Add(
                (
                    soft,
                    CostedProgram.Soften(program, soft.Row, 0, soft.Unit),
                    Weight(soft.Kind) * lateness * window.Ceiling * soft.Energy
                )
            );
        }
    }

    /// <summary>The row that has taken over the limits of a column.</summary>
    public Dictionary<int, int> LimitRows { get; } = [];

    /// <summary>A solver is scaled without the penalties, so that they do not blunt it.</summary>
    public void ClearPrices(LinearProgram program)
    {
        foreach (var (_, column, _) in _slacks)
        {
            program.Columns[column].Cost = program.Columns[column + 1].Cost = 0;
        }
    }

    public void Price(Solver solver)
    {
        foreach (var (_, column, cost) in _slacks)
        {
            solver.SetCost(column, cost);
            solver.SetCost(column + 1, cost);
        }
    }

    public List<Breach> In(double[] values) =>
        [
            .. _slacks
                .Select(slack => new Breach(slack.Soft, values[slack.Column] - values[slack.Column + 1]))
                .Where(breach => Math.Abs(breach.Amount) > 1e-6 * breach.Soft.Unit)
                .OrderBy(breach => breach.Soft.Period),
        ];

    // As multiples of the highest price in the window.
    private static double Weight(SoftKind kind) =>
        kind switch
        {
            SoftKind.Limit => 20,
            SoftKind.Reserve => 100,
            SoftKind.Asset => 200,
            SoftKind.Bus or SoftKind.Node or SoftKind.Place => 1000,
            SoftKind.Store => 3000,
            _ => 10_000,
        };
}
