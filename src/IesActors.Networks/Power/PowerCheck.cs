using System.Numerics;

namespace IesActors.Networks.Power;

/// <summary>Holds the branch flows that a power flow reports against the balance of every bus.</summary>
internal sealed class PowerCheck
{
    private readonly Complex[] _imbalance;
    private readonly double[] _tolerance;

    public PowerCheck(PowerNetwork network)
    {
        _imbalance = new Complex[network.Buses.Length];
        _tolerance = new double[network.Buses.Length];
        Array.Fill(_tolerance, 1e-8 * network.BaseMva);

        // Rounding in a voltage makes a large flow in a very short line.
        foreach (var branch in network.Branches.Where(network.IsLive))
        {
            var impedance = Math.Abs(branch.Reactance == 0 ? branch.Resistance : branch.Reactance);
            var rounding = 1e-13 * network.BaseMva / (impedance * Math.Min(1, branch.Tap * branch.Tap));
            _tolerance[branch.From] += rounding;
            _tolerance[branch.To] += rounding;
        }
    }

    /// <summary>Returns -1 if every live bus has a voltage and balances.</summary>
    public int FindUnbalancedBus(PowerFlow flow, ReadOnlySpan<Complex> injection)
    {
        var buses = flow.Network.Buses;
        var branches = flow.Network.Branches;
        for (var i = 0; i < buses.Length; i++)
        {
            var shunt = Complex.Conjugate(buses[i].Shunt) * (flow.Voltage[i] * flow.Voltage[i]);
            _imbalance[i] = injection[i] + flow.Balancing[i] - shunt;
        }

        for (var i = 0; i < branches.Length; i++)
        {
            var (from, to) = flow.Flow(i);

            // Beside a flow this large, a bus would seem to balance only because its own power is lost in rounding.
            if (1e-14 * Math.Abs(from.Real) > _tolerance[branches[i].From])
            {
                return branches[i].From;
            }

            _imbalance[branches[i].From] -= from;
            _imbalance[branches[i].To] -= to;
        }

        var hasReactive = flow is AcPowerFlow;
        for (var i = 0; i < buses.Length; i++)
        {
            var error = Math.Abs(_imbalance[i].Real) + (hasReactive ? Math.Abs(_imbalance[i].Imaginary) : 0);
            var tolerance = _tolerance[i] + (1e-9 * Math.Abs(injection[i].Real));
            if (buses[i].Role != BusRole.Dead && !(error <= tolerance && flow.Voltage[i] > 0))
            {
                return i;
            }
        }

        return -1;
    }
}
