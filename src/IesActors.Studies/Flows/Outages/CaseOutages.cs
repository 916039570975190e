using IesActors.Input.Binding;
using IesActors.Model.Assets.GasPlants;
using IesActors.Model.Assets.PowerToGas;
using IesActors.Model.Grids;
using IesActors.Model.Stepping;
using IesActors.Networks.Power;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Flows.Outages;

/// <summary>The loss of each line, link, pipe and compressor of a case. Its first step is dispatched again without the element.</summary>
/// <remarks>
/// An optimal dispatch would steer round a lost line and so hide its overloads. It is therefore held wherever the outage lets it be.
/// </remarks>
internal sealed class CaseOutages : IOutages
{
    // Where a case prices no shortage. Gas for loads then comes before gas for plants, as under the rules.
    private const double PowerShortageCost = 10000;
    private const double GasShortageCost = 100;

    private readonly CaseSource _source;
    private readonly Case _system;
    private readonly ISettledStep _intact;
    private readonly HeldInjections _held;
    private readonly Series[] _ratings;
    private readonly CancellationToken _cancel;

    public CaseOutages(CaseSource source, Case system, ISettledStep intact, CancellationToken cancel)
    {
        _source = system.IsScheduled ? ForEmergency(source, system) : source;
        _system = system.IsScheduled ? _source.Load(Study.Flow) : system;
        _intact = intact;
        _cancel = cancel;
        var limits = system.Power.Settings.ReactiveLimits ? ReactiveLimits.Regulators : ReactiveLimits.Ignored;
        _held = new HeldInjections(new(intact.PowerFlow, intact.Injection), limits);

        // A line that is out stays out, and no other is opened by its emergency rating.
        _ratings =
        [
            .. system.Power.Capacity.Zip(system.Power.EmergencyCapacity, (normal, emergency) =>
                normal == emergency
                    ? normal
                    : Series.From(
                        step => normal[step] == 0 || emergency[step] == 0 ? normal[step] : emergency[step],
                        normal,
                        emergency
                    )
            ),
        ];
        All = [.. _held.Outages(), .. ElectricLinks(), .. GasLinks()];
        Intact = StateOf(intact, system.Gas);
    }

    public IReadOnlyList<Outage> All { get; }

    public OutageState Intact { get; }

    public string[] CutOff(Outage outage)
    {
        if (outage.IsElectric)
        {
            return outage.Kind == Outage.Line ? _held.CutOff(outage.Index) : [];
        }

        var network = _system.Gas.At(0).Network;
        var lost = network.Links[outage.Index];
        var partOf = network.Parts(link => link.InService && !ReferenceEquals(link, lost), out _);
        return [.. Outage.SmallerSide(partOf, lost.From, lost.To).Select(node => network.Nodes[node].Name)];
    }

    public OutageState Solve(Outage outage)
    {
        if (_system.IsScheduled && outage.Kind == Outage.Line && CutOff(outage).Length == 0)
        {
            var after = _held.Solve(outage.Index);
            return OutageState.Of(after.Flow, _ratings, _intact.GasFlow, _system.Gas) with
            {
                Unserved = Intact.Unserved,
                GasShortage = Intact.GasShortage,
                Changes = _held.Changes(after),
            };
        }

        var damaged = Without(outage);
        using var simulation = new Simulation(damaged, new PackedActors(damaged), new() { Cancel = _cancel });

        // Packed actors answer at once, so nothing is waited for.
        simulation.Advance(maxSteps: 1).AsTask().GetAwaiter().GetResult();
        return StateOf(simulation.Settled, damaged.Gas);
    }

    // After an outage, load may be shed, reserves are there to be used, and the dispatch need not withstand a second one.
    private static CaseSource ForEmergency(CaseSource source, Case system)
    {
        var bundle = source.Bundle();
        List<string> changes = [.. bundle.Assignments, CaseFlow.FirstStepOnly, "dispatch.security=none"];
        if (system.Power.Settings is { ShortageCost: null, ShortageTiers: var tiers })
        {
            var cost = tiers.Select(tier => tier.Cost.Max).Append(PowerShortageCost).Max();
            changes.Add($"power.shortage_cost={cost} $/MWh");
        }

        if (system.Reserves.Count > 0)
        {
            changes.Add("reserves=");
        }

        if (system.Gas.Nodes.Count > 0 && system.Gas.Settings.ShortageCost is null)
        {
            changes.Add($"gas.shortage_cost={GasShortageCost} $/m3");
        }

        return new(bundle with { Assignments = [.. changes] });
    }

