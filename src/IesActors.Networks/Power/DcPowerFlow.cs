using System.Numerics;
using IesActors.Networks.Sparse;

namespace IesActors.Networks.Power;

/// <summary>Lossless flow at 1 per unit: P = (θ_from − θ_to − shift) / (x · tap). Shunt conductance is a load.</summary>
internal sealed class DcPowerFlow : PowerFlow
{
    private readonly SparseLu<Scalar, double> _susceptance;

    // The part of the right-hand side that comes from shunts, shifts and reference angles.
    private readonly double[] _fixedTerms;

    public DcPowerFlow(PowerNetwork network)
        : base(network)
    {
        var pattern = new SparsePattern(network.Buses.Length, network.LiveEdges);
        _susceptance = new(pattern);
        _fixedTerms = [.. network.Buses.Select(bus => -bus.Shunt.Real / network.BaseMva)];
        foreach (var branch in network.Branches.Where(network.IsLive))
        {
            if (branch.Reactance == 0)
            {
                throw new NoSolutionException($"Branch {branch.Name} has no reactance, which a DC flow needs.");
            }

            AddEnd(pattern, branch.From, branch.To, branch.DcSusceptance, branch.Shift);
            AddEnd(pattern, branch.To, branch.From, branch.DcSusceptance, -branch.Shift);
        }

        for (var i = 0; i < network.Buses.Length; i++)
        {
            Voltage[i] = network.Buses[i].Role == BusRole.Dead ? 0 : 1;
            if (HasFixedAngle(i))
            {
                _susceptance.Values[pattern.Slot(i, i)].Value = 1;
            }
        }

        if (!_susceptance.TryFactorise(out var bus))
        {
            throw new NoSolutionException(
                $"The reactances at bus {network.Buses[bus].Name} cancel, so the DC flow has no solution."
            );
        }
    }

    public override void Solve(ReadOnlySpan<Complex> injection)
    {
        var buses = Network.Buses;
        for (var i = 0; i < buses.Length; i++)
        {
            Angle[i] = HasFixedAngle(i)
                ? Voltage[i] * buses[i].Angle
                : (injection[i].Real / Network.BaseMva) + _fixedTerms[i];
            Balancing[i] = buses[i].Role == BusRole.Reference ? buses[i].Shunt.Real - injection[i].Real : 0;
        }

        _susceptance.Solve(Angle);
        for (var i = 0; i < Network.Branches.Length; i++)
        {
            var (branch, flow) = (Network.Branches[i], Flow(i));
            Balancing[branch.From] += buses[branch.From].Role == BusRole.Reference ? flow.From : 0;
            Balancing[branch.To] += buses[branch.To].Role == BusRole.Reference ? flow.To : 0;
        }

        Iterations = 1;
    }

    public override (Complex From, Complex To) Flow(int branch)
    {
        var line = Network.Branches[branch];
        var flow = Network.IsLive(line)
            ? Network.BaseMva * line.DcSusceptance * (Angle[line.From] - Angle[line.To] - line.Shift)
            : 0;
        return (flow, -flow);
    }

    private bool HasFixedAngle(int bus) => Network.Buses[bus].Role is BusRole.Reference or BusRole.Dead;

    private void AddEnd(SparsePattern pattern, int bus, int other, double susceptance, double shift)
    {
        if (!HasFixedAngle(bus))
        {
            _susceptance.Values[pattern.Slot(bus, bus)].Value += susceptance;
            _susceptance.Values[pattern.Slot(bus, other)].Value -= susceptance;
            _fixedTerms[bus] += susceptance * shift;
        }
    }
}
