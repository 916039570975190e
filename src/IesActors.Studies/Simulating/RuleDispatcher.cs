using IesActors.Model.Saving;
using IesActors.Model.Stepping;
using IesActors.Networks.Gas;
using IesActors.Studies.Simulating.Islands;

namespace IesActors.Studies.Simulating;

/// <summary>Decides each step by itself, by merit order and the assets' own strategies.</summary>
internal sealed class RuleDispatcher : IDispatcher
{
    private readonly Offer[] _offers;
    private readonly BySwitches<StepSolver> _solvers;
    private readonly SelfSchedule[] _schedules;
    private readonly Steering? _steering;
    private readonly int[] _idleSlots;

    public RuleDispatcher(Case system, Offer[] offers, Dispatch[] dispatch, IReadOnlySet<Participant> idle)
    {
        var slots = system.Roster.Slots;
        _offers = offers;
        Linepack = system.Gas.CreateLinepack(system.StepHours);
        Series[] switches = [.. system.Power.Switches, .. system.Gas.Switches];
        var isSwitched = switches.Length > 0;
        _solvers = new(switches, step =>
            new(isSwitched ? system.WithOutagesAt(step) : system, offers, dispatch, Linepack, Islands)
        );
        _schedules = SelfSchedule.For(system, offers, idle);
        _steering = Steering.For(system);
        _idleSlots =
            idle.Count == 0
                ? []
                : [.. Enumerable.Range(0, slots.Length).Where(slot => idle.Contains(slots[slot].Participant))];
    }

    /// <summary>Shared by all solvers, since the gas stays in the pipes through an outage.</summary>
    public Linepack? Linepack { get; }

    [field: NotSaved]
    public IIslandHost? Islands { get; init; }

    [field: NotSaved]
    public double?[]? SetPoints { get; init; }

    public bool CanBeSavedBefore(int step) => true;

    public void PrepareToBeSaved() { }

    public bool LooksAheadAt(int step)
    {
        var isDue = false;
        foreach (var schedule in _schedules)
        {
            isDue |= schedule.IsDueAt(step);
        }

        return isDue;
    }

    public void LookAhead(int step, CancellationToken cancel)
    {
        foreach (var schedule in _schedules.Where(schedule => schedule.IsDueAt(step)))
        {
            schedule.Solve(step, cancel);
        }
    }

    public ISettledStep Settle(int step, bool traced)
    {
        _steering?.Apply(step, _offers);
        foreach (var slot in _idleSlots)
        {
            _offers[slot] = default;
        }

        foreach (var schedule in _schedules)
        {
            schedule.Apply(step);
        }

        var solver = _solvers.At(step);
        solver.Clearing.SetPoints = SetPoints;
        solver.Solve(step, traced);
        solver.GasFlow?.EndStep();
        return solver;
    }

    public void Report(Summary summary) { }

    public void Dispose() { }
}
