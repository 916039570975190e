using IesActors.Model.Stepping;

namespace IesActors.Studies.Simulating;

/// <summary>Prices the energy of stores by the bids that it displaced or called on in each market.</summary>
internal sealed class MeritOrderWorth(Board board) : IEnergyWorth
{
    private readonly Controller[] _drawers = Array.FindAll(board.Controllers, controller => controller.DrawsOnStore);
    private readonly double[] _power = new double[board.PowerMarkets.Length];
    private readonly double[] _gas = new double[board.GasMarkets.Length];

    public double OfPower(int bus) => _power[board.Case.Power.Network.IslandOf[bus]];

    public double OfGas(int node) => _gas[board.Case.Gas.Network.IslandOf[node]];

    /// <summary>Call it once the step is settled.</summary>
    public void Update()
    {
        if (_drawers.Length == 0)
        {
            return;
        }

        // The arrays first collect what the stores of each market inject.
        var system = board.Case;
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
            _power[i] = board.PowerMarkets[i].WorthOf(_power[i], system.Power.Settings.ShortageCost?[board.Step] ?? 0);
        }

        for (var i = 0; i < _gas.Length; i++)
        {
            _gas[i] = board.GasMarkets[i].WorthOf(_gas[i], system.Gas.Settings.ShortageCost?[board.Step] ?? 0);
        }
    }
}
