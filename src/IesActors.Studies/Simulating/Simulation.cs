using System.Diagnostics;
using IesActors.Model.Assets.ExternalModels;
using IesActors.Model.Assets.Reservoirs;
using IesActors.Model.Saving;
using IesActors.Model.Stepping;
using IesActors.Studies.Dispatching;
using IesActors.Studies.Dispatching.Splitting;
using IesActors.Studies.Economics;
using IesActors.Studies.Flows;

namespace IesActors.Studies.Simulating;

/// <summary>The frames of consecutive steps, and the violations that ended in them.</summary>
internal sealed record SimulationChunk(int FirstStep, int Steps, double[] Frames, List<Violation> Violations);

/// <summary>Sees each step of a packed run.</summary>
internal delegate void StepObserver(int step, ReadOnlySpan<double> readings, in StepBalance balance);

/// <summary>All that a run needs to go on with a step: snapshots of its coordinator and of each actor.</summary>
internal sealed record SimulationState(int Step, byte[] Coordinator, byte[][] Actors);

/// <summary>The coordinator of a run: it steps a case through time, wherever its actors live.</summary>
internal sealed class Simulation : IDisposable
{
    private const int ValuesPerChunk = 1 << 17;

    private readonly Case _system;
    private readonly Offer[] _offers;
    private readonly Dispatch[] _dispatch;
    private readonly double[] _readings;
    private readonly IDispatcher _dispatcher;
    private readonly PlanAudit? _audit;
    private readonly StoreLedger _stores;
    private readonly int _steps;
    private readonly bool _hasModels;

    [NotSaved]
    private readonly IActorHost _actors;

    [NotSaved]
    private readonly SimulationOptions _options;

    private RunTotals _totals;
    private bool _defiesSaving;
    private int _next;

    public Simulation(Case system, IActorHost actors, SimulationOptions? options = null)
    {
        _system = system;
        _actors = actors;
        _options = options ?? new();
        _steps = _options.Recorder?.Part.End ?? system.Horizon.Periods;
        _hasModels = system.Assets.Any(asset => asset is ModelAsset);
        _offers = new Offer[system.Roster.Slots.Length];
        _dispatch = new Dispatch[_offers.Length];
        _readings = new double[system.Roster.Readings];
        _stores = new StoreLedger(system);
        _audit = Steering.For(system) is { } steering ? new PlanAudit(system, steering) : null;
        var idle = _options.Idle.Where(participant => participant is not Reservoir).ToHashSet();
        _dispatcher =
            system.IsScheduled && !_options.ByRules
                ? new OptimalDispatcher(system, _offers, _dispatch, idle, _options.Course)
                {
                    TimeLimit = _options.TimeLimit,
                    IsTraced = _options.KeepsTables,
                    Parts = _options.Parts ?? OwnParts(),
                    Recorder = _options.Recorder,
                    SetPoints = _options.SetPoints,
                }
                : new RuleDispatcher(system, _offers, _dispatch, idle)
                {
                    Islands = _options.Islands,
                    SetPoints = _options.SetPoints,
                };
        Violations = new Violations { KeepList = _options.KeepsTables };
    }

    /// <summary>The last step.</summary>
    public ISettledStep Settled { get; private set; } = null!;

    public Violations Violations { get; }

    [field: NotSaved]
    public SimulationLayout Layout => field ??= new SimulationLayout(_system);

    public bool Finished => _next == _steps;

    public SimulationOptions Options => _options;

    public int StepsDone => _next;

    public bool CanBeSaved => !_defiesSaving && _next > 0 && !Finished && _dispatcher.CanBeSavedBefore(_next);

    /// <summary>The next step cannot be run until a part has solved its window.</summary>
    public bool AwaitsParts =>
        _options.Parts is { } parts && !Finished && _dispatcher.LooksAheadAt(_next) && parts.Withholds(_next);

    private bool MustPause => _options.WantsPause is { } wantsPause && (AwaitsParts || (CanBeSaved && wantsPause()));

    /// <summary>Runs a whole case on this thread, for its summary alone.</summary>
    public static Summary RunPacked(
        Case system,
        IReadOnlySet<Participant>? idle = null,
        StepObserver? observe = null,
        Model.Dispatching.StoreCourse? course = null,
        CancellationToken cancel = default
    )
    {
        var actors = new PackedActors(system);
        using var run = new Simulation(
            system,
            actors,
            new()
            {
                Idle = idle ?? new HashSet<Participant>(),
                KeepsTables = false,
                Course = course,
                Cancel = cancel,
            }
        );
        run.RunOn(actors.Group, observe);
        return run.Summarise(actors.Group.Report());
    }

