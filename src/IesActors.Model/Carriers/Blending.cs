using IesActors.Model.Assets.GasLoads;
using IesActors.Model.Assets.GasPlants;
using IesActors.Model.Assets.GasSupplies;
using IesActors.Model.Assets.PipelineNodes;
using IesActors.Networks.Gas;

namespace IesActors.Model.Carriers;

/// <summary>
/// Keeps the hydrogen fed in at each node within a share, by volume, of the gas that it mixes with there. The network carries it as
/// the natural gas of the same energy. A flow that may run either way cannot be counted in a linear limit, and is left out.
/// </summary>
internal sealed class Blending(PeriodModel model)
{
    private readonly Dictionary<Place, Mixture> _mixtures = model
        .Case.Gas.Nodes.Where(node => node.MaxHydrogen is not null)
        .ToDictionary(node => model.Node(node.Name), node => new Mixture(node));

    /// <summary>Refuses hydrogen at a node that has no limit, or no gas that a limit could count.</summary>
    public static void Check(Case system, Problems problems, Settings feeder, string node)
    {
        var gas = system.Gas;
        var index = gas.IndexOf(node);
        if (gas.Nodes[index].MaxHydrogen is null)
        {
            feeder.Reject(
                problems,
                "node",
                $"Hydrogen may enter only up to a blending limit. Give one, as in gas.nodes.{node}.max_hydrogen: 10 %."
            );
        }
        else if (
            !HasSupply(system, node)
            && !gas.Network.Links.Any(link => link.OneWay && link.From == index)
            && !system.Assets.Any(asset => Takes(asset, node))
        )
        {
            feeder.Reject(
                problems,
                "node",
                $"No gas is known to pass {node}, so no hydrogen could be blended in. Give the pipes that leave it 'one_way: true', "
                    + "or choose a node with a gas supply or a load."
            );
        }
    }

    /// <summary>In m³/h of natural gas with the same energy.</summary>
    public void AddHydrogen(Place node, Term flow) => _mixtures[node].Hydrogen.Add(flow);

    /// <summary>The natural gas of a supply.</summary>
    public void AddSupplied(Place node, Term flow) => _mixtures.GetValueOrDefault(node)?.Supplied.Add(flow);

    /// <summary>The blend that leaves a node, apart from the demand of its loads.</summary>
    public void AddTaken(Place node, Term flow) => _mixtures.GetValueOrDefault(node)?.Taken.Add(flow);

    /// <summary>The flow of a link out of a node.</summary>
    public void AddLink(GasLink link, Place from, Term flow)
    {
        if (link.OneWay)
        {
            AddTaken(from, flow);
        }
    }

    // With a share s, and r m³ of hydrogen for the energy of one of gas: r·h ≤ s · (r·h + gas), where gas is what is supplied, or
    // else what is taken less h.
    public void AddLimits()
    {
        var gas = model.Case.Gas.Settings;
        var density = Hydrogen.Density(gas.ReferencePressure, gas.ReferenceTemperature);
        foreach (var mixture in _mixtures.Values.Where(mixture => mixture.Hydrogen.Count > 0))
        {
            var node = mixture.Node.Name;
            var share = model[mixture.Node.MaxHydrogen!];
            var weight = (1 - share) * gas.HeatingValue!.Value / (density * Hydrogen.HeatingValue);
            var (counted, demand, ownPart) = HasSupply(model.Case, node)
                ? (mixture.Supplied, 0, 0)
                : (mixture.Taken, model.NodeDemand[model.Case.Gas.IndexOf(node)] ?? 0, share);
            model.Limit(
                double.NegativeInfinity,
                share * demand,
                [
                    .. mixture.Hydrogen.Select(flow => flow * (weight + ownPart)),
                    .. counted.Select(flow => -flow * share),
                ]
            );
        }
    }

    private static bool HasSupply(Case system, string node) =>
        system.Assets.Any(asset => asset is GasSupply supply && supply.Node == node);

    private static bool Takes(Asset asset, string node) =>
        asset is CarrierAsset converter
            ? converter.DrawnNodes.Contains(node)
            : asset is GasLoad or GasPlant && asset.AtNode == node;

    private sealed record Mixture(PipelineNode Node)
    {
        public List<Term> Hydrogen { get; } = [];

        public List<Term> Supplied { get; } = [];

        public List<Term> Taken { get; } = [];
    }
}
