namespace IesActors.Studies.Planning.Segments;

/// <summary>
/// The whole horizon in one warm solver, with each pipe held to a segment. A choice of segments that is infeasible stays solvable,
/// by a penalty on the pressure drops, so that it can be mended from its duals.
/// </summary>
internal sealed class SegmentedPlan : IDisposable
{
    private const int MaxMoves = 100;

    private readonly WholeHorizon _whole;
    private readonly (int Column, double Unit)[] _breaches;

    /// <summary>Its results depend on the packed basis alone, from which it starts.</summary>
    public SegmentedPlan(WholeHorizon whole, byte[]? basis)
    {
        _whole = whole;
        (var program, _breaches) = ProgramOf(whole);
        Solver = new Solver(program);
        Segments = new int[program.Curves.Count];
        if (basis is not null)
        {
            Solver.RestartFrom(Basis.Unpack(basis, program.Columns.Length));
        }
    }

    public Solver Solver { get; }

    public int[] Segments { get; }

    /// <summary>The last solution keeps to every constraint.</summary>
    public bool IsFeasible =>
        double.IsFinite(Solver.Objective)
        && _breaches.All(breach =>
            Solver.Values[breach.Column] + Solver.Values[breach.Column + 1] <= 1e-8 * breach.Unit
        );

    private List<Curve> Curves => Solver.Program.Curves;

    /// <summary>The whole horizon, with columns that could break the pressure drops, still held at zero.</summary>
    public static (LinearProgram Program, (int Column, double Unit)[] Breaches) ProgramOf(WholeHorizon whole)
    {
        var program = whole.Program.Copy();
        var penalty = 3 * whole.PriceCeiling;
        var breaches = whole
            .SoftRows.Select(entry => entry.Soft)
            .Where(soft => soft.Kind == SoftKind.Pipe && whole.HasSegments)
            .Select(soft =>
                (CostedProgram.Soften(program, soft.Row, penalty * soft.Energy, soft.Unit, limit: 0), soft.Unit)
            );
        return (program, [.. breaches]);
    }

    /// <summary>Solves with the chosen segments. Returns the cost with penalties, which is infinite if even they do not help.</summary>
    public double Solve(CancellationToken cancel)
    {
        for (var i = 0; i < Segments.Length; i++)
        {
            Curves[i].Restrict(Solver, Segments[i]);
        }

        AllowBreaches();
        Solver.Solve(mayBeInfeasible: true, cancel);
        cancel.ThrowIfCancellationRequested();
        return Solver.Objective;
    }

    /// <summary>Moves each pipe whose flow presses on a breakpoint into the next segment, for as long as that pays. Feasible plans go to the state.</summary>
    public double Descend(PlanState state, CancellationToken cancel)
    {
        var (best, idle) = (double.PositiveInfinity, 0);
        for (var move = 0; double.IsFinite(Solve(cancel)); move++)
        {
            Offer(state);
            idle = PlanState.GapBetween(Solver.Objective, best) > 1e-7 ? 0 : idle + 1;
            best = Solver.Objective;
            if (idle == 2 || move == MaxMoves || !MoveAcrossBreakpoints())
            {
                break;
            }
        }

        return Solver.Objective;
    }

    public void Offer(PlanState state)
    {
        if (IsFeasible)
        {
            state.Offer(_whole.Program.CostOf(Solver.Values), () => _whole.Split(Solver), pricesSettled: true);
        }
    }

    public void Dispose() => Solver.Dispose();

    private bool MoveAcrossBreakpoints()
    {
        var (moved, worthwhile) = (false, -1e-9 * Math.Abs(Solver.Objective));
        for (var i = 0; i < Segments.Length; i++)
        {
            var (at, segment) = (Curves[i].First + Segments[i], Segments[i]);
            var step =
                segment + 2 < Curves[i].Points && Solver.Values[at] < 1e-9 && Solver.ReducedCosts[at + 2] < worthwhile
                    ? 1
                : segment > 0 && Solver.Values[at + 1] < 1e-9 && Solver.ReducedCosts[at - 1] < worthwhile ? -1
                : 0;
            Segments[i] += step;
            moved |= step != 0;
        }

        return moved;
    }

    private void AllowBreaches()
    {
        foreach (var (column, _) in _breaches)
        {
            Solver.SetBounds(column, 0, double.PositiveInfinity);
            Solver.SetBounds(column + 1, 0, double.PositiveInfinity);
        }
    }
}