    /// <summary>Runs a whole case under the rules, and shows each step's dispatch.</summary>
    public static void RunByRules(
        Case system,
        IReadOnlySet<Participant> idle,
        Action<int, Dispatch[]> observe,
        CancellationToken cancel
    )
    {
        var actors = new PackedActors(system);
        using var run = new Simulation(
            system,
            actors,
            new()
            {
                Idle = idle,
                KeepsTables = false,
                ByRules = true,
                Cancel = cancel,
            }
        );
        run.RunOn(actors.Group, (int step, ReadOnlySpan<double> _, in StepBalance _) => observe(step, run._dispatch));
    }

    /// <summary>Call it where the run <see cref="CanBeSaved"/>. Null if an actor turns out to have a state that cannot be.</summary>
    public async ValueTask<SimulationState?> Save()
    {
        try
        {
            var actors = await _actors.Save();
            _dispatcher.PrepareToBeSaved();
            return new(_next, Snapshot.Take(this), actors);
        }
        catch (NotSupportedException error)
        {
            Activity.Current?.SetTag("ies.no_checkpoints", error.Message);
            _defiesSaving = true;
            return null;
        }
    }

    /// <summary>For a run that has not started.</summary>
    /// <exception cref="NotSupportedException">The state does not fit, and neither the run nor its actors are of further use.</exception>
    public ValueTask Restore(SimulationState state)
    {
        Snapshot.Restore(this, state.Coordinator);
        return _actors.Restore(state.Step, state.Actors);
    }

    /// <summary>Starts a part of a split run, with its own packed actors, from the state that it assumes.</summary>
    public void StartAt(int step, PartSeed seed, ActorGroup actors)
    {
        _next = step;
        var rules = ((OptimalDispatcher)_dispatcher).StartAt(step, seed, _options.Cancel);
        seed.StartActors(_system, step, rules, actors, _offers);
    }

    /// <summary>Runs some steps. The time slice decides only where one chunk ends and the next begins.</summary>
    public async ValueTask<SimulationChunk> Advance(int maxSteps = int.MaxValue, TimeSpan? slice = null)
    {
        var first = _next;
        var began = Stopwatch.GetTimestamp();
        var steps = Math.Min(Math.Min(maxSteps, _steps - first), Math.Max(1, ValuesPerChunk / Layout.Width));
        var frames = new double[steps * Layout.Width];
        if (first == 0)
        {
            await Exchange(-1);
        }

        for (
            var step = first;
            step < first + steps && !(step > first && (Stopwatch.GetElapsedTime(began) > slice || MustPause));
            step++
        )
        {
            if (_dispatcher.LooksAheadAt(step))
            {
                await LookAheadOffThread();
            }

            using var span = Telemetry.IsSampled(step, _steps)
                ? Telemetry.Start("step")?.SetTag("ies.step", step + 1)
                : null;
            var balance = _options.Islands is null
                ? SettleNext(traced: span is not null)
                : await SettleOffThread(span is not null);
            await Exchange(step);
            _audit?.Note(step, balance, _readings, Violations.AnyOpen);
            Layout.Fill(frames.AsSpan((step - first) * Layout.Width, Layout.Width), _readings, balance, Settled);
        }

        Telemetry.Completed.Add(_next - first, Telemetry.Kind("step"));
        Array.Resize(ref frames, (_next - first) * Layout.Width);
        return new(first, _next - first, frames, Violations.Take(all: Finished));
    }

    /// <summary>Steps its own packed actors on this thread, without frames, to the end or to a pause.</summary>
    public void RunOn(ActorGroup actors, StepObserver? observe = null)
    {
        if (_next == 0)
        {
            Begin(actors);
        }

        do
        {
            var balance = StepOn(actors);
            observe?.Invoke(_next - 1, _readings, balance);
        } while (!Finished && !MustPause);
    }

    /// <summary>Asks its own packed actors for their first offers.</summary>
    public ReadOnlySpan<Offer> Begin(ActorGroup actors)
    {
        actors.Exchange(-1, _dispatch, _offers, _readings);
        return _offers;
    }