    private IEnumerable<Outage> ElectricLinks() =>
        _system
            .Power.Settings.Links.Index()
            .Where(link => link.Item.Capacity[0] > 0)
            .Select(link => new Outage(Outage.Link, link.Index, link.Item.Name, link.Item.From, link.Item.To));

    private IEnumerable<Outage> GasLinks() =>
        _system
            .Gas.Links.Index()
            .Where(link => link.Item is PipeSettings or CompressorSettings && link.Item.Capacity[0] > 0)
            .Select(link => new Outage(link.Item.Kind, link.Index, link.Item.Name, link.Item.From, link.Item.To));

    private Case Without(Outage outage)
    {
        var ratings = _ratings.ToArray();
        var system = _system;
        if (outage.Kind == Outage.Line)
        {
            ratings[outage.Index] = LostInFirstStep(ratings[outage.Index]);
        }
        else if (!outage.IsElectric && !system.IsScheduled)
        {
            // This spares reading a large network again for each of its pipes.
            system = system.WithNetworks(
                system.Power,
                new GasSystem(system.Gas.Settings, lost: system.Gas.Links[outage.Index])
            );
        }
        else
        {
            var path = outage.IsElectric
                ? _system.Power.Settings.Links[outage.Index].Path
                : _system.Gas.Links[outage.Index].Path;
            var changes = new Adjustments { Perturbations = { [path] = (available, _) => LostInFirstStep(available) } };
            system = _source.Load(Study.Flow, adjustments: changes, baseline: _system);
        }

        return system.WithNetworks(system.Power.WithCapacity(ratings, system.Assets), system.Gas);
    }

    // The stores may then help as they would at once, and not be spared for an outage that never ends.
    private Series LostInFirstStep(Series capacity) =>
        new([.. Enumerable.Range(0, _system.Horizon.Periods).Select(step => step == 0 ? 0 : capacity[step])]);

    private OutageState StateOf(ISettledStep step, GasSystem gas)
    {
        var changes = new List<FeedChange>();
        var gasPlantLoss = 0.0;
        var powerToGasLoss = 0.0;
        foreach (var (i, participant) in _system.Participants.Index())
        {
            var now = FeedOf(step, i);
            var before = FeedOf(_intact, i);
            var change = now with { Power = now.Power - before.Power, Gas = now.Gas - before.Gas };
            if (Math.Max(Math.Abs(change.Power), Math.Abs(change.Gas)) > OutageResult.LeastChange)
            {
                changes.Add(change);
                gasPlantLoss += participant is GasPlant ? Math.Max(0, -change.Power) : 0;
                powerToGasLoss += participant is PowerToGasPlant plant ? Math.Max(0, change.Power) * plant.Yield : 0;
            }
        }

        return OutageState.Of(step.PowerFlow, _ratings, step.GasFlow, gas) with
        {
            Unserved = step.Balance.Unserved,
            GasShortage = step.Balance.GasShortage,
            GasPlantLoss = gasPlantLoss,
            PowerToGasLoss = powerToGasLoss,
            Changes = changes,
        };
    }

    /// <summary>What an asset feeds in, or a node that holds its pressure.</summary>
    private FeedChange FeedOf(ISettledStep step, int index)
    {
        var participant = _system.Participants[index];
        if (participant is not Asset)
        {
            return new($"node {participant.Name}", Power: 0, step.GasFlow!.Balancing(index - _system.Assets.Count));
        }

        var controller = step.Clearing.Controllers[index];
        Dispatch[] actors = step.Clearing.Dispatch[controller.Slot..(controller.Slot + participant.ActorCount)];
        return new(participant.Name, actors.Sum(actor => actor.Power), actors.Sum(actor => actor.Gas));
    }
}
