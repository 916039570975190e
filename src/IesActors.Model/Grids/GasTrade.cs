using IesActors.Model.Assets.GasPlants;
using IesActors.Model.Assets.GasSupplies;

namespace IesActors.Model.Grids;

/// <summary>How a connected gas network stands to the world outside the case, which decides what its gas is worth.</summary>
/// <param name="HoldsPressure">One of its nodes holds a pressure.</param>
/// <param name="HeldNodeSupplies">That node makes up what the supplies lack, at no price.</param>
/// <param name="BuysAllGas">
/// Gas fed in earns the feeder's own gas price. Elsewhere it saves priced supplies or is burnt for power, and to count
/// a sale as well would count it twice.
/// </param>
internal readonly record struct GasTrade(bool HoldsPressure, bool HeldNodeSupplies, bool BuysAllGas)
{
    /// <summary>One for each connected network.</summary>
    public static GasTrade[] Of(Case system)
    {
        var gas = system.Gas;
        HashSet<int> NetworksOf(IEnumerable<Participant> members) =>
            [.. members.Select(member => gas.Network.IslandOf[gas.IndexOf(member.AtNode)])];

        var held = NetworksOf(gas.Nodes.Where(node => node.Pressure is not null));
        var priced = NetworksOf(system.Assets.OfType<GasSupply>().Where(supply => supply.Has("cost")));
        var supplied = NetworksOf(system.Assets.OfType<GasSupply>());
        var burning = NetworksOf(system.Assets.OfType<GasPlant>());
        burning.UnionWith(
            system
                .Assets.OfType<CarrierAsset>()
                .SelectMany(asset => asset.DrawnNodes)
                .Select(node => gas.Network.IslandOf[gas.IndexOf(node)])
        );
        return
        [
            .. Enumerable
                .Range(0, gas.Network.IslandCount)
                .Select(network => new GasTrade(
                    HoldsPressure: held.Contains(network),
                    HeldNodeSupplies: held.Contains(network)
                        && (
                            system.IsScheduled
                                ? !supplied.Contains(network)
                                : system.PolicyFile is null && !gas.Settings.HoldsSlackNodes
                        ),
                    BuysAllGas: !priced.Contains(network) && (held.Contains(network) || !burning.Contains(network))
                )),
        ];
    }
}