    /// <summary>Takes one step on this thread, once it has begun, and writes its frame.</summary>
    public void StepOnce(ActorGroup actors, Span<double> frame)
    {
        var balance = StepOn(actors);
        Layout.Fill(frame[..Layout.Width], _readings, balance, Settled);
    }

    /// <summary>The summary's total_cost, without the rest of it.</summary>
    public double CostSoFar(ActorGroup actors) =>
        SimulationSummary.BooksOf(_system, actors.Report().SelectMany(figures => figures), _totals).TotalCost;

    /// <summary>The summary of the steps run so far.</summary>
    public async ValueTask<Summary> Summarise() => Summarise(await _actors.Report());

    /// <summary>Packed actors end with it.</summary>
    public void Dispose()
    {
        _dispatcher.Dispose();
        (_actors as IDisposable)?.Dispose();
    }

    // An optimal sizing has found the course of the stores already, and its run is not split.
    private PartQueue? OwnParts() =>
        _options is { Recorder: null, Course: null, SetPoints: null } && Part.Of(_system) is [_, ..] parts
            ? new PartQueue(parts) { Runner = new PartRunner(_system, _options) }
            : null;

    private StepBalance StepOn(ActorGroup actors)
    {
        var step = _next;
        _options.Cancel.ThrowIfCancellationRequested();
        if (_dispatcher.LooksAheadAt(step))
        {
            LookAhead();
        }

        var balance = SettleNext(traced: false);
        actors.Exchange(step, _dispatch, _offers, _readings);
        _audit?.Note(step, balance, _readings, Violations.AnyOpen);
        return balance;
    }

    private Summary Summarise(Figure[][] figures)
    {
        var summary = SimulationSummary.Of(_system, _next, figures, _totals, [.. _stores.Gains(Settled.Clearing)]);
        if (_dispatcher.Linepack is { } linepack)
        {
            summary["gas.initial_linepack_m3"] = linepack.Initial;
            summary["gas.final_linepack_m3"] = linepack.Total;
            summary["gas.min_linepack_m3"] = linepack.Least;
        }

        Violations.Report(summary);
        _dispatcher.Report(summary);
        _audit?.Report(summary);
        return summary;
    }

    // A model in another process may hang until its timeout, so a cancelled run does not wait for it.
    private ValueTask Exchange(int step)
    {
        var exchange = _actors.Exchange(step, _dispatch, _offers, _readings);
        return _hasModels ? new(exchange.AsTask().WaitAsync(_options.Cancel)) : exchange;
    }

    // A solver may be slow to notice a cancellation, so the run does not wait for it.
    private async Task LookAheadOffThread()
    {
        if (_options.OffThread is { } offThread)
        {
            await offThread(LookAhead).WaitAsync(_options.Cancel);
        }
        else
        {
            LookAhead();
        }
    }

    private async Task<StepBalance> SettleOffThread(bool traced)
    {
        StepBalance balance = default;
        await _options.OffThread!(() => balance = SettleNext(traced));
        return balance;
    }

    private void LookAhead()
    {
        try
        {
            _dispatcher.LookAhead(_next, _options.Cancel);
        }
        catch (NoSolutionException error) when (_steps > 1)
        {
            throw AtStep(_next, error);
        }
    }

    private StepBalance SettleNext(bool traced)
    {
        var step = _next;
        _next++;
        try
        {
            Settled = _dispatcher.Settle(step, traced);
        }
        catch (NoSolutionException error) when (_steps > 1)
        {
            throw AtStep(step, error);
        }

        foreach (var listener in Settled.Clearing.Listeners)
        {
            listener.Hear(Settled);
        }

        Violations.Reason = Settled.Reason;
        if (_system.Power.Capacity.Length > 0)
        {
            Violations.Watch(step, Settled.PowerFlow, _system.Power.Capacity);
        }

        if (Settled.LoadsAfterOutage is { } loads)
        {
            Violations.WatchOutages(step, loads, _system.Power);
        }

        if (Settled.GasFlow is { } gas)
        {
            Violations.Watch(step, gas, _system.Gas);
        }

        var balance = Settled.Balance;
        _totals.Add(balance);
        _stores.Note(Settled.Clearing, Settled.Worth);
        return balance;
    }

    private NoSolutionException AtStep(int step, NoSolutionException error) =>
        new($"At {_system.Horizon.Describe(step)} (step {step + 1}): {error.Message}");
}
