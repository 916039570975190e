using IesActors.Model.Dispatching;
using IesActors.Networks;
using IesActors.Optimization.Condensing;

namespace IesActors.Studies.Dispatching;

/// <summary>Finds a basis near the optimum of a large linear window, from smaller programs.</summary>
internal static class StartingBasis
{
    // Below these sizes, the whole program is solved about as quickly.
    private const int LeastFlows = 4000;
    private const int LeastStretches = 4;

    private const int PeriodsOfStretch = 168;

    /// <summary>Null if the window gains nothing by it, or seems to have no solution.</summary>
    /// <param name="window">Its program is not changed.</param>
    /// <param name="isWarm">It has the basis of the window before, which does not do for a large network.</param>
    /// <param name="cancel">Ends a solve at once.</param>
    public static Basis? Find(WindowBuilder window, bool isWarm, CancellationToken cancel)
    {
        // Commitments and tangents change the program so much that its first solution is worth little.
        if (window.Context.IsAdvice || !window.Nonlinear.IsEmpty || window.Units.Count > 0)
        {
            return null;
        }

        var flows = window.Periods[0].UsesAc ? 0 : window.Periods.Count * window.Case.Power.Network.Branches.Length;
        if (flows >= Math.Max(LeastFlows, window.Program.Rows.Length / 2))
        {
            return OfNetwork(window, cancel);
        }

        var isLong = window.Periods.Count >= LeastStretches * PeriodsOfStretch;
        return isLong && !isWarm ? OfStretches(window, cancel) : null;
    }

    // Few line limits ever bind, so the flows are eliminated.
    private static Basis? OfNetwork(WindowBuilder window, CancellationToken cancel)
    {
        var plain = SlacksOf(window.Program);
        window.Periods.ForEach(period => AddFlows(period, plain));
        var periods = window.Costed.Periods.ConvertAll(period => (period.Columns, period.Rows));
        return CondensedProgram.FindBasis(window.Program, periods, plain, cancel);
    }

    // Most of a long schedule is settled within days. The whole program then only has to move what is stored for longer.
    private static Basis OfStretches(WindowBuilder window, CancellationToken cancel)
    {
        var stretches = window
            .Costed.Periods.Chunk(PeriodsOfStretch)
            .Select(run => (run[0].Columns.Start..run[^1].Columns.End, run[0].Rows.Start..run[^1].Rows.End));
        var sweep = new PeriodSweep(window.Program, SlacksOf(window.Program));
        sweep.Solve(stretches, cancel);
        return sweep.Basis;
    }

    private static Basis SlacksOf(LinearProgram program)
    {
        var basis = new Basis(new int[program.Columns.Length], new int[program.Rows.Length]);
        Array.Fill(basis.Columns, Highs.AtLower);
        Array.Fill(basis.Rows, Highs.Basic);
        return basis;
    }

    // The flows follow from the loops, and from the balances of all buses but one on each island.
    private static void AddFlows(StepModel period, Basis plain)
    {
        var power = period.Case.Power;
        var islands = new DisjointSets(power.Network.Buses.Length);
        foreach (var (i, branch) in power.Network.Branches.Index())
        {
            if (power.IsClosed(i, period.First))
            {
                plain.Columns[period.Lines.DcLineColumn(i)] = Highs.Basic;
                islands.Join(branch.From, branch.To);
            }
        }

        plain.Rows.AsSpan(period.Lines.DcLoopRows).Fill(Highs.AtUpper);
        for (var bus = 0; bus < power.Network.Buses.Length; bus++)
        {
            plain.Rows[period.Bus(bus).Row] = islands.Find(bus) == bus ? Highs.Basic : Highs.AtUpper;
        }
    }
}
