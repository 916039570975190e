using IesActors.Model.Assets.GasLoads;
using IesActors.Model.Assets.GasPlants;
using IesActors.Model.Assets.PipelineNodes;
using IesActors.Model.Stepping;
using IesActors.Networks.Gas;

namespace IesActors.Studies.Simulating;

/// <summary>Solves the gas flow of a dispatch, and turns what the network cannot do into limits on the assets.</summary>
internal sealed class GasCoupling
{
    private readonly Board _board;
    private readonly Controller[] _nodes;
    private readonly (Controller Controller, int Actors)[] _connected;
    private readonly ILookup<int, Controller> _cuttableAt;
    private readonly GasPlantController[] _sensitive;
    private readonly double[] _fuel;
    private double _tolerance;
    private bool _limited;

    public GasCoupling(Board board, Linepack? linepack)
    {
        _board = board;
        Flow = new GasFlow(board.Case.Gas.FlowNetwork, linepack);
        _sensitive = [.. board.Controllers.OfType<GasPlantController>().Where(plant => plant.MinPressure > 0)];
        _fuel = new double[board.GasMarkets.Length];
        _nodes = [.. board.Controllers.OfType<PipelineNodeController>()];
        _connected = [.. board.Controllers.Zip(board.Case.Participants, (controller, participant) => (controller, participant.ActorCount))
            .Where(entry => entry.controller is { Node: >= 0 } and not PipelineNodeController)];
        _cuttableAt = _connected.Select(entry => entry.Controller).Where(controller => controller.GasRank is not null).ToLookup(controller => controller.Node);
    }

    public GasFlow Flow { get; }

    public int MostIterations { get; private set; }

    public void LiftLimits()
    {
        for (var i = 0; _limited && i < _connected.Length; i++)
        {
            var controller = _connected[i].Controller;
            (controller.DrawLimit, controller.FeedLimit, controller.GasCall) = (double.PositiveInfinity, double.PositiveInfinity, 0);
        }

        _limited = false;
    }

    /// <summary>Returns true if the step must be decided again.</summary>
    public bool Revise(int pass)
    {
        SolveFlow();

        // Flow round an idle loop is known less sharply, and would keep a step from settling.
        _tolerance = pass < 20 ? 1e-9 : 1e-6;
        if (ReviseFuel())
        {
            return true;
        }

        if (KeepToSupplies() || Relieve(Flow.Refused, Flow.Supply, HoldBack) || CutForPressure() || Relieve(Flow.Shortage, Flow.Demand, Ration))
        {
            return _limited = true;
        }

        ReportToNodes();
        return false;
    }

    private void SolveFlow()
    {
        Array.Clear(Flow.Supply);
        Array.Clear(Flow.Demand);
        foreach (var (controller, actors) in _connected)
        {
            foreach (ref var dispatch in _board.Dispatch.AsSpan(controller.Slot, actors))
            {
                (dispatch.Gas > 0 ? Flow.Supply : Flow.Demand)[controller.Node] += Math.Abs(dispatch.Gas);
            }
        }

        foreach (var node in _nodes)
        {
            Flow.HeldPressure[node.Node] = node.Offer.Target;
        }

        Array.Clear(Flow.LeastPressure);
        foreach (var plant in _sensitive)
        {
            Flow.LeastPressure[plant.Node] = Math.Max(Flow.LeastPressure[plant.Node], plant.Dispatch.Gas < 0 ? plant.MinPressure : 0);
        }

        Flow.Solve();
        MostIterations = Math.Max(MostIterations, Flow.Iterations);
    }

    private bool ReviseFuel()
    {
        var network = _board.Case.Gas.Network;
        Array.Clear(_fuel);
        for (var i = 0; i < network.Links.Length; i++)
        {
            _fuel[network.IslandOf[network.Links[i].From]] += network.Links[i].Fuel * Flow.Flow[i];
        }

        var revised = false;
        for (var island = 0; island < _fuel.Length; island++)
        {
            var market = _board.GasMarkets[island];
            if (Math.Abs(_fuel[island] - market.Fuel) > _tolerance * (1 + _fuel[island]))
            {
                (market.Fuel, revised) = (_fuel[island], true);
            }
        }

        return revised;
    }

    /// <summary>Applies a remedy to each place in trouble: a node, or a whole zone that must balance by itself.</summary>
    private bool Relieve(double[] trouble, double[] scale, Func<List<Controller>, double, bool> remedy)
    {
        if (!trouble.AsSpan().ContainsAnyExcept(0))
        {
            return false;
        }

        var changed = false;
        foreach (var place in Enumerable.Range(0, trouble.Length).GroupBy(Flow.PoolOf))
        {
            var amount = place.Sum(node => trouble[node]);
            changed |= amount > (10 * _tolerance) + (1e-9 * place.Sum(node => scale[node])) && remedy([.. place.SelectMany(node => _cuttableAt[node])], amount);
        }

        return changed;
    }

    // In a plan, a held pressure brings no gas of its own, so under a policy it brings none either. Plants with a second fuel give way first.
    private bool KeepToSupplies()
    {
        var changed = false;
        for (var island = 0; _board.Case.PolicyFile is not null && island < _fuel.Length; island++)
        {
            var market = _board.GasMarkets[island];
            if (market.Fuel - market.Net is var lack && lack > 1e-6 * (1 + Flow.Demand.Sum()) && _nodes.Any(node => node.Offer.Target > 0 && _board.GasAt(node.Node) == market))
            {
                var assets = _cuttableAt.Where(node => _board.GasAt(node.Key) == market).SelectMany(node => node).ToList();
                changed |= Cut(assets.FindAll(asset => asset is GasPlantController { HasBackup: true }), CutRank.Plants, lack, sign: -1) > 0 || Ration(assets, lack);
            }
        }

        return changed;
    }

    // At a node, the plants that need the highest pressure give way first. Once they are off, it may fall further.
    private bool CutForPressure() => _sensitive.Length > 0 && Relieve(Flow.Shortage, Flow.Demand, (assets, shortage) =>
    {
        var starved = assets.FindAll(asset => asset is GasPlantController { MinPressure: > 0 } plant && plant.MinPressure >= Flow.LeastPressure[plant.Node] && Flow.LeastPressure[plant.Node] > 0);
        return starved.Count > 0 && !double.IsNaN(Flow.Pressure(starved[0].Node)) && Cut(starved, CutRank.Plants, shortage, sign: -1) > 0;
    });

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
        foreach (var market in _board.GasMarkets)
        {
            foreach (var bid in market.Supplies.Bids)
            {
                if (left > 0 && bid.Size > 0 && assets.Contains(bid.Owner))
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
            (asset.FeedLimit, asset.DrawLimit) = sign > 0 ? (limit, asset.DrawLimit) : (asset.FeedLimit, limit);
        }

        return Math.Clamp(amount, 0, total);
    }

    private void ReportToNodes()
    {
        foreach (var node in _nodes)
        {
            var vented = Flow.Refused[node.Node];
            node.Dispatch = new() { Signal = Flow.Pressure(node.Node), Inflow = Flow.Balancing(node.Node), Outflow = vented > 1e-5 + (1e-8 * Flow.Supply[node.Node]) ? vented : 0 };
        }

        for (var i = 0; _limited && i < _connected.Length; i++)
        {
            if (_connected[i].Controller is GasLoadController load)
            {
                _nodes[load.Node].Dispatch.Part += load.Dispatch.Part;
            }
        }
    }
}
