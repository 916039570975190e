using IesActors.Model.Dispatching;
using IesActors.Model.Saving;
using IesActors.Model.Stepping;
using IesActors.Networks.Gas;
using IesActors.Studies.Dispatching.Splitting;
using IesActors.Studies.Economics;
using IesActors.Studies.Planning;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Dispatching;

/// <summary>Schedules all assets together at least cost over a rolling window, within the limits of both networks.</summary>
internal sealed class OptimalDispatcher : IDispatcher
{
    private readonly Case _system;
    private readonly WindowContext _context;
    private readonly WindowLayout _layout;
    private readonly ScheduledStep _step;
    private readonly SeamLedger _seams;
    private readonly SortedSet<string> _overruled = new(StringComparer.Ordinal);

    [NotSaved]
    private WindowBuilder _window = null!;

    [NotSaved]
    private WindowSolver? _solved;

    [NotSaved]
    private bool _knowsRules;

    private WindowStart? _start;
    private HashSet<int> _pastLimits = [];
    private List<string> _missed = [];
    private bool _brokeLimits;
    private int _first;
    private int _next;
    private int _windows;

    private double _lowerBound = double.NaN;
    private double _worstGap;
    private int _windowsOverGap;
    private double _capValue;
    private double _highestCapValue;
    private double _valueOfFloors;

    public OptimalDispatcher(
        Case system,
        Offer[] offers,
        Dispatch[] dispatch,
        IReadOnlySet<Participant> idle,
        StoreCourse? course = null
    )
    {
        _system = system;
        _context = new WindowContext(system, offers)
        {
            Linepack = system.Gas.CreateLinepack(system.StepHours),
            Course = course,
        };
        foreach (var (index, asset) in system.Assets.Index())
        {
            _context.IsIdle[index] = idle.Contains(asset);
        }

        _layout = new WindowLayout(system, system.PolicyFile is { } file ? Policy.Of(file) : null);
        _seams = new SeamLedger(system);
        _step = new ScheduledStep(_context, dispatch);
    }

    public Linepack? Linepack => _context.Linepack;

    /// <summary>For each search among yes-or-no choices. Without it, a fixed amount of work ends one.</summary>
    [field: NotSaved]
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Each window gets a span. The runs of a fan-out are too many for that.</summary>
    [field: NotSaved]
    public bool IsTraced { get; init; }

    /// <summary>Set if the run is split.</summary>
    [field: NotSaved]
    public PartQueue? Parts { get; init; }

    /// <summary>Set if this is only a part of a split run.</summary>
    [field: NotSaved]
    public GuideRecorder? Recorder { get; init; }

    /// <summary>By actor, if a program steers the run.</summary>
    [field: NotSaved]
    public double?[]? SetPoints { get; init; }

    private bool IsSteered => SetPoints is not null && Array.Exists(SetPoints, asked => asked is not null);

    /// <summary>Returns the course of each asset that keeps its own rule.</summary>
    public RuleCourse?[] StartAt(int step, PartSeed seed, CancellationToken cancel)
    {
        _next = step;
        seed.PutInto(_context);
        FindRules(cancel);
        return _context.Rules;
    }

    public bool LooksAheadAt(int step) => step == _next || IsSteered;

    public bool CanBeSavedBefore(int step) => step == _next;

    public void PrepareToBeSaved()
    {
        _start = _solved?.Keep() ?? _start;
        _solved?.Dispose();
        _solved = null;
    }

    /// <summary>The program of the window that would start at this step, from the offers as they stand.</summary>
    public WindowBuilder BuildWindow(int step) => _layout.Build(_context, step);

    public void LookAhead(int step, CancellationToken cancel)
    {
        using var span = IsTraced ? Telemetry.Start("window")?.SetTag("ies.step", step + 1) : null;
        FindRules(cancel);
        PrepareToBeSaved();
        var committed = _layout.Committed(step);
        _window = BuildWindow(step);
        if (IsSteered)
        {
            AskedPowers.AddTo(_window, SetPoints!);
        }

        var guide = Parts?.GuideAt(step);
        var gap = _system.DispatchGap * (Recorder?.GapFactorAt(step) ?? 1);
        _solved = new WindowSolver(_window, committed, gap, TimeLimit, cancel) { GivesGuide = Recorder is not null };
        _solved.Solve(guide?.Start ?? _start, guide);
        span?.SetTag("ies.steps", _window.StepCount)
            .SetTag("ies.rounds", _solved.Rounds)
            .SetTag("ies.pivots", _solved.Pivots);
        _first = step;
        _next = step + committed;
        _windows++;
        Judge(committed);
        Recorder?.Note(step, _solved);
        if (Parts is not null)
        {
            _seams.Note(
                _window,
                _solved,
                guide,
                isSeam: step > 0 && Array.Exists(Parts.Parts, part => part.First == step)
            );
        }
    }

    public ISettledStep Settle(int step, bool traced)
    {
        var period = step - _first;
        var values = _solved!.Values;
        _step.Settle(
            _window.Periods[period],
            _solved,
            _pastLimits.Contains(period) ? new WindowFaults(_window, _solved).Reason(period) : null
        );
        if (step == 0)
        {
            _valueOfFloors = CarbonReport.ValueOfFloors(_system, quota =>
                _window.Stores.GetValueOrDefault(quota)?.Value(_window.Periods.Count - 1, _solved.Duals) ?? 0
            );
        }

        foreach (var store in _window.Stores.Values)
        {
            if (store.Storage.Name == CarbonSettings.Budget)
            {
                _context.CarbonLeft = store.LevelBefore(period + 1, values);
                var value = store.Value(period, _solved.Duals);
                _capValue = step == 0 ? value : _capValue;
                _highestCapValue = Math.Max(_highestCapValue, value);
            }
            else
            {
                Reconcile(store, period, values);
            }
        }

        _step.GasFlow?.EndStep();
        if (step == 0 && Linepack is { } linepack)
        {
            _context.FirstLinepack = LinepackTarget.Held(_system, linepack);
        }

        if (_first == 0 && step + 1 == _next)
        {
            Parts?.Seed(_window, values);
        }

        return _step;
    }

