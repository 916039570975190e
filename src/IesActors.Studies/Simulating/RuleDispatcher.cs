using IesActors.Model.Stepping;
using IesActors.Networks.Gas;

namespace IesActors.Studies.Simulating;

/// <summary>Decides each step by itself, by merit order and the assets' own strategies.</summary>
internal sealed class RuleDispatcher : IDispatcher
{
    private readonly Offer[] _offers;
    private readonly Topologies _topologies;
    private readonly SelfSchedule[] _schedules;
    private readonly Steering? _steering;
    private readonly int[] _idleSlots;

    public RuleDispatcher(Case system, Offer[] offers, Dispatch[] dispatch, IReadOnlySet<Participant> idle)
    {
        var slots = system.Roster.Slots;
        _offers = offers;
        _topologies = new Topologies(system, offers, dispatch);
        _schedules = SelfSchedule.For(system, offers, idle);
        _steering = Steering.For(system);
        _idleSlots =
            idle.Count == 0
                ? []
                : [.. Enumerable.Range(0, slots.Length).Where(slot => idle.Contains(slots[slot].Participant))];
    }

    public Linepack? Linepack => _topologies.Linepack;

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

        var solver = _topologies.At(step);
        solver.Solve(step, traced);
        solver.GasFlow?.EndStep();
        return solver;
    }

    public void Report(Summary summary) { }

    public void Dispose() { }
}
