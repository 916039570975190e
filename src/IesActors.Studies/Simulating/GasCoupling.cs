using IesActors.Model.Assets.ExternalModels;
using IesActors.Model.Assets.GasLoads;
using IesActors.Model.Assets.GasPlants;
using IesActors.Model.Assets.PipelineNodes;
using IesActors.Model.Stepping;
using IesActors.Networks.Gas;

namespace IesActors.Studies.Simulating;

/// <summary>Solves the gas flow of a dispatch, and revises the dispatch until the network can carry it.</summary>
internal sealed class GasCoupling
{
    private readonly MarketClearing _clearing;
    private readonly PipelineNodeController[] _nodes;
    private readonly (Controller Controller, int Actors)[] _connected;
    private readonly GasRationing _rationing;
    private readonly GasPlantController[] _sensitive;
    private readonly double[] _fuel;
    private double _tolerance;
    private bool _limited;

    public GasCoupling(MarketClearing clearing, Linepack? linepack)
    {
        _clearing = clearing;
        Flow = new GasFlow(clearing.Case.Gas.FlowNetwork, linepack);
        _sensitive = [.. clearing.Controllers.OfType<GasPlantController>().Where(plant => plant.MinPressure > 0)];
        _fuel = new double[clearing.GasMarkets.Length];
        _nodes = [.. clearing.Controllers.OfType<PipelineNodeController>()];
        _connected =
        [
            .. clearing
                .Controllers.Zip(clearing.Case.Participants, (controller, participant) =>
                    (controller, participant.ActorCount)
                )
                .Where(entry => entry.controller is { Node: >= 0 } and not PipelineNodeController),
        ];
        _rationing = new GasRationing(clearing, Flow, _connected.Select(entry => entry.Controller));
    }

    public GasFlow Flow { get; }

    public int MostIterations { get; private set; }

    public void LiftLimits()
    {
        for (var i = 0; _limited && i < _connected.Length; i++)
        {
            var controller = _connected[i].Controller;
            controller.DrawLimit = double.PositiveInfinity;
            controller.FeedLimit = double.PositiveInfinity;
            controller.GasCall = 0;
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

        if (_rationing.Tighten(_tolerance))
        {
            _limited = true;
            return true;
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
            foreach (ref var dispatch in _clearing.Dispatch.AsSpan(controller.Slot, actors))
            {
                (dispatch.Gas > 0 ? Flow.Supply : Flow.Demand)[controller.Node] += Math.Abs(dispatch.Gas);
            }
        }

        foreach (var node in _nodes)
        {
            Flow.HeldPressure[node.Node] = node.Offer.HeldPressure;
        }

        Array.Clear(Flow.LeastPressure);
        foreach (var plant in _sensitive)
        {
            Flow.LeastPressure[plant.Node] = Math.Max(
                Flow.LeastPressure[plant.Node],
                plant.Dispatch.Gas < 0 ? plant.MinPressure : 0
            );
        }

        Flow.Solve();
        MostIterations = Math.Max(MostIterations, Flow.Iterations);
    }

    private bool ReviseFuel()
    {
        var network = _clearing.Case.Gas.Network;
        Array.Clear(_fuel);
        for (var i = 0; i < network.Links.Length; i++)
        {
            _fuel[network.IslandOf[network.Links[i].From]] += Flow.Fuel(i);
        }

        var revised = false;
        for (var island = 0; island < _fuel.Length; island++)
        {
            var market = _clearing.GasMarkets[island];
            if (Math.Abs(_fuel[island] - market.Fuel) > _tolerance * (1 + _fuel[island]))
            {
                market.Fuel = _fuel[island];
                revised = true;
            }
        }

        return revised;
    }

    private void ReportToNodes()
    {
        foreach (var node in _nodes)
        {
            // What is left after rationing belongs to assets that cannot be cut.
            var vented = Flow.Refused[node.Node];
            var lacking = Flow.Shortage[node.Node];
            node.Detail = new(
                Pressure: Flow.Pressure(node.Node),
                Balancing: Flow.Balancing(node.Node),
                Shortage: lacking > 1e-4 + (1e-8 * Flow.Demand[node.Node]) ? lacking : 0,
                Vented: vented > 1e-5 + (1e-8 * Flow.Supply[node.Node]) ? vented : 0
            );
        }

        for (var i = 0; _limited && i < _connected.Length; i++)
        {
            var controller = _connected[i].Controller;
            _nodes[controller.Node].Detail.Shortage += controller switch
            {
                GasLoadController load => load.Detail.Unserved,
                ModelController model => model.Unserved,
                _ => 0,
            };
        }
    }
}
