using IesActors.Model.Assets.GasPlants;
using IesActors.Model.Stepping;
using IesActors.Networks.Gas;

namespace IesActors.Studies.Simulating;

/// <summary>Turns what a gas network cannot do into limits on its assets.</summary>
internal sealed class GasRationing
{
    private readonly MarketClearing _clearing;
    private readonly GasFlow _flow;
    private readonly Controller[][] _cuttableAt;

    // In a plan, a held pressure brings no gas of its own, so under a policy it brings none either. Nor does a slack node. These networks have only their supplies.
    private readonly (GasMarket Market, List<Controller> Assets)[] _suppliedOnly;
    private double _tolerance;

    public GasRationing(MarketClearing clearing, GasFlow flow, IEnumerable<Controller> connected)
    {
        _clearing = clearing;
        _flow = flow;
        var cuttable = connected
            .Where(controller => controller.GasRank is not null)
            .ToLookup(controller => controller.Node);
        _cuttableAt = [.. flow.Network.Nodes.Select((_, node) => cuttable[node].ToArray())];
        var held = clearing
            .Case.Gas.Nodes.Index()
            .Where(node =>
                (clearing.Case.PolicyFile is not null || clearing.Case.Gas.Settings.HoldsSlackNodes)
                && node.Item.Pressure is not null
            )
            .Select(node => clearing.GasAt(node.Index));
        _suppliedOnly =
        [
            .. clearing
                .GasMarkets.Intersect(held)
                .Select(market =>
                    (
                        market,
                        cuttable.Where(node => clearing.GasAt(node.Key) == market).SelectMany(node => node).ToList()
                    )
                ),
        ];
    }

    /// <summary>Applies the first remedy that changes a limit after the last flow. Returns false if none does.</summary>
    public bool Tighten(double tolerance)
    {
        _tolerance = tolerance;
        return KeepToSupplies()
            || (_flow.Refused.AsSpan().ContainsAnyExcept(0) && Relieve(_flow.Refused, _flow.Supply, HoldBack))
            || (
                _flow.Shortage.AsSpan().ContainsAnyExcept(0)
                && (
                    Relieve(_flow.Shortage, _flow.Demand, CutForPressure)
                    || Relieve(_flow.Shortage, _flow.Demand, Ration)
                )
            );
    }

    /// <summary>Applies a remedy to each place in trouble: a node, or a whole zone that must balance by itself.</summary>
    private bool Relieve(double[] trouble, double[] scale, Func<List<Controller>, double, bool> remedy)
    {
        var changed = false;
        foreach (var place in Enumerable.Range(0, trouble.Length).GroupBy(_flow.PoolOf))
        {
            var amount = place.Sum(node => trouble[node]);
            changed |=
                amount > (10 * _tolerance) + (1e-9 * place.Sum(node => scale[node]))
                && remedy([.. place.SelectMany(node => _cuttableAt[node])], amount);
        }

        return changed;
    }

    // Plants with a second fuel give way first.
    private bool KeepToSupplies()
    {
        var changed = false;
        foreach (var (market, assets) in _suppliedOnly)
        {
            var lack = market.Fuel - market.Net;
            if (lack > 1e-6 * (1 + _flow.Demand.Sum()))
            {
                changed |=
                    Cut(
                        assets.FindAll(asset => asset is GasPlantController { HasBackup: true }),
                        CutRank.Plants,
                        lack,
                        sign: -1
                    ) > 0
                    || Ration(assets, lack);
            }
            else if (_clearing.Case.Gas.Settings.HoldsSlackNodes && -lack > 1e-6 * (1 + _flow.Supply.Sum()))
            {
                changed |= HoldBack(assets, -lack);
            }
        }

        return changed;
    }

    // At a node, the plants that need the highest pressure give way first. Once they are off, it may fall further.
    private bool CutForPressure(List<Controller> assets, double shortage)
    {
        var starved = assets.FindAll(asset =>
            asset is GasPlantController { MinPressure: > 0 } plant
            && plant.MinPressure >= _flow.LeastPressure[plant.Node]
            && _flow.LeastPressure[plant.Node] > 0
        );
        return starved.Count > 0
            && !double.IsNaN(_flow.Pressure(starved[0].Node))
            && Cut(starved, CutRank.Plants, shortage, sign: -1) > 0;
    }

    private static bool HoldBack(List<Controller> assets, double surplus)
    {
        var left = surplus;
        foreach (var rank in Enum.GetValues<CutRank>())
        {
            left -= Cut(assets, rank, left, sign: 1);
        }

        return left < surplus;
    }

    // Stores stop injecting, then idle supplies on the spot are called, and only then are plants and at last loads cut.
    private bool Ration(List<Controller> assets, double shortage)
    {
        var left = shortage - Cut(assets, CutRank.Stores, shortage, sign: -1);
        foreach (var market in _clearing.GasMarkets)
        {
            for (var i = 0; i < market.Supplies.Count && left > 0; i++)
            {
                if (market.Supplies[i] is { Size: > 0 } bid && assets.Contains(bid.Owner))
                {
                    var called = Math.Min(left, bid.Size);
                    bid.Owner.GasCall = Math.Max(0, bid.Owner.Dispatch.Gas) + called;
                    left -= called;
                }
            }
        }

        left -= Cut(assets, CutRank.Plants, left, sign: -1);
        return left - Cut(assets, CutRank.Last, left, sign: -1) < shortage;
    }

    // Cuts one rank in proportion. Idle members, and supplies that are not cut, are held where they are, or they would take over.
    private static double Cut(List<Controller> assets, CutRank rank, double amount, int sign)
    {
        var members = assets.FindAll(asset => asset.GasRank == rank);
        var total = members.Sum(asset => Math.Max(0, sign * asset.Dispatch.Gas));
        foreach (var asset in amount > 0 || sign > 0 ? members : [])
        {
            var limit = total > amount ? Math.Max(0, sign * asset.Dispatch.Gas) * (1 - (amount / total)) : 0;
            if (sign > 0)
            {
                asset.FeedLimit = limit;
            }
            else
            {
                asset.DrawLimit = limit;
            }
        }

        return Math.Clamp(amount, 0, total);
    }
}
