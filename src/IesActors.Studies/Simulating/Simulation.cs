using System.Diagnostics;
using IesActors.Model.Stepping;
using IesActors.Studies.Flows;

namespace IesActors.Studies.Simulating;

/// <summary>The frames of consecutive steps, and the violations that ended in them.</summary>
internal sealed record SimulationChunk(int FirstStep, int Steps, double[] Frames, List<Violation> Violations);

/// <summary>The coordinator of a run: it steps a case through time, wherever its actors live.</summary>
internal sealed class Simulation(Case system, IActorHost actors, bool keepTables = true)
{
    private const int ValuesPerChunk = 1 << 17;

    private readonly double[] _readings = new double[system.Roster.Readings];
    private readonly int _steps = system.Horizon.Periods;
    private StepBalance _total;
    private int _stepsShortOfPower;
    private int _stepsShortOfGas;
    private int _next;

    public StepSolver Solver { get; } = new(system);

    public Violations Violations { get; } = new() { KeepList = keepTables };

    public SimulationLayout Layout => field ??= new SimulationLayout(system);

    public bool Finished => _next == _steps;

    /// <summary>Runs a whole case on this thread, for its summary alone.</summary>
    public static Summary RunPacked(Case system, CancellationToken cancel = default)
    {
        var actors = new PackedActors(system);
        var simulation = new Simulation(system, actors, keepTables: false);
        var board = simulation.Solver.Board;
        for (var step = -1; step < simulation._steps; step++)
        {
            cancel.ThrowIfCancellationRequested();
            _ = step < 0 ? default : simulation.SolveNext();
            actors.Group.Exchange(step, board.Dispatch, board.Offers, simulation._readings);
        }

        return simulation.Summarise(actors.Group.Report());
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
        var (board, first, began) = (Solver.Board, _next, Stopwatch.GetTimestamp());
        var steps = Math.Min(Math.Min(maxSteps, _steps - first), Math.Max(1, ValuesPerChunk / Layout.Width));
        var frames = new double[steps * Layout.Width];
        if (first == 0)
        {
            await actors.Exchange(-1, board.Dispatch, board.Offers, _readings);
        }

        while (_next < first + steps && !(_next > first && Stopwatch.GetElapsedTime(began) > slice))
        {
            var balance = SolveNext();
            await actors.Exchange(board.Step, board.Dispatch, board.Offers, _readings);
            Layout.Fill(frames.AsSpan((board.Step - first) * Layout.Width, Layout.Width), _readings, balance, Solver);
        }

        Array.Resize(ref frames, (_next - first) * Layout.Width);
        return new(first, _next - first, frames, Violations.Take(all: Finished));
    }

    /// <summary>The summary of the steps run so far.</summary>
    public async ValueTask<Summary> Summarise() => Summarise(await actors.Report());

    private Summary Summarise(Figure[][] figures)
    {
        var summary = SimulationSummary.Of(system, _next, figures, _total, _stepsShortOfPower, _stepsShortOfGas);
        Violations.Report(summary);
        return summary;
    }

    private StepBalance SolveNext()
    {
        var step = _next++;
        try
        {
            Solver.Solve(step);
        }
        catch (NoSolutionException error) when (_steps > 1)
        {
            throw new NoSolutionException($"At {system.Horizon.Describe(step)} (step {step + 1}): {error.Message}");
        }

        if (!Solver.Power.IsLossless)
        {
            Violations.Watch(step, Solver.Power.Flow, system.Power.Capacity);
        }

        if (Solver.Gas is { } gas)
        {
            Violations.Watch(step, gas.Flow, system.Gas);
        }

        var balance = StepBalance.Of(Solver.Board);
        _total = _total.Plus(balance);
        _stepsShortOfPower += balance.Unserved > StepBalance.Negligible ? 1 : 0;
        _stepsShortOfGas += balance.GasShortage > StepBalance.Negligible ? 1 : 0;
        return balance;
    }
}
