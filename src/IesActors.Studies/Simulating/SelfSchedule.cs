using IesActors.Model.Assets.Batteries;
using IesActors.Model.Assets.GridConnections;
using IesActors.Model.Assets.PowerToGas;
using IesActors.Model.Assets.Renewables;
using IesActors.Model.Dispatching;
using IesActors.Model.Stepping;
using IesActors.Studies.Dispatching;

namespace IesActors.Studies.Simulating;

/// <summary>
/// The rule <c>optimal</c> of single assets among rules: a rolling schedule against their island's loads, wind, sun and grid.
/// It sees no other plant and no network. It only advises, and the offers still limit what the assets do.
/// </summary>
internal sealed class SelfSchedule
{
    private const double ImbalancePrice = 1e5;
    private const double Gap = 1e-6;

    // A tiny price on throughput keeps a battery from cycling for nothing.
    private const double Wear = 1e-6;

    private readonly WindowContext _context;
    private readonly int[] _members;
    private readonly int _window;
    private readonly int _commit;
    private (int Slot, double[] Power)[] _schedules = [];

    private SelfSchedule(Case system, Offer[] offers, int[] members)
    {
        int Steps(double hours) => (int)Math.Clamp(Math.Round(hours / system.StepHours), 1, system.Horizon.Periods);

        _members = members;
        _context = new WindowContext(system, offers) { IsAdvice = true };
        Array.Fill(_context.IsIdle, true);
        Array.ForEach(members, asset => _context.IsIdle[asset] = false);
        var strategies = members.Select(asset => system.Assets[asset].Schedule).OfType<ScheduledStrategy>().ToList();
        _window = Steps(strategies.Max(strategy => strategy.Window));
        _commit = Steps(strategies.Min(strategy => strategy.Commit));
    }

    private Case Case => _context.Case;

    /// <summary>One for each island on which an asset asks for it.</summary>
    public static SelfSchedule[] For(Case system, Offer[] offers, IReadOnlySet<Participant> idle)
    {
        if (!system.Assets.Any(asset => asset.Schedule is not null))
        {
            return [];
        }

        var islands = Enumerable
            .Range(0, system.Assets.Count)
            .Where(index =>
                system.Assets[index] is BusAsset asset
                && !idle.Contains(asset)
                && (asset.Schedule is not null || asset.IsSeenByRules)
            )
            .GroupBy(index => system.Power.Network.IslandOf[system.Power.IndexOf(system.Assets[index].AtBus)]);
        return
        [
            .. islands
                .Where(island => island.Any(index => system.Assets[index].Schedule is not null))
                .Select(island => new SelfSchedule(system, offers, [.. island])),
        ];
    }

    public bool IsDueAt(int step) => step % _commit == 0;

    public void Apply(int step)
    {
        foreach (var (slot, power) in _schedules)
        {
            _context.Offers[slot].Scheduled = power[step % _commit];
        }
    }

    public void Solve(int first, CancellationToken cancel)
    {
        var window = new WindowBuilder(_context);
        window.Build(
            Enumerable
                .Range(first, Math.Min(_window, Case.Horizon.Periods - first))
                .Select(step => new WindowPeriod(Case, step, 1, IsStep: true))
        );
        foreach (var step in window.Periods)
        {
            JoinIsland(step);
            SetPrices(step);
        }

        using var solved = new WindowSolver(window, window.StepCount, Gap, timeLimit: null, cancel);
        solved.Solve(start: null);
        double Advice(StepModel step, int asset)
        {
            var schedule = new AssetSchedule(step, asset, solved.Values);
            return Case.Assets[asset] is PowerToGasPlant plant
                ? PowerToGasCommitment.LevelCalled(plant, schedule)
                : schedule.PowerOf(Case.Assets[asset]);
        }

        _schedules =
        [
            .. _members
                .Where(asset => Case.Assets[asset].Schedule is not null)
                .Select(asset =>
                    (Case.Roster.FirstSlots[asset], window.Periods.Select(step => Advice(step, asset)).ToArray())
                ),
        ];
    }

    // The island's buses are one, what it cannot balance is left to other plants, and gas may go anywhere.
    private void JoinIsland(StepModel step)
    {
        var program = step.Program;
        var buses = _members.Select(asset => step.Bus(Case.Assets[asset].AtBus!)).Distinct().ToList();
        foreach (var bus in buses.Skip(1))
        {
            var flow = step.Power("flow", upTo: double.PositiveInfinity, atLeast: double.NegativeInfinity);
            step.Inject(bus, -flow);
            step.Inject(buses[0], flow);
        }

        CostedProgram.Soften(program, buses[0].Row, ImbalancePrice * step.Hours, step.Scales.Power);
        var gasRows = Enumerable
            .Range(0, Case.Gas.Nodes.Count)
            .Select(node => step.Node(node).Row)
            .Concat(step.HubRows.Where(row => program.Rows[row].Lower == 0));
        foreach (var row in gasRows.ToList())
        {
            program.Rows[row] = new(double.NegativeInfinity, double.PositiveInfinity);
        }
    }

    // The rules never import in order to export, and curtail only as a last resort. The schedule must not count on either.
    private void SetPrices(StepModel step)
    {
        void Price(int asset, string variable, double price) =>
            step.Program.Columns[step.Variable(asset, variable).Column].Cost = price * step.Hours;

        var grids = _members.Select(asset => Case.Assets[asset]).OfType<GridConnection>().ToList();
        var cheapest = grids.Select(grid => step[grid.Price]).DefaultIfEmpty().Min();
        var curtailing = Math.Max(0, -grids.Select(grid => step[grid.SellingPrice]).Append(cheapest).Min());
        foreach (var asset in _members)
        {
            switch (Case.Assets[asset])
            {
                case GridConnection grid:
                    Price(asset, "export", -Math.Min(step[grid.SellingPrice], cheapest));
                    break;
                case RenewableFarm farm:
                    Price(asset, "output", -curtailing);
                    if (farm.Curtailed is not null)
                    {
                        Price(asset, "released", curtailing);
                    }

                    break;
                case Battery battery:
                    Price(asset, "charge", Wear);
                    Price(asset, "discharge", Wear + step[battery.CycleCost]);
                    break;
                case PowerToGasPlant plant:
                    Price(asset, "power", -plant.ValueOfPower(Case, step.First));
                    break;
            }
        }
    }
}
