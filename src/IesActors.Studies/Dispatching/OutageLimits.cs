using IesActors.Model.Dispatching;
using IesActors.Networks.Power;

namespace IesActors.Studies.Dispatching;

/// <summary>Adds to a window the N-1 limits that its solution breaks: for each step and line, that of the worst outage.</summary>
internal sealed class OutageLimits(WindowBuilder window)
{
    // Other commitments bring other flows, and take long to find. So the search sees the limits that are nearly reached too.
    private const double NearShare = 0.85;

    private const int MostTangents = 30;

    private readonly Dictionary<(int Step, int Branch, int Lost, bool IsForward), int> _added = [];

    /// <summary>Returns true if it added any, so that the solver must solve again.</summary>
    /// <param name="solver">It holds a solution.</param>
    /// <param name="awaitsSearch">Commitments are yet to be chosen.</param>
    public bool AddBroken(Solver solver, bool awaitsSearch)
    {
        var before = solver.Program.Rows.Length;
        var near = new List<(StepModel Step, int Branch, WorstOutage Outage)>();

        // A window that only advises a rule has no lines.
        foreach (var step in window.Periods.Where(period => period.Lines?.Outages is not null))
        {
            var terms = step.Lines.Outages!;
            var flows = terms.Flows(solver.Values);
            foreach (var branch in terms.Rated)
            {
                if (terms.Factors.Worst(branch, flows) is not { } outage)
                {
                    continue;
                }

                // The variable passes the rating only where no dispatch keeps that.
                var allowed = Math.Max(terms.Rating(branch), solver.Values[terms.WorstColumn(branch)]);
                if (outage.Flow.Magnitude > allowed * (1 + (terms.IsAc ? OutageTerms.AcMargin / 2 : 1e-9)))
                {
                    Add(solver, step, branch, outage, mostRows: terms.IsAc ? MostTangents : 1);
                }
                else if (outage.Flow.Magnitude > NearShare * allowed)
                {
                    near.Add((step, branch, outage));
                }
            }
        }

        if (window.Units.Count > 0 && (awaitsSearch || solver.Program.Rows.Length > before))
        {
            near.ForEach(limit => Add(solver, limit.Step, limit.Branch, limit.Outage, mostRows: 1));
        }

        return solver.Program.Rows.Length > before;
    }

    private void Add(Solver solver, StepModel step, int branch, WorstOutage outage, int mostRows)
    {
        var key = (step.Index, branch, outage.Lost, outage.Flow.Real > 0);
        var rows = _added.GetValueOrDefault(key);
        if (rows < mostRows)
        {
            _added[key] = rows + 1;
            var terms = step.Lines.Outages!;
            var direction = outage.Flow / outage.Flow.Magnitude;
            solver.AddRow(
                double.NegativeInfinity,
                0,
                [.. terms.FlowAfter(branch, outage.Lost, direction), new(terms.WorstColumn(branch), -1)]
            );
        }
    }
}
