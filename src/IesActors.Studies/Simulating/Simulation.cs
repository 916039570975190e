using System.Diagnostics;
using IesActors.Model.Assets.Reservoirs;
using IesActors.Model.Stepping;
using IesActors.Networks.Gas;
using IesActors.Studies.Economics;
using IesActors.Studies.Flows;

namespace IesActors.Studies.Simulating;

/// <summary>The frames of consecutive steps, and the violations that ended in them.</summary>
internal sealed record SimulationChunk(int FirstStep, int Steps, double[] Frames, List<Violation> Violations);

/// <summary>Sees each step of a packed run.</summary>
internal delegate void StepObserver(int step, ReadOnlySpan<double> readings, in StepBalance balance);

/// <summary>The coordinator of a run: it steps a case through time, wherever its actors live.</summary>
internal sealed class Simulation
{
    private const int ValuesPerChunk = 1 << 17;

    private readonly Case _system;
    private readonly IActorHost _actors;
    private readonly Offer[] _offers;
    private readonly Dispatch[] _dispatch;
    private readonly double[] _readings;
    private readonly Topologies _topologies;
    private readonly Scheduler[] _schedulers;
    private readonly Steering? _steering;
    private readonly PlanAudit? _audit;
    private readonly StoreLedger _stores;
    private readonly int[] _idleSlots;
    private readonly int _steps;
    private RunTotals _totals;
    private int _next;

    /// <summary>Idle assets offer nothing, as if they had not been built. A river flows all the same.</summary>
    public Simulation(Case system, IActorHost actors, bool keepTables = true, IReadOnlySet<Participant>? idle = null)
    {
        var slots = system.Roster.Slots;
        (_system, _actors, _steps) = (system, actors, system.Horizon.Periods);
        (_offers, _dispatch, _readings) = (
            new Offer[slots.Length],
            new Dispatch[slots.Length],
            new double[system.Roster.Readings]
        );
        (_topologies, _schedulers) = (new Topologies(system, _offers, _dispatch), Scheduler.For(system, idle));
        _stores = new StoreLedger(system);
        _steering = Steering.For(system);
        _audit = _steering is null ? null : new PlanAudit(system, _steering);
        _idleSlots = idle is null
            ? []
            :
            [
                .. Enumerable
                    .Range(0, slots.Length)
                    .Where(slot => slots[slot].Participant is not Reservoir && idle.Contains(slots[slot].Participant)),
            ];
        (Solver, Violations) = (_topologies.At(0), new Violations { KeepList = keepTables });
    }

    /// <summary>The solver of the last step.</summary>
    public StepSolver Solver { get; private set; }

    public Violations Violations { get; }

    /// <summary>Pressures that take the place of the case's own, from the next step on.</summary>
    public GasSetPoints GasSetPoints => _topologies.GasSetPoints;

    public SimulationLayout Layout => field ??= new SimulationLayout(_system);

    public bool Finished => _next == _steps;

    /// <summary>Runs a whole case on this thread, for its summary alone.</summary>
    public static Summary RunPacked(
        Case system,
        IReadOnlySet<Participant>? idle = null,
        StepObserver? observe = null,
        CancellationToken cancel = default
    )
    {
        var actors = new PackedActors(system);
        var run = new Simulation(system, actors, keepTables: false, idle);
        actors.Group.Exchange(-1, run._dispatch, run._offers, run._readings);
        for (var step = 0; step < run._steps; step++)
        {
            cancel.ThrowIfCancellationRequested();
            var balance = run.SolveNext();
            actors.Group.Exchange(step, run._dispatch, run._offers, run._readings);
            run._audit?.Note(step, balance, run._readings, run.Violations.AnyOpen);
            observe?.Invoke(step, run._readings, balance);
        }

        return run.Summarise(actors.Group.Report());
    }

    /// <summary>Runs the first steps again and drops their results, which brings every actor to the state it had then.</summary>
    public async Task Replay(int steps, CancellationToken cancel)
    {
        while (_next < steps)
        {
            cancel.ThrowIfCancellationRequested();
            await Advance(steps - _next, TimeSpan.FromSeconds(0.25));
        }
    }

    /// <summary>Runs some steps. The time slice decides only where one chunk ends and the next begins.</summary>
    public async ValueTask<SimulationChunk> Advance(int maxSteps = int.MaxValue, TimeSpan? slice = null)
    {
        var (first, began) = (_next, Stopwatch.GetTimestamp());
        var steps = Math.Min(Math.Min(maxSteps, _steps - first), Math.Max(1, ValuesPerChunk / Layout.Width));
        var frames = new double[steps * Layout.Width];
        if (first == 0)
        {
            await _actors.Exchange(-1, _dispatch, _offers, _readings);
        }

        for (
            var step = first;
            step < first + steps && !(step > first && Stopwatch.GetElapsedTime(began) > slice);
            step++
        )
        {
            using var span = Telemetry.IsSampled(step, _steps)
                ? Telemetry.Start("step")?.SetTag("ies.step", step + 1)
                : null;
            var balance = SolveNext(traced: span is not null);
            await _actors.Exchange(step, _dispatch, _offers, _readings);
            _audit?.Note(step, balance, _readings, Violations.AnyOpen);
            Layout.Fill(frames.AsSpan((step - first) * Layout.Width, Layout.Width), _readings, balance, Solver);
        }

        Telemetry.Completed.Add(_next - first, Telemetry.Kind("step"));
        Array.Resize(ref frames, (_next - first) * Layout.Width);
        return new(first, _next - first, frames, Violations.Take(all: Finished));
    }

    /// <summary>The summary of the steps run so far.</summary>
    public async ValueTask<Summary> Summarise() => Summarise(await _actors.Report());

    private Summary Summarise(Figure[][] figures)
    {
        var summary = SimulationSummary.Of(_system, _next, figures, _totals, [.. _stores.Gains(Solver.Board)]);
        if (_topologies.Linepack is { } linepack)
        {
            (summary["gas.initial_linepack_m3"], summary["gas.final_linepack_m3"], summary["gas.min_linepack_m3"]) = (
                linepack.Initial,
                linepack.Total,
                linepack.Least
            );
        }

        Violations.Report(summary);
        _audit?.Report(summary);
        return summary;
    }

    private StepBalance SolveNext(bool traced = false)
    {
        var step = _next++;
        _steering?.Apply(step, _readings, _offers);
        foreach (var slot in _idleSlots)
        {
            _offers[slot] = default;
        }

        try
        {
            foreach (var scheduler in _schedulers)
            {
                scheduler.Apply(step, _offers);
            }

            (Solver = _topologies.At(step)).Solve(step, traced);
        }
        catch (NoSolutionException error) when (_steps > 1)
        {
            throw new NoSolutionException($"At {_system.Horizon.Describe(step)} (step {step + 1}): {error.Message}");
        }

        if (_system.Power.Capacity.Length > 0)
        {
            Violations.Watch(step, Solver.Power.SolvedFlow(), _system.Power.Capacity);
        }

        if (Solver.Gas is { } gas)
        {
            gas.Flow.EndStep();
            Violations.Watch(step, gas.Flow, _system.Gas);
        }

        var balance = StepBalance.Of(Solver.Board, Solver.Power.ShuntDraw);
        _totals.Add(balance);
        _stores.Note(Solver.Board, Solver.Worth);
        return balance;
    }
}
