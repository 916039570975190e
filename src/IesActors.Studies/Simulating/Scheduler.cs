using IesActors.Model.Stepping;

namespace IesActors.Studies.Simulating;

/// <summary>
/// Optimal dispatch over a rolling window, for all assets of one island that ask for it. Each schedule starts from the state in
/// their offers, and the offers still limit what they do.
/// </summary>
internal sealed class Scheduler
{
    private readonly Case _system;
    private readonly (Asset Asset, int Slot)[] _island;
    private readonly int _window;
    private readonly int _commit;
    private (int Slot, double[] Power)[] _schedules = [];

    private Scheduler(Case system, (Asset Asset, int Slot)[] island)
    {
        var strategies = island.Select(member => member.Asset.Schedule).OfType<ScheduledStrategy>().ToList();
        int Steps(double hours) => (int)Math.Clamp(Math.Round(hours / system.StepHours), 1, system.Horizon.Periods);
        (_system, _island, _window, _commit) = (
            system,
            island,
            Steps(strategies.Max(strategy => strategy.Window)),
            Steps(strategies.Min(strategy => strategy.Commit))
        );
    }

    public static Scheduler[] For(Case system, IReadOnlySet<Participant>? idle) =>
        !system.Assets.Any(asset => asset.Schedule is not null)
            ? []
            :
            [
                .. system
                    .Roster.Slots.Index()
                    .Where(slot => slot.Item.Participant is BusAsset && idle?.Contains(slot.Item.Participant) != true)
                    .Select(slot => (Asset: (Asset)slot.Item.Participant, Slot: slot.Index))
                    .GroupBy(member => system.Power.Network.IslandOf[system.Power.IndexOf(member.Asset.AtBus)])
                    .Where(island => island.Any(member => member.Asset.Schedule is not null))
                    .Select(island => new Scheduler(system, [.. island])),
            ];

    public void Apply(int step, Offer[] offers)
    {
        if (step % _commit == 0)
        {
            Solve(step, offers);
        }

        foreach (var (slot, power) in _schedules)
        {
            offers[slot].Scheduled = power[step % _commit];
        }
    }

    private void Solve(int step, Offer[] offers)
    {
        var window = new DispatchWindow(_system, step, Math.Min(_window, _system.Horizon.Periods - step));
        var readers = Array.ConvertAll(_island, member =>
            (member.Slot, Read: member.Asset.AddToWindow(window, offers[member.Slot]))
        );
        using var solver = new Solver(window.Program);
        solver.Set("mip_rel_gap", "1e-6");
        _schedules =
            solver.Solve() == Outcome.Optimal
                ?
                [
                    .. readers
                        .Where(reader => reader.Read is not null)
                        .Select(reader => (reader.Slot, reader.Read!(solver.Values))),
                ]
                : throw new NoSolutionException(
                    "No optimal schedule exists. Check the limits of the grid and of the scheduled assets."
                );
    }
}
