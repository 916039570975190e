using IesActors.Model.Stepping;

namespace IesActors.Studies.Simulating;

/// <summary>Prices the energy of stores by the bids that it displaced or called on in each market.</summary>
internal sealed class MeritOrderWorth(MarketClearing clearing) : IEnergyWorth
{
    private readonly Controller[] _drawers = Array.FindAll(clearing.Controllers, controller => controller.DrawsOnStore);
    private readonly double[] _power = new double[clearing.PowerMarkets.Length];
    private readonly double[] _gas = new double[clearing.GasMarkets.Length];

    public double OfPower(int bus) => _power[clearing.Case.Power.Network.IslandOf[bus]];

    public double OfGas(int node) => _gas[clearing.Case.Gas.Network.IslandOf[node]];

    /// <summary>Call it once the step is settled.</summary>
    public void Update()
    {
        if (_drawers.Length == 0)
        {
            return;
        }

        // The arrays first collect what the stores of each market inject.
        var system = clearing.Case;
        Array.Clear(_power);
        Array.Clear(_gas);
        foreach (var drawer in _drawers)
        {
            if (drawer.Bus >= 0)
            {
                _power[system.Power.Network.IslandOf[drawer.Bus]] += drawer.Dispatch.Power;
            }
            else if (drawer.Node >= 0)
            {
                _gas[system.Gas.Network.IslandOf[drawer.Node]] += drawer.Dispatch.Gas;
            }
        }

        for (var i = 0; i < _power.Length; i++)
        {
            _power[i] = clearing
                .PowerMarkets[i]
                .WorthOf(_power[i], system.Power.Settings.ShortageCost?[clearing.Step] ?? 0);
        }

        for (var i = 0; i < _gas.Length; i++)
        {
            _gas[i] = clearing.GasMarkets[i].WorthOf(_gas[i], system.Gas.Settings.ShortageCost?[clearing.Step] ?? 0);
        }
    }
}