    public void Report(Summary summary)
    {
        summary["windows"] = _windows;
        summary["lower_bound"] = Math.Min(_lowerBound, summary["total_cost"]);
        summary["gap"] = _worstGap;
        if (_windowsOverGap > 0)
        {
            var which = _windows == 1 ? "The search" : $"In {_windowsOverGap} of {_windows} windows the search";
            summary.Warnings.Add(
                $"{which} stopped with a proven gap of up to {100 * _worstGap:G3} %, above the {100 * _system.DispatchGap:G3} % asked for. "
                    + $"The schedule is valid, but a cheaper one may exist. {(TimeLimit is null ? "A" : "A longer")} --time-limit lets it search on."
            );
        }

        if (Parts is not null)
        {
            _seams.Report(summary);
        }

        ReportForPypsa(summary);
        _step.Reserves.Report(summary);
        _step.Places.Report(summary);
        _step.Outages?.Report(summary);
        if (CarbonReport.Applies(_system))
        {
            summary["carbon.price_per_t"] += _capValue - _valueOfFloors;
        }

        // With full foresight, a tonne of the cap has one value throughout.
        if (_windows > 1 && _context.Course is null && _highestCapValue > (1.25 * _capValue) + 1)
        {
            summary.Warnings.Add(
                $"The carbon cap is worth {_capValue:G4} $/t in the first window, as carbon.price_per_t counts it, but up to {_highestCapValue:G4} $/t later. "
                    + "Too much of it was spent early, so a longer 'dispatch.window' may cost less."
            );
        }

        if (_overruled.Count > 0)
        {
            summary.Warnings.Add(
                $"{Listing.Few(_overruled)} could not always keep to its own rule, since nothing could supply or take that much."
            );
        }

        summary.Warnings.AddRange(_missed);
        if (
            Linepack is { } linepack
            && _next == _system.Horizon.Periods
            && linepack.Total < linepack.Initial * (1 - 1e-6)
        )
        {
            summary.Warnings.Add(
                $"The pipes end with {linepack.Initial - linepack.Total:G6} m3 less than they began with, which nobody paid for. The supplies cannot refill them in time."
            );
        }
    }

    public void Dispose() => _solved?.Dispose();

    private void FindRules(CancellationToken cancel)
    {
        if (!_knowsRules)
        {
            (Recorder?.Rules ?? new()).PutInto(_context, cancel);
            _knowsRules = true;
        }
    }

    private void ReportForPypsa(Summary summary)
    {
        if (_system.Sections.Pypsa is not { } pypsa)
        {
            return;
        }

        var capital = new Capital(_system, summary);
        summary[PypsaSettings.Figure] = _brokeLimits
            ? double.NaN
            : pypsa.Objective(
                summary["total_cost"],
                capital.Annuities + capital.Upkeep,
                summary["hours"] / Books.HoursPerYear
            );
        if (_brokeLimits)
        {
            summary.Warnings.Add(
                "There is no pypsa.objective, since the dispatch breaks a limit that PyPSA would have to keep."
            );
        }
    }

    // A final level that is out of reach from the start is the case's fault. One that later gets out of reach is the operator's.
    private void Judge(int committed)
    {
        var faults = new WindowFaults(_window, _solved!);
        var seesAll =
            _first == 0
            && !IsSteered
            && _system.Foresight is null
            && !_system.Assets.Any(asset => asset.IsUnpredictable);
        if (faults.Infeasibility(committed, finalLevelsMustHold: seesAll) is { } infeasible)
        {
            throw infeasible;
        }

        _overruled.UnionWith(faults.Overruled(committed));
        _missed = [.. faults.MissedFinalLevels()];
        _pastLimits =
        [
            .. _solved!.Broken.Where(breach => breach.Soft.Kind == SoftKind.Limit).Select(breach => breach.Soft.Period),
        ];
        _brokeLimits |= _pastLimits.Count > 0 || _missed.Count > 0;
        _worstGap = Math.Max(_worstGap, _solved.ProvenGap);
        _windowsOverGap += _solved.ProvenGap > (1.01 * _system.DispatchGap) + 1e-9 ? 1 : 0;
        var steps = _system.Horizon.Periods;
        if (seesAll && _window.StepCount == steps && !_layout.PlanGoesOn(steps))
        {
            _lowerBound = _solved.Bound;
        }
    }

    // Each actor applies its own physics, so its level is an independent check of the schedule.
    private void Reconcile(WindowStore store, int period, double[] values)
    {
        var slot = _system.Roster.FirstSlots[_system.IndexOf(store.Storage.Name)];
        var difference = store.LevelBefore(period, values) - _context.Offers[slot].Level;
        if (store.StartIsFree && period == 0)
        {
            _step.Clearing.Dispatch[slot].Filling = difference;
            _context.CyclicStarts[store.Storage.Name] = store.LevelBefore(0, values);
        }
        else if (!(Math.Abs(difference) <= 1e-3 * store.Unit))
        {
            throw new InvalidOperationException(
                $"{store.Storage.Name} is {difference:G4} {store.Storage.Good.Unit} off its schedule at step {_first + period + 1}."
            );
        }
    }
}
