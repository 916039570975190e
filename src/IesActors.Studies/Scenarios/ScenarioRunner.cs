using IesActors.Input.Documents;
using IesActors.Studies.Economics;
using IesActors.Studies.Planning;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Scenarios;

/// <summary>A quantity over time, at no more than a few hundred points.</summary>
internal sealed record Trace(string Name, double[] Values);

/// <summary>Solves a case under changes and draws, for its summary alone. It serves one thread at a time.</summary>
internal sealed class ScenarioRunner(
    CaseSource source,
    Study study,
    Case baseline,
    Uncertainty? uncertainty,
    PlanOptions options
) : IDisposable
{
    private const int MostTraces = 24;
    private const int MostPoints = 240;

    private readonly bool _changesOnlyInflows = study == Study.Plan && uncertainty?.DrawsOnlyInflows == true;
    private WarmPlanner? _planner;

    private WarmPlanner Planner => _planner ??= new WarmPlanner(baseline, options);

    /// <summary>How many steps make one point of a trace.</summary>
    public static int StepsPerPoint(Horizon horizon) => ((horizon.Periods - 1) / MostPoints) + 1;

    public Case Load(MapNode? document, long seed, int? scenario)
    {
        var designed = document is null ? baseline : source.Load(study, document, baseline: baseline);
        return scenario is { } number
            ? source.Load(study, document, uncertainty!.Draw(seed, number, designed.Horizon), designed)
            : designed;
    }

    /// <summary>One scenario of the case itself, appraised.</summary>
    public Summary SolveScenario(long seed, int number, List<Trace>? traces, CancellationToken cancel)
    {
        var system = Load(document: null, seed, number);
        return _changesOnlyInflows
            ? Planner.SolveWithInflowsOf(system, traces, cancel)
            : Solve(system, appraise: true, traces, cancel);
    }

    /// <summary>Traces are added to the list if one is given.</summary>
    public Summary Solve(Case system, bool appraise, List<Trace>? traces, CancellationToken cancel)
    {
        if (study == Study.Plan)
        {
            return Planner.Solve(system, traces, cancel);
        }

        var summary = Simulation.RunPacked(
            system,
            observe: traces is null ? null : Tracer(system, traces),
            cancel: cancel
        );
        return appraise ? Appraisal.AddTo(summary, system, cancel) : summary;
    }

    public void Dispose() => _planner?.Dispose();

    private static StepObserver Tracer(Case system, List<Trace> traces)
    {
        var steps = system.Horizon.Periods;
        var span = StepsPerPoint(system.Horizon);
        var columns = system
            .Roster.Slots.SelectMany(slot =>
                slot.Participant.Outputs.Columns.Select(
                    (column, i) => (Name: $"{slot.Name}.{column.Name}", Column: column, Reading: slot.FirstReading + i)
                )
            )
            .Where(reading => reading.Column.IsTraced)
            .Take(MostTraces)
            .ToArray();
        traces.AddRange(
            columns
                .Select(reading => reading.Name)
                .Concat(["unserved_mw", "gas_shortage_m3_h"])
                .Select(name => new Trace(name, new double[((steps - 1) / span) + 1]))
        );
        return (int step, ReadOnlySpan<double> readings, in StepBalance balance) =>
        {
            var point = step / span;
            var share = 1.0 / Math.Min(span, steps - (step / span * span));
            for (var i = 0; i < traces.Count; i++)
            {
                traces[i].Values[point] +=
                    share
                    * (
                        i < columns.Length ? readings[columns[i].Reading]
                        : i == columns.Length ? balance.Unserved
                        : balance.GasShortage
                    );
            }
        };
    }
}
